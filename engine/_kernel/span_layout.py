"""The machines' calendars as the kernel's spans."""

from fractions import Fraction

import numpy as np

from engine._kernel.arrays import AFTER_SHIFT, BEFORE_SHIFT, DETACHED, NEVER, REGULAR, Floats, Ints, ints_of
from engine._kernel.shop import Spans
from engine._model.calendar import WEEK, Window
from engine._model.plant import Machine, Plant


def lay_out_spans(plant: Plant, horizon: int) -> Spans:
    own = [_spans_of(machine, horizon) for machine in plant.machines.values()]
    start, end, kind, price, regular_before = map(np.concatenate, zip(*own, strict=True))
    machine = np.repeat(np.arange(len(own)), [len(starts) for starts, *_ in own])
    return Spans(machine, start, end, kind, price, regular_before, (start + plant.settings.seconds_into_week) // WEEK)


def _spans_of(machine: Machine, horizon: int) -> tuple[Ints, Ints, Ints, Floats, Ints]:
    """In order of time, and then an endless one from the horizon on."""
    regular, windows = machine.hours(horizon)
    start, end = ints_of(one.start for one in regular + windows), ints_of(one.end for one in regular + windows)
    kind = ints_of([REGULAR] * len(regular) + list(map(_kind, windows)))
    price = np.concatenate([np.zeros(len(regular)), _prices(machine, windows)])
    within = np.lexsort((end, start))[: np.count_nonzero(start < horizon)]
    start, end, kind = start[within], np.minimum(end[within], horizon), kind[within]
    return (
        np.append(start, horizon),
        np.append(end, 2 * NEVER),
        np.append(kind, REGULAR),
        np.append(price[within], 0.0),
        np.append(0, np.cumsum((end - start) * (kind == REGULAR))),
    )


def _prices(machine: Machine, windows: tuple[Window, ...]) -> list[float]:
    pays = [window.pay.as_integer_ratio() for window in windows]  # A fraction is slow to hash.
    prices = {pay: float(machine.overtime_rank(1, Fraction(*pay))) for pay in set(pays)}
    return [prices[pay] for pay in pays]


def _kind(window: Window) -> int:
    return AFTER_SHIFT if window.follows_shift else BEFORE_SHIFT if window.precedes_shift else DETACHED
