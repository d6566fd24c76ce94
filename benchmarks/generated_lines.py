"""Writes a generated plant of filling lines, whose materials come in batches shortly before they are needed."""

import argparse
from datetime import datetime, time, timedelta
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.generated_job_shop import MONDAY
from benchmarks.generated_plant import Rows, write

_START = datetime.combine(MONDAY, time(6))
_SIZES = (25, 40, 80, 90, 160)
"""In grams."""
_LINES = {
    "A": (80, (80, 90, 160)),
    "B": (80, _SIZES),
    "C": (160, (25, 40, 80)),
    "D": (70, _SIZES),
    "E": (160, (90, 160)),
}
"""Pieces a minute, and sizes."""
_MATERIALS = {"Mint": 12, "Herb": 6, "Salt": 4, "Lemon": 3, "Clove": 2}
"""How often each is ordered."""
_CHANGEOVER_MINUTES = {"size": 60, "formula": 15, "size+formula": 75}
_MEAN_CHANGEOVER_MINUTES, _REGULAR_MINUTES = 25, 900
_SHIFTS: Rows = [
    ("days", "start", "end", "kind", "pay"),
    ("Mon-Sun", "06:00", "21:00", "regular", ""),
    ("Mon-Sun", "21:00", "04:30", "overtime", 1.5),
]


class _Order(NamedTuple):
    day: int
    material: str
    size: int
    pieces: int


def generate(orders: int, load: float = 1.2, lead: float = 2.0, seed: int = 1) -> dict[str, Rows]:
    pick = Random(seed)
    book = _orders(pick, orders, load)
    return {
        "settings": [("setting", "value"), ("start", f"{_START:%Y-%m-%d %H:%M}"), ("objective", "on-time")],
        "machines": [
            ("machine", "rate", "accepts_size", "crew", "wage"),
            *((line, rate, " ".join(map(str, sizes)), 8, 65) for line, (rate, sizes) in _LINES.items()),
        ],
        "shifts": _SHIFTS,
        "changeovers": [
            ("machine", "changes", "time"),
            *((line, *rule) for line in _LINES for rule in _CHANGEOVER_MINUTES.items()),
        ],
        "orders": [
            ("order", "product", "quantity", "unit_kg", "due", "material", "formula", "size"),
            *(
                (f"O{number}", f"{name} {size}", pieces, size / 1000, MONDAY + timedelta(day), name, name, size)
                for number, (day, name, size, pieces) in enumerate(book, 1)
            ),
        ],
        "tanks": _batches(pick, book, lead),
    }


def _orders(pick: Random, count: int, load: float) -> list[_Order]:
    quantities = [500 * pick.randint(15, 110) for _ in range(count)]
    filling_minutes = sum(quantities) / sum(rate for rate, _ in _LINES.values())
    minutes = filling_minutes + count * _MEAN_CHANGEOVER_MINUTES / len(_LINES)
    materials = pick.choices(list(_MATERIALS), list(_MATERIALS.values()), k=count)
    return [
        _Order(1 + int(pick.uniform(0, minutes / _REGULAR_MINUTES / load)), material, pick.choice(_SIZES), pieces)
        for material, pieces in zip(materials, quantities, strict=True)
    ]


def _batches(pick: Random, book: list[_Order], lead: float) -> Rows:
    rows: Rows = [("tank", "material", "kg", "available")]
    for material in _MATERIALS:
        stock, kg = 0.0, pick.choice((1000, 2000, 3000))
        for order in sorted(order for order in book if order.material == material):
            stock -= order.size * order.pieces / 1000
            while stock < 0:
                stock, days = stock + kg, order.day + 0.6 - lead - pick.uniform(0, 0.5)
                available = f"{_START + timedelta(days):%Y-%m-%d %H:00}" if days > 0 else ""
                rows.append((f"Batch {len(rows)}", material, kg, available))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--orders", type=int, default=400)
    parser.add_argument("--load", type=float, default=1.2, help="the work, as a share of the regular hours")
    parser.add_argument("--lead", type=float, default=2.0, help="days from a batch until its order is due")
    parser.add_argument("--seed", type=int, default=1)
    shape = parser.parse_args()
    write(shape.folder, generate(shape.orders, shape.load, shape.lead, shape.seed))


if __name__ == "__main__":
    main()
