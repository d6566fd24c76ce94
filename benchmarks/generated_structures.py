"""Writes a generated plant that makes large products to order, each from a tree of parts."""

import argparse
from datetime import datetime, time, timedelta
from itertools import count
from pathlib import Path
from random import Random

from benchmarks.generated_job_shop import MONDAY, SHIFTS
from benchmarks.generated_plant import Rows, write

_MACHINES = [f"Machine {number}" for number in range(1, 11)]
_BAYS = [f"Assembly {number}" for number in range(1, 4)]
_HAS_PARTS = 0.6
_DAYS_PER_WORKING_DAY = 7 / 5
_HOURS_A_DAY = 8


class _Products:
    def __init__(self, pick: Random) -> None:
        self._pick, self._numbers = pick, count(1)
        self.bom: Rows = [("parent", "component")]
        self.routings: Rows = [("product", "step", "machine", "time")]
        self.hours = 0.0

    def add(self, levels: int) -> tuple[str, float]:
        """Returns its name, and the hours of its longest chain of work."""
        pick, name = self._pick, f"Item {next(self._numbers)}"
        parts = [
            self.add(levels - 1 if pick.random() < _HAS_PARTS else 0) for _ in range(pick.randint(2, 3) * (levels > 0))
        ]
        self.bom += [(name, part) for part, _ in parts]
        machines = [pick.choice(_BAYS)] if parts else pick.choices(_MACHINES, k=pick.randint(2, 6))
        hours = [pick.randint(2, 16) / 4 for _ in machines]
        self.routings += [(name, step, *work) for step, work in enumerate(zip(machines, hours, strict=True), 1)]
        self.hours += sum(hours)
        return name, sum(hours) + max((chain for _, chain in parts), default=0)


def generate(
    orders: int, levels: int = 3, has_shifts: bool = False, load: float = 1.0, seed: int = 1, parts: int = 100
) -> dict[str, Rows]:
    pick, start = Random(seed), datetime.combine(MONDAY, time(8))
    products = _Products(pick)
    made = [products.add(levels) for _ in range(orders)]
    hours_per_hour = 24 / _HOURS_A_DAY * _DAYS_PER_WORKING_DAY if has_shifts else 1
    book: Rows = [("order", "product", "due", "late_cost", "early_cost")]
    for number, (product, chain) in enumerate(made, 1):
        due = start + timedelta(
            hours=hours_per_hour * (chain + pick.uniform(0, products.hours / len(_MACHINES) / load))
        )
        book.append((f"O{number}", product, f"{due:%Y-%m-%d %H:00}", pick.choice((1000, 1000, 2000)), 500))
    settings = {"start": f"{start:%Y-%m-%d %H:%M}", "time_unit": "hours", "objective": "cost", "part_early_cost": parts}
    tables: dict[str, Rows] = {
        "settings": [("setting", "value"), *settings.items()],
        "machines": [("machine", "crew", "wage"), *((name, 1, 25) for name in (*_MACHINES, *_BAYS))],
        "bom": products.bom,
        "routings": products.routings,
        "orders": book,
    }
    return tables | ({"shifts": SHIFTS} if has_shifts else {})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--orders", type=int, default=30)
    parser.add_argument("--levels", type=int, default=3, help="of assembly, at most")
    parser.add_argument("--shifts", action="store_true")
    parser.add_argument("--load", type=float, default=1.0, help="2 halves the time within which orders are due")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--parts", type=int, default=100, help="what a part costs for each day that it waits")
    shape = parser.parse_args()
    write(shape.folder, generate(shape.orders, shape.levels, shape.shifts, shape.load, shape.seed, shape.parts))


if __name__ == "__main__":
    main()
