"""Writes a generated plant that has every rule: `python -m benchmarks.generated_plant FOLDER [ORDERS] [SEED]`.

It makes bottled cleaners, pumps and spares, with five operations to an order on average. More orders make the plan
longer, not the factory larger. The defaults give the sample `every-rule`.
"""

import csv
import sys
from datetime import date, timedelta
from pathlib import Path
from random import Random

Rows = list[tuple[object, ...]]

_MONDAY = date(2027, 1, 4)
_ORDERS_PER_DAY = 11
_LITRES = {"250": 0.25, "500": 0.5, "1000": 1.0}
_FORMULAS = ("Citrus", "Pine", "Plain", "Mint")
_PUMPS = ("A", "B", "C", "D")
_MACHINES: Rows = [
    ("machine", "rate", "ready", "crew", "wage", "idle_cost", "tool_slots", "accepts_size"),
    ("Moulder 1", "", "", 1, 70, 20, "", ""),
    ("Moulder 2", "", 120, 1, 70, 20, "", ""),
    ("Filler 1", 24, "", 3, 65, 30, "", "250 500"),
    ("Filler 2", 18, "", 3, 65, 30, "", "500 1000"),
    ("Filler 3", 15, "", 2, 65, 30, "", ""),
    ("Packing 1", 30, "", 2, 55, "", "", ""),
    ("Packing 2", 24, "", 2, 55, "", "", ""),
    ("Saw", 1.5, "", 1, 60, "", "", ""),
    ("Lathe", 0.6, "", 1, 80, 25, "", ""),
    ("Mill 1", "", "", 1, 90, 40, 10, ""),
    ("Mill 2", "", 240, 1, 90, 40, 8, ""),
    ("Assembly 1", "", "", 2, 70, "", "", ""),
    ("Assembly 2", "", "", 2, 70, "", "", ""),
    ("Test bench", 0.8, "", 1, 75, "", "", ""),
]
_SHIFTS: Rows = [
    ("machine", "days", "start", "end", "kind", "pay"),
    ("", "Mon-Fri", "08:00", "12:00", "regular", ""),
    ("", "Mon-Fri", "13:00", "17:00", "regular", ""),
    ("", "Mon-Fri", "17:00", "20:00", "overtime", 1.5),
    ("", "Sat", "08:00", "16:00", "overtime", 2),
    ("", _MONDAY + timedelta(days=9), "", "", "closed", ""),
    ("Mill 1", "Mon-Fri", "06:00", "18:00", "regular", ""),
    ("Mill 1", "Mon-Fri", "18:00", "22:00", "overtime", 1.5),
]
_CHANGEOVERS: Rows = [
    ("machine", "changes", "from", "to", "time"),
    *(
        (f"Filler {number}", *rule)
        for number in (1, 2, 3)
        for rule in (
            ("size", "", "", 40),
            ("formula", "", "", 20),
            ("formula", "", "Plain", 45),
            ("size+formula", "", "", 55),
        )
    ),
    *((machine, "product", "", "", 25) for machine in ("Moulder 1", "Moulder 2")),
    ("Lathe", "product", "", "", 10),
]
_SETTINGS: Rows = [
    ("setting", "value"),
    ("start", f"{_MONDAY} 08:00"),
    ("objective", "cost"),
    ("currency", "THB"),
    ("part_early_cost", 15),
    ("tool_period", 240),
    ("overtime_cap_per_week", 600),
]


