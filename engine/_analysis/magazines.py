"""What each tool magazine holds, period by period."""

from collections.abc import Iterable
from typing import NamedTuple

from engine._analysis.placed import Placed
from engine._model.plan import Placement
from engine._model.plant import Operation, Option, Plant


class Loading(NamedTuple):
    machine: str
    period: int
    capacity: int
    work: list[Placed]

    @property
    def slots(self) -> int:
        return sum(one.option.slots for one in self.work)


def loadings(plant: Plant, placed: Iterable[tuple[Operation, Placement, Option]]) -> list[Loading]:
    """Those that hold any tool, by period."""
    work: dict[tuple[int, str], list[Placed]] = {}
    for operation, row, option in placed:
        for period in plant.settings.tool_periods(row.start, row.end) if option.slots else ():
            work.setdefault((period, option.machine), []).append(Placed(operation, row, option))
    return [
        Loading(machine, period, plant.machines[machine].tool_slots or 0, work[period, machine])
        for period, machine in sorted(work)
    ]
