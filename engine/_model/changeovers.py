"""What it takes to change a machine over from one lot to the next."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

PRODUCT = "product"


class ChangeoverRule(NamedTuple):
    changes: frozenset[str]
    before: str
    after: str
    """Values of `leading_attribute(changes)`. Blank fits every value."""
    seconds: int


class Lots(NamedTuple):
    """Operations that no changeover tells apart are of one kind. A large plant has far fewer kinds than operations."""

    kinds: list[Mapping[str, str]]
    """The attributes of the first of each."""
    kind_of: list[int]
    """In the order of `Plant.operations`."""


def leading_attribute(changes: frozenset[str]) -> str:
    return min(changes)


@dataclass(frozen=True)
class Changeovers:
    rules: tuple[ChangeoverRule, ...]
    """Of two that fit, the earlier counts."""

    @cached_property
    def attributes(self) -> frozenset[str]:
        return frozenset(attribute for rule in self.rules for attribute in rule.changes)

    @cached_property
    def _ranks(self) -> dict[tuple[frozenset[str], str, str], int]:
        return {rule[:3]: rank for rank, rule in reversed(list(enumerate(self.rules)))}

    def changed(self, before: Mapping[str, str], after: Mapping[str, str]) -> frozenset[str]:
        return frozenset(name for name in self.attributes if before.get(name) != after.get(name))

    def seconds(self, before: Mapping[str, str], after: Mapping[str, str]) -> int:
        """Between two lots, each given by its attributes."""
        changed = self.changed(before, after)
        together = self._seconds_for(changed, before, after) if changed else 0
        if together is not None:
            return together
        return sum(self._seconds_for(frozenset({name}), before, after) or 0 for name in changed)

    def _seconds_for(self, changes: frozenset[str], before: Mapping[str, str], after: Mapping[str, str]) -> int | None:
        name = leading_attribute(changes)
        keys = ((changes, old, new) for old in (before.get(name, ""), "") for new in (after.get(name, ""), ""))
        rank = min((self._ranks[key] for key in keys if key in self._ranks), default=None)
        return None if rank is None else self.rules[rank].seconds
