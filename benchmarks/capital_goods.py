"""Generates the four capital-goods samples: `python -m benchmarks.capital_goods FOLDER`.

Their shapes are those of the frog-leaping thesis. It does not publish its times, so those are drawn at random.
"""

import sys
from collections import Counter
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.generated_plant import Rows, write

_DAY_HOURS = 8
_DUE_FACTOR = 1.3
"""A product is due at this multiple of its longest chain, or of the busiest machine's work if that is more."""


class Shape(NamedTuple):
    products: int
    parts: int
    machining: int
    assemblies: int
    machines: int
    levels: int
    """Of assembly."""


SHAPES = {
    "small": Shape(2, 6, 25, 9, 8, 4),
    "medium": Shape(2, 8, 57, 10, 7, 4),
    "large": Shape(2, 12, 118, 17, 17, 4),
    "extra-large": Shape(1, 46, 229, 39, 25, 6),
}

Parents = dict[str, str]
"""Per assembly or part, what it goes into; blank for a product. A parent stands before its components."""

_SMALLEST_CHAINS = ("245 246 247 244", "247 248", "451 452 453 454 447", "454 455", "452 457 458 456", "458 459")
_SMALLEST_STEPS = {"244": 9, "248": 8, "447": 2, "455": 2, "456": 2, "459": 2}


def generate(name: str) -> dict[str, Rows]:
    shape, pick = SHAPES[name], Random(SHAPES[name].machining)
    parents, steps = _smallest() if name == "small" else _drawn(shape, pick)
    stations = max(shape.machines // 8, 1)
    assembly = [f"Assembly {number}" for number in range(1, stations + 1)]
    machining = [f"Machine {number}" for number in range(1, shape.machines - stations + 1)]
    # Every machine gets work, and some get much more than others.
    turns = machining + pick.choices(machining, range(len(machining) + 2, 2, -1), k=shape.machining - len(machining))
    pick.shuffle(turns)
    routings = [
        (item, step, turns.pop(), pick.randint(2, 24))
        if item in steps
        else (item, 1, pick.choice(assembly), pick.randint(6, 32))
        for item in parents
        for step in range(1, steps.get(item, 1) + 1)
    ]
    settings = {"time_unit": "hours", "objective": "cost", "day_length": _DAY_HOURS, "part_early_cost": 500}
    return {
        "settings": [("setting", "value"), *settings.items()],
        "machines": [("machine",), *((machine,) for machine in machining + assembly)],
        "orders": [("order", "due", "late_cost", "early_cost"), *_orders(parents, routings)],
        "routings": [("product", "step", "machine", "time"), *routings],
        "bom": [("parent", "component"), *((parent, item) for item, parent in parents.items() if parent)],
    }


def _smallest() -> tuple[Parents, dict[str, int]]:
    parents: Parents = {}
    for chain in map(str.split, _SMALLEST_CHAINS):
        for parent, item in zip(["", *chain], chain, strict=False):
            parents.setdefault(item, parent)
    return parents, _SMALLEST_STEPS


def _drawn(shape: Shape, pick: Random) -> tuple[Parents, dict[str, int]]:
    while True:
        parents = {f"Product {number}": "" for number in range(1, shape.products + 1)}
        levels = dict.fromkeys(parents, 1)
        for number in range(1, shape.assemblies - shape.products + 1):
            parent = pick.choice([item for item, level in levels.items() if level < shape.levels])
            parents[f"Unit {number}"], levels[f"Unit {number}"] = parent, levels[parent] + 1
        bare = [item for item in parents if item not in parents.values()]
        has_units = all(parents[item] for item in bare)
        if has_units and len(bare) <= shape.parts and max(levels.values()) == shape.levels:
            break
    homes = bare + pick.choices(list(parents), k=shape.parts - len(bare))
    parts = {f"Part {number}": home for number, home in enumerate(homes, 1)}
    steps = Counter([*parts, *parts, *pick.choices(list(parts), k=shape.machining - 2 * shape.parts)])
    return parents | parts, steps


def _orders(parents: Parents, routings: list[tuple[str, int, str, int]]) -> Rows:
    work, load, chain = Counter[str](), Counter[str](), Counter[str]()
    for item, _, machine, hours in routings:
        work[item] += hours
        load[machine] += hours
    for item, parent in reversed(parents.items()):
        chain[item] += work[item]
        chain[parent] = max(chain[parent], chain[item])
    hours_needed = {item: max(chain[item], *load.values()) for item, parent in parents.items() if not parent}
    return [
        (item, round(_DUE_FACTOR * hours / _DAY_HOURS) * _DAY_HOURS, 1000, 500) for item, hours in hours_needed.items()
    ]


if __name__ == "__main__":
    for size in SHAPES:
        write(Path(sys.argv[1]) / f"capital-goods-{size}", generate(size))
