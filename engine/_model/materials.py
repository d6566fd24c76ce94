"""Material in tanks, and what orders need of it."""

from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

GRAMS_PER_KG = 1000


class Demand(NamedTuple):
    """What an order draws from tanks."""

    material: str
    kg: Fraction
    operation: int
    """Position in `Plant.operations`."""

    @property
    def grams(self) -> int:
        """Rounded down, and a tank's up, so that material that suffices does so in whole grams too."""
        return floor(self.kg * GRAMS_PER_KG)


class Tank(NamedTuple):
    name: str
    material: str
    kg: Fraction
    available: int

    @property
    def grams(self) -> int:
        return ceil(self.kg * GRAMS_PER_KG)


class Shortage(NamedTuple):
    """An order that is left out of every plan, since too little of its material remains for it."""

    order: str
    material: str
    needed_kg: Fraction
    missing_kg: Fraction
