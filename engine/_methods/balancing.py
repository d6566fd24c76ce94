"""Rules for shops with a choice of machines. A plain rule gives work to whichever is free, however slow it is there."""

from collections.abc import Callable

import numpy as np

from engine._kernel.arrays import Floats, Ints
from engine._kernel.decisions import Decisions
from engine._kernel.dispatch import dispatch
from engine._kernel.pools import shortest_durations
from engine._kernel.shop import Shop, with_only_options
from engine._methods.rules import Facts, by_priority, with_overtime

_WEIGHT_OF_WORK_REMAINING = 0.2
_ROUNDS, _FIRST_STEP = 30, 0.3
_SHARPNESS = 30
"""Work is shared among an operation's options by their cost, to the power of minus this."""
_LEAST_FULLNESS = 0.37
"""Against the mean. The price of an idle machine would otherwise drop to nothing in one round."""
_DEAREST_KEPT = 1.08


def by_time_lost(shop: Shop) -> Decisions:
    """A machine takes what loses least time against its quickest machine, and has most work remaining."""
    facts = Facts(shop)
    lost = facts.duration - shortest_durations(shop)[shop.options.operation]
    priority = facts.lowest(lost - _WEIGHT_OF_WORK_REMAINING * facts.work_remaining)
    return with_overtime(shop, lambda decisions: dispatch(shop, decisions, priority, False))


def on_balanced_machines(shop: Shop, rule: str) -> Decisions:
    """The rule sees only the options that a good spread of the load would use."""
    return on_options(shop, balanced_options(shop), lambda narrow: by_priority(narrow, rule, False))


def on_options(shop: Shop, kept: Ints, rule: Callable[[Shop], Decisions]) -> Decisions:
    decisions = rule(with_only_options(shop, kept))
    decisions.option[:] = kept[decisions.option]
    return decisions


def balanced_options(shop: Shop) -> Ints:
    """A machine's time gets dearer while it is fuller than others: multiplicative weights (Arora, Hazan, Kale 2012)."""
    options, spans, firsts = shop.options, shop.spans, shop.operations.first_option[:-1]
    open_seconds = 1 + np.bincount(spans.machine, np.minimum(spans.end, shop.horizon) - spans.start)
    price, seconds = 1 / open_seconds, options.duration + 1.0

    def over_cheapest() -> Floats:
        cost = price[options.machine] * seconds
        return np.asarray(cost / np.minimum.reduceat(cost, firsts)[options.operation])

    for step in _FIRST_STEP * np.linspace(1, 0, _ROUNDS, endpoint=False) ** 2:
        share = over_cheapest() ** -_SHARPNESS
        share /= np.add.reduceat(share, firsts)[options.operation]
        fullness = np.bincount(options.machine, share * seconds, len(price)) / open_seconds
        price *= np.maximum(fullness / fullness.mean(), _LEAST_FULLNESS) ** step
    return np.flatnonzero(over_cheapest() <= _DEAREST_KEPT)