def generate(orders: int = 200, seed: int = 1) -> dict[str, Rows]:
    pick, days = Random(seed), max(orders // _ORDERS_PER_DAY, 2)
    order_rows, needs = _orders(pick, orders, days)
    return {
        "settings": _SETTINGS,
        "machines": _MACHINES,
        "shifts": _SHIFTS,
        "changeovers": _CHANGEOVERS,
        "orders": order_rows,
        "routings": _routings(pick),
        "bom": _bom(),
        "tanks": _tanks(needs),
        "maintenance": _maintenance(pick, days),
    }


def _orders(pick: Random, count: int, days: int) -> tuple[Rows, dict[str, list[tuple[int, float]]]]:
    """Also, per formula, the due day and kilograms of each order."""
    heading = (
        "order product quantity due release urgent late_cost early_cost size formula material unit_kg route running_on"
    )
    rows: Rows = [tuple(heading.split())]
    needs: dict[str, list[tuple[int, float]]] = {formula: [] for formula in _FORMULAS}
    for number in range(count):
        day, kind = pick.randint(1, days) if number > 1 else 1, pick.random()
        release = _MONDAY + timedelta(days=day - 7) if day > 7 and pick.random() < 0.3 else ""
        is_urgent = pick.random() < 0.05
        terms = (
            _MONDAY + timedelta(days=day),
            release,
            "yes" * is_urgent,
            3000 if is_urgent else pick.choice((300, 600)),
            20,
        )
        name = f"SO-{1001 + number}"
        if number == 0 or (number > 1 and kind < 0.45):
            size, formula, quantity = pick.choice(list(_LITRES)), pick.choice(_FORMULAS), 100 * pick.randint(8, 36)
            needs[formula].append((day if number else 0, quantity * _LITRES[size]))
            # The bottles of the running order have been made, so it has a route in place of a product structure.
            product, rest = (
                (f"Cleaner {size}", ("", "")) if number else ("Refill", ("Filler 3 > Packing 1|Packing 2", "Filler 3"))
            )
            rows.append((name, product, quantity, *terms, size, formula, formula, _LITRES[size], *rest))
        elif number > 1 and kind < 0.85:
            rows.append((name, f"Pump {pick.choice(_PUMPS)}", pick.randint(10, 40), *terms, *[""] * 6))
        else:
            route = "Saw > Lathe > Test bench"
            rows.append((name, "Spare", pick.randint(15, 60), *terms, *[""] * 4, route, "Saw" * (number == 1)))
    return rows, needs


def _routings(pick: Random) -> Rows:
    rows: Rows = [("product", "step", "machine", "time_per_unit", "setup", "transfer", "tool_slots")]

    def step(
        product: str, number: int, machines: str, minutes: float | None, transfer: int = 0, slots: int = 0
    ) -> None:
        for machine in machines.split(","):
            per_unit = "" if minutes is None else round(minutes * pick.uniform(0.85, 1.2), 3)
            rows.append((product, number, machine, per_unit, 5, transfer or "", slots or ""))

    for size in _LITRES:
        step(f"Bottle {size}", 1, "Moulder 1,Moulder 2", 0.04, transfer=60)
        step(f"Cleaner {size}", 1, "Filler 1,Filler 2,Filler 3", None)
        step(f"Cleaner {size}", 2, "Packing 1,Packing 2", None)
    step("Cap", 1, "Moulder 1,Moulder 2", 0.008)
    for pump in _PUMPS:
        step(f"Housing {pump}", 1, "Saw", 1.2)
        step(f"Housing {pump}", 2, "Mill 1,Mill 2", 4, transfer=30, slots=pick.randint(3, 5))
        step(f"Shaft {pump}", 1, "Lathe", 1.4)
        step(f"Rotor {pump}", 1, "Mill 1,Mill 2", 2, slots=pick.randint(1, 3))
        step(f"Pump {pump}", 1, "Assembly 1,Assembly 2", 4.5)
        step(f"Pump {pump}", 2, "Assembly 1,Assembly 2", 1, transfer=120)
        step(f"Pump {pump}", 3, "Test bench", 1.5)
    return rows


def _bom() -> Rows:
    rows: Rows = [("parent", "component", "quantity")]
    for size in _LITRES:
        rows += ((f"Cleaner {size}", component, 1) for component in (f"Bottle {size}", "Cap", "Label"))
    for pump in _PUMPS:
        rows += [
            (f"Pump {pump}", f"Housing {pump}", 1),
            (f"Pump {pump}", f"Rotor {pump}", 1),
            (f"Pump {pump}", "Seal", 2),
        ]
        rows.append((f"Rotor {pump}", f"Shaft {pump}", 1))
    return rows


def _tanks(needs: dict[str, list[tuple[int, float]]]) -> Rows:
    """Batches are ready four days before the first order that needs them is due."""
    rows: Rows = [("tank", "material", "kg", "available")]
    for formula, orders in needs.items():
        stock, batches = 0.0, 0
        for day, kg in sorted(orders):
            while stock < kg:
                stock, batches = stock + 5000, batches + 1
                available = f"{_MONDAY + timedelta(days=day - 4)} 10:00" if day > 4 else ""
                rows.append((f"{formula} {batches}", formula, 5000, available))
            stock -= kg
    return rows


def _maintenance(pick: Random, days: int) -> Rows:
    rows: Rows = [("machine", "duration", "earliest_end", "latest_end")]
    for machine in ("Moulder 1", "Filler 1", "Filler 2", "Mill 1", "Mill 2"):
        for monday in range(0, days, 7):
            day = _MONDAY + timedelta(days=monday + pick.choice((1, 3, 4)))
            rows.append((machine, pick.choice((90, 120, 180)), f"{day} 11:00", f"{day} 17:00"))
    return rows


def write(folder: Path, tables: dict[str, Rows]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    write(Path(sys.argv[1]), generate(*map(int, sys.argv[2:])))
