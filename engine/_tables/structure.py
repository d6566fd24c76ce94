"""The bom table: what each product is made of."""

from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from engine._tables.problems import Findings, quoted
from engine._tables.records import Record

MOST_LEVELS = 100
MOST_COMPONENT_LOTS = 500_000


class Lot(NamedTuple):
    product: str
    item: str
    quantity: Fraction
    components: tuple["Lot", ...]

    @property
    def is_component(self) -> bool:
        return self.item != self.product


class Structure:
    """One that has a loop or is too large is reported, and then counts as empty."""

    def __init__(self, records: list[Record], findings: Findings) -> None:
        self._findings = findings
        self._rows: dict[str, dict[str, Record]] = {}
        self._lots_below: dict[str, int] = {}
        for record in records:
            if record.sound:
                self._add(record)
        try:
            self._measure(list(TopologicalSorter(self._rows).static_order()))
        except CycleError as loop:
            self._report_loop(loop.args[1][::-1])

    def _add(self, record: Record) -> None:
        first = self._rows.setdefault(record["parent"], {}).setdefault(record["component"], record)
        if first is not record:
            message = (
                f"Row {first.row.number} already puts {quoted(record['component'])} in {quoted(record['parent'])}."
            )
            self._findings.error(record.problem("component", message, "Add up the quantities in one row."))

    def _report_loop(self, path: list[str]) -> None:
        """At the loop's last row, which is most often the one that was added by mistake."""
        rows = [self._rows[parent][component] for parent, component in pairwise(path)]
        last = max(range(len(rows)), key=lambda link: rows[link].row.number)
        names = [*path[last + 1 : -1], *path[: last + 2]]
        message = f"The product structure has a loop: {' → '.join(map(quoted, names))}."
        self._refuse(rows[last], "component", message, "Nothing can be part of itself. Delete one of these links.")

    def _measure(self, components_first: list[str]) -> None:
        levels: dict[str, int] = {}
        for product in components_first:
            components = self._rows.get(product, {})
            levels[product] = 1 + max((levels[component] for component in components), default=0)
            self._lots_below[product] = sum(1 + self._lots_below[component] for component in components)
            if levels[product] > MOST_LEVELS:
                message = f"The structure of {quoted(product)} is more than {MOST_LEVELS} levels deep."
                self._refuse(next(iter(components.values())), "parent", message, "Plan its lower levels apart.")
                return

    def check_size(self, orders: list[tuple[Record, str]]) -> None:
        """Before any lot is made: shared components multiply, so a short table can stand for billions."""
        lots = 0
        for order, product in orders if self._rows else ():
            lots += self._lots_below.get(product, 0)
            if lots > MOST_COMPONENT_LOTS:
                message = f"With this order, the product structures come to more than {MOST_COMPONENT_LOTS:,} lots."
                self._refuse(order, "product", message, "Plan fewer orders at once, or leave bought parts out of bom.")
                return

    def _refuse(self, record: Record, key: str, message: str, mend: str) -> None:
        self._findings.error(record.problem(key, message, mend))
        self._rows = {}

    def lot(self, product: str, quantity: Fraction, parent_item: str = "") -> Lot:
        item = f"{parent_item}/{product}" if parent_item else product
        rows = self._rows.get(product, {}).items()
        return Lot(
            product, item, quantity, tuple(self.lot(name, quantity * row["quantity"], item) for name, row in rows)
        )
