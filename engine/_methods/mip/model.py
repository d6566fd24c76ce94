"""A linear model in which every unknown is made together with its value in the plan at hand, for a complete hint."""

from collections.abc import Callable, Iterable
from math import ceil, fsum, inf
from typing import NamedTuple, TypeAlias

from ortools.math_opt.python import mathopt

from engine._kernel.arrays import MAKESPAN
from engine._methods.incumbent import Incumbent
from engine._methods.mip.windows import Windows
from engine._model.plant import Option, Order

Amount: TypeAlias = mathopt.LinearTypes
_HORIZON = 100.0
"""In model time, whatever the plant. The solver works to fixed tolerances."""


class Choice(NamedTuple):
    position: int
    option: Option
    is_chosen: mathopt.Variable


class Stretch(NamedTuple):
    """Time taken on a machine, if `is_present`."""

    start: Amount
    end: Amount
    is_present: Amount


class Model:
    def __init__(self, incumbent: Incumbent, windows: Windows, tick: int = 0) -> None:
        """With a `tick`, moments are whole numbers of so many seconds."""
        self.task, self.plant, self.known = incumbent.task, incumbent.task.plant, incumbent.best
        self.linear = mathopt.Model()
        self.hint: dict[mathopt.Variable, float] = {}
        self.windows = windows
        self.is_whole, self.unit = bool(tick), tick or windows.horizon / _HORIZON
        """Seconds per unit of model time."""
        self.starts: list[mathopt.Variable] = []
        self.ends: list[mathopt.Variable] = []
        self.choices: list[list[Choice]] = []
        self.by_machine: dict[str, list[Choice]] = {name: [] for name in self.plant.machines}
        """Those that take a turn there."""
        self.service_ends: list[mathopt.Variable] = []
        self.follows: dict[tuple[int, int], list[mathopt.Variable]] = {}
        self.makespan = self.moment(self.known.timing.goals[MAKESPAN])
        for position, option in enumerate(
            (self.known.decisions.option - incumbent.shop.operations.first_option[:-1]).tolist()
        ):
            self._add_operation(position, option)

    def _add_operation(self, position: int, chosen: int) -> None:
        operation, timing = self.plant.operations[position], self.known.timing
        earliest, latest = self.windows.earliest_start[position], self.windows.latest_end[position]
        shortest, is_fixed = min(option.duration for option in operation.options), len(operation.options) == 1
        self.starts.append(self.moment(timing.start[position], earliest, latest - shortest))
        self.ends.append(self.moment(timing.end[position], earliest + shortest, latest))
        flags = [self.number(number == chosen, int(is_fixed), 1, True) for number in range(len(operation.options))]
        self.choices.append([Choice(position, *pair) for pair in zip(operation.options, flags, strict=True)])
        for choice in self.choices[-1]:
            if self.plant.takes_turn(operation, choice.option):
                self.by_machine[choice.option.machine].append(choice)

    def number(self, value: float, low: float = 0.0, high: float = inf, is_whole: bool = False) -> mathopt.Variable:
        variable = self.linear.add_variable(lb=low, ub=high, is_integer=is_whole)
        self.hint[variable] = float(value)
        return variable

    def flag(self, value: bool) -> mathopt.Variable:
        return self.number(value, high=1, is_whole=True)

    def moment(self, seconds: float, earliest: int = 0, latest: int | None = None) -> mathopt.Variable:
        high: float = self.windows.horizon if latest is None else latest
        high = high // self.unit if self.is_whole else high / self.unit
        return self.number(seconds / self.unit, earliest / self.unit, high, self.is_whole)

    def at_least(self, amounts: list[Amount], is_whole: bool = False) -> mathopt.Variable:
        """An unknown that is no less than 0 or any of the amounts."""
        largest = max([0.0, *map(self.value, amounts)])
        variable = self.number(ceil(largest - 1e-9) if is_whole else largest, is_whole=is_whole)
        for amount in amounts:
            self.require(variable, amount)
        return variable

    def value(self, amount: Amount) -> float:
        return float(mathopt.evaluate_expression(amount, self.hint))

    def require(self, larger: Amount, smaller: Amount, unless: Amount = 0) -> None:
        """`unless` counts broken conditions: at 1 or more, the rule is switched off."""
        room = highest(smaller - larger)
        if room > 0:
            self.linear.add_linear_constraint(lb=0, expr=larger - smaller + (room * unless if room < inf else 0))

    def equal(self, one: Amount, other: Amount) -> None:
        self.linear.add_linear_constraint(lb=0, ub=0, expr=one - other)

    def total(self, choices: Iterable[Choice], seconds: Callable[[Option], int]) -> Amount:
        return mathopt.fast_sum(seconds(choice.option) / self.unit * choice.is_chosen for choice in choices)

    def completion(self, order: Order) -> mathopt.Variable:
        return self.ends[order.operations[-1]]


def highest(amount: Amount) -> float:
    """Going by the limits of its unknowns."""
    flat = mathopt.as_flat_linear_expression(amount)
    return float(flat.offset) + fsum(
        factor * (variable.upper_bound if factor > 0 else variable.lower_bound)
        for variable, factor in flat.terms.items()
        if factor
    )
