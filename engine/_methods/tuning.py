"""Tunes the two scales of the `atc` rule to the plant, by compass search (Kolda, Lewis and Torczon 2003).

They set how far ahead it looks, and so how large its batches are. On thousands of operations the right ones can do
more than the whole search, which has to gather each batch one move at a time.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import NamedTuple

from engine._kernel.arrays import Ints
from engine._kernel.decisions import Decisions
from engine._kernel.shop import Shop, has_changeovers
from engine._methods.balancing import balanced_options, on_options
from engine._methods.rules import PRIORITIES, Facts, with_all_overtime

_FIRST_LOOK_AHEADS = (4, 6, 2)
_FIRST_AVERSION = 2
_STEPS = (1, 0.5)


class Setting(NamedTuple):
    look_ahead: float
    aversion: float
    """To changeovers. Both are in doublings of the rule's own."""
    is_balanced: bool


class Tuner:
    def __init__(self, shop: Shop, batch: Ints | None = None) -> None:
        """`batch` is as for `dispatch`."""
        self._batch = batch
        self._shop, self._has_changeovers = shop, has_changeovers(shop)
        self._has_choice = len(shop.options.machine) > len(shop.operations.order)

    def tune(self, is_record: Callable[[Decisions], bool], has_time: Callable[[], bool]) -> None:
        """Gives up if none of the first settings makes a record."""
        tried: set[Setting] = set()

        def wins(setting: Setting) -> bool:
            if setting in tried or not has_time():
                return False
            tried.add(setting)
            return is_record(self._plan(setting))

        first = (Setting(look_ahead, _FIRST_AVERSION, self._has_choice) for look_ahead in _FIRST_LOOK_AHEADS)
        if winners := list(filter(wins, first)):
            best = winners[-1]
            for step in _STEPS:
                while better := next(filter(wins, self._neighbours(best, step)), None):
                    best = better

    def _neighbours(self, setting: Setting, step: float) -> Iterator[Setting]:
        """The diagonal keeps how early a batch takes an order, and changes how much short work is preferred."""
        directions = ((1, 0), (-1, 0), (-1, 1), (1, -1), (0, 1), (0, -1))
        for ahead, averse in directions if self._has_changeovers else directions[:2]:
            yield Setting(setting.look_ahead + step * ahead, setting.aversion + step * averse, setting.is_balanced)
        if self._has_choice:
            yield setting._replace(is_balanced=not setting.is_balanced)

    @cached_property
    def _balanced(self) -> Ints:
        return balanced_options(self._shop)

    def _plan(self, setting: Setting) -> Decisions:
        rule = partial(_by_tardiness_cost, setting=setting, batch=self._batch)
        return on_options(self._shop, self._balanced, rule) if setting.is_balanced else rule(self._shop)


def _by_tardiness_cost(shop: Shop, setting: Setting, batch: Ints | None) -> Decisions:
    usual = PRIORITIES["atc"](Facts(shop))
    priority = usual._replace(
        look_ahead=usual.look_ahead * 2.0**setting.look_ahead,
        changeover_scale=usual.changeover_scale / 2.0**setting.aversion,
    )
    return with_all_overtime(shop, priority, batch)
