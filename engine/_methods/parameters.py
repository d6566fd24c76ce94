"""The kinds of parameter. Values are given as text, and a parameter reads its own."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import nan

from engine import _words as words

Given = Mapping[str, str]


class MethodError(ValueError):
    """The method, objective or a limit is unknown or wrong, or the method cannot take this plant."""


@dataclass(frozen=True)
class _Named:
    name: str
    label: str
    help: str


@dataclass(frozen=True)
class Choice(_Named):
    choices: tuple[str, ...]
    default: str

    @property
    def allowed(self) -> str:
        return words.listed(self.choices, "or")

    def of(self, given: Given) -> str:
        value = given.get(self.name, self.default)
        if value not in self.choices:
            raise MethodError(f"{self.name} must be {self.allowed}, not “{value}”.")
        return value


@dataclass(frozen=True)
class Number(_Named):
    default: float
    least: float
    most: float

    @property
    def allowed(self) -> str:
        return f"a number from {self.least:,} to {self.most:,}"

    def of(self, given: Given) -> float:
        text = given.get(self.name, self.default)
        try:
            value = float(text)
        except (TypeError, ValueError):
            value = nan
        if not self._allows(value):
            raise MethodError(f"{self.name} must be {self.allowed}, not “{text}”.")
        return value

    def _allows(self, value: float) -> bool:
        return self.least <= value <= self.most


@dataclass(frozen=True)
class Count(Number):
    @property
    def allowed(self) -> str:
        return f"a whole number from {self.least:,} to {self.most:,}"

    def of(self, given: Given) -> int:
        return int(super().of(given))

    def _allows(self, value: float) -> bool:
        return super()._allows(value) and value.is_integer()


Parameter = Choice | Number
