"""An order's lots as a tree, each with its timing."""

from collections.abc import Iterator
from typing import NamedTuple

from engine._analysis.placed import Placed
from engine._model.plant import Order, Plant


class Branch(NamedTuple):
    depth: int
    steps: list[Placed]
    needed_at: int | None
    """When its parent starts. None for the order's own product."""


def orders_with_components(plant: Plant) -> list[str]:
    return list(dict.fromkeys(plant.operations[parent].order for _, parent in plant.components))


def product_tree(order: Order, placed: list[Placed]) -> list[Branch]:
    """Each lot before its components. `placed` is in the order of the plant's operations."""
    lots: dict[str, list[Placed]] = {}
    for position in order.operations:
        lots.setdefault(placed[position].operation.item, []).append(placed[position])

    def branches(item: str, depth: int, needed_at: int | None) -> Iterator[Branch]:
        first = lots[item][0]
        yield Branch(depth, lots[item], needed_at)
        for component in first.operation.after:
            yield from branches(placed[component].operation.item, depth + 1, first.placement.start)

    return list(branches(placed[order.operations[-1]].operation.item, 0, None))
