"""What each tool magazine holds, period by period."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from engine._model.plan import Placement
from engine._model.plant import Operation, Option, Plant

_Work = tuple[Operation, Placement, Option]


class Loading(NamedTuple):
    machine: str
    period: int
    capacity: int
    slots: int
    work: list[_Work]


def loadings(plant: Plant, placed: Iterable[_Work]) -> list[Loading]:
    """Those that hold any tool, by period."""
    work: defaultdict[tuple[int, str], list[_Work]] = defaultdict(list)
    slots: defaultdict[tuple[int, str], int] = defaultdict(int)
    for operation, row, option in placed:
        if option.slots:
            for period in plant.settings.tool_periods(row.start, row.end):
                work[period, row.machine].append((operation, row, option))
                slots[period, row.machine] += option.slots
    return [
        Loading(machine, period, plant.machines[machine].tool_slots or 0, slots[period, machine], own)
        for (period, machine), own in sorted(work.items())
    ]
