"""A plan's placements, joined with the plant's operations."""

from typing import NamedTuple

from engine._model.plan import Placement, Plan, key
from engine._model.plant import Operation, Option, Plant


class Placed(NamedTuple):
    operation: Operation
    placement: Placement
    option: Option


def placed_operations(plant: Plant, plan: Plan) -> list[Placed]:
    """In the order of `Plant.operations`."""
    by_key = {key(placement): placement for placement in plan.placements}
    placed = []
    for operation in plant.operations:
        placement = by_key[key(operation)]
        option = next(option for option in operation.options if option.machine == placement.machine)
        placed.append(Placed(operation, placement, option))
    return placed


def work_by_machine(plant: Plant, plan: Plan, placed: list[Placed]) -> dict[str, list[Placed]]:
    """The operations that take a turn on each machine, in time order."""
    by_placement = {one.placement: one for one in placed}
    work: dict[str, list[Placed]] = {name: [] for name in plant.machines}
    for placement in sorted(plan.placements, key=lambda placement: (placement.start, placement.end)):
        one = by_placement[placement]
        if placement.end >= placement.start and plant.takes_turn(one.operation, one.option):
            work[placement.machine].append(one)
    return work
