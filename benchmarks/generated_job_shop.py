"""Writes a generated job shop of a chosen shape, by default loaded close to what its machines can do."""

import argparse
from datetime import date, timedelta
from pathlib import Path
from random import Random

from benchmarks.generated_plant import Rows, write

MONDAY = date(2027, 1, 4)
_PRODUCTS = 200
_MEAN_MINUTES = 12.5
_BUSY_MINUTES_A_DAY = {False: 1440, True: 400}
"""Without shifts, and with them."""
SHIFTS: Rows = [
    ("days", "start", "end", "kind", "pay"),
    ("Mon-Fri", "08:00", "12:00", "regular", ""),
    ("Mon-Fri", "13:00", "17:00", "regular", ""),
    ("Mon-Fri", "17:00", "20:00", "overtime", 1.5),
    ("Sat", "08:00", "16:00", "overtime", 2),
]


def generate(
    orders: int, steps: int, machines: int, choices: int, has_shifts: bool, changeover: int = 0, load: float = 1.0
) -> dict[str, Rows]:
    pick, names = Random(1), [f"M{number}" for number in range(machines)]
    routings: Rows = [
        (f"P{product}", step + 1, machine, pick.randint(1, 9) / 4)
        for product in range(_PRODUCTS)
        for step in range(steps)
        for machine in pick.sample(names, choices)
    ]
    days = max(int(orders * steps * _MEAN_MINUTES / machines / _BUSY_MINUTES_A_DAY[has_shifts] / load), 1)
    book: Rows = [
        (f"O{number}", f"P{pick.randrange(_PRODUCTS)}", pick.randint(5, 15), MONDAY + timedelta(pick.randint(1, days)))
        for number in range(orders)
    ]
    tables: dict[str, Rows] = {
        "settings": [("setting", "value"), ("start", f"{MONDAY} 08:00")],
        "machines": [("machine",), *((name,) for name in names)],
        "routings": [("product", "step", "machine", "time_per_unit"), *routings],
        "orders": [("order", "product", "quantity", "due"), *book],
    }
    if changeover:
        tables["changeovers"] = [("machine", "changes", "time"), *((name, "product", changeover) for name in names)]
    return tables | ({"shifts": SHIFTS} if has_shifts else {})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--orders", type=int, default=20_000)
    parser.add_argument("--steps", type=int, default=5)
    parser.add_argument("--machines", type=int, default=14)
    parser.add_argument("--choices", type=int, default=1, help="machines that can do each step")
    parser.add_argument("--shifts", action="store_true")
    parser.add_argument("--changeover", type=int, default=0, help="minutes between two products")
    parser.add_argument("--load", type=float, default=1.0, help="2 halves the days within which orders are due")
    shape = parser.parse_args()
    tables = generate(
        shape.orders, shape.steps, shape.machines, shape.choices, shape.shifts, shape.changeover, shape.load
    )
    write(shape.folder, tables)


if __name__ == "__main__":
    main()
