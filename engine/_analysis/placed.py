"""A plan's placements, joined with the plant's operations."""

from collections.abc import Iterator
from itertools import pairwise, repeat
from typing import NamedTuple

from engine._language import say
from engine._model.plan import Key, Placement, Plan, key
from engine._model.plant import Operation, Option, Plant


class Placed(NamedTuple):
    operation: Operation
    placement: Placement
    option: Option


class Match(NamedTuple):
    positions: list[int]
    """Of the plan's placements, in `Plant.operations`. One that the plant lacks stands behind the last."""
    rows: list[Placement | None]
    """Of the plant's operations."""


def match_rows(plant: Plant, plan: Plan) -> Match:
    size = len(plant.operations)
    positions = list(map(plant.positions.get, map(key, plan.placements), repeat(size)))
    rows: list[Placement | None] = [None] * (size + 1)
    for position, row in zip(positions, plan.placements, strict=True):
        rows[position] = row
    return Match(positions, rows[:size])


def name_of(operation: Operation) -> str:
    order, item, step = key(operation)
    if item == operation.product:
        return say("Order {order} step {step}", order=order, step=step)
    return say("Order {order} ({item}) step {step}", order=order, item=item, step=step)


def placed_operations(plant: Plant, plan: Plan) -> list[Placed]:
    """In the order of `Plant.operations`."""
    placed = []
    for operation, placement in zip(plant.operations, match_rows(plant, plan).rows, strict=True):
        assert placement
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
