"""A plan's placements, joined with the plant's operations."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from engine._language import say
from engine._model.plan import Key, Placement, Plan, key
from engine._model.plant import Operation, Option, Plant


class Placed(NamedTuple):
    operation: Operation
    placement: Placement
    option: Option


def name_of(operation: Operation) -> str:
    order, item, step = key(operation)
    if item == operation.product:
        return say("Order {order} step {step}", order=order, step=step)
    return say("Order {order} ({item}) step {step}", order=order, item=item, step=step)


def placed_operations(plant: Plant, plan: Plan) -> list[Placed]:
    """In the order of `Plant.operations`."""
    by_key = {key(placement): placement for placement in plan.placements}
    placed = []
    for operation in plant.operations:
        placement = by_key[key(operation)]
        # The past is a record, and may name a machine that the tables no longer offer.
        option = operation.option_on(placement.machine) or Option(placement.machine, 0, 0)
        placed.append(Placed(operation, placement, option))
    return placed


def all_work(plant: Plant, plan: Plan) -> tuple[Placement, ...]:
    """With the stretches that operations had before a replanning."""
    return plant.history.worked + plan.placements if plant.history else plan.placements


def turns_taken(plant: Plant, plan: Plan) -> Iterator[tuple[Key, Key]]:
    """Each two operations that follow one another on a machine or at a tank. The plan may lack some, or have others."""
    queues: dict[tuple[bool, str], list[Key]] = {}
    for row in sorted(plan.placements, key=lambda row: (row.start, row.end)):
        operation = plant.operations[plant.positions[key(row)]] if key(row) in plant.positions else None
        if operation and (option := operation.option_on(row.machine)) and plant.takes_turn(operation, option):
            queues.setdefault((False, row.machine), []).append(key(row))
    for draw in sorted(plan.draws, key=lambda draw: (draw.start, draw.end)):
        if draw.order in plant.orders and (demand := plant.orders[draw.order].demand):
            queues.setdefault((True, draw.tank), []).append(key(plant.operations[demand.operation]))
    for queue in queues.values():
        yield from pairwise(dict.fromkeys(queue))
