"""Tables to a plant, or to the list of everything that is wrong with them."""

from collections.abc import Mapping
from fractions import Fraction

from engine._model.calendar import Calendar
from engine._model.plant import Machine, Operation, Order, Plant
from engine._tables import plausibility
from engine._tables.problems import Findings, Problem, quoted
from engine._tables.records import START_MEND, Record, by_unique_name, read_records, unplanned
from engine._tables.schema import LAYOUTS, MACHINES, ORDERS, ROUTINGS, SHIFTS, UNPLANNED_TABLES, key_of
from engine._tables.settings import read_settings
from engine._tables.shifts import read_calendars
from engine._tables.steps import StepReader, product_of
from engine._tables.table import Book

_URGENT_WEIGHT = 10


def build_plant(book: Book) -> Plant:
    findings = Findings()
    _check_tables(book, findings)
    settings, notation = read_settings(book, findings)
    order_rows, machine_rows, routings, shifts = (
        read_records(layout, book.table(layout.name), notation, findings)
        for layout in (ORDERS, MACHINES, ROUTINGS, SHIFTS)
    )
    machines = by_unique_name(machine_rows, "machine", findings)
    calendars = read_calendars(shifts, machines, settings.start, findings)
    steps = StepReader(machines, routings, findings)
    by_unique_name(order_rows, "order", findings)
    orders: dict[str, Order] = {}
    operations: list[Operation] = []
    for record in order_rows:
        first = len(operations)
        operations += steps.operations(record, first)
        orders[record["order"]] = _order(record, range(first, len(operations)))
    _check_machines_open(book, operations, calendars, findings)
    plausibility.check_total_row(order_rows, "order", findings)
    plausibility.check_total_row(machine_rows, "machine", findings)
    plausibility.check_blank_quantities(order_rows, findings)
    plausibility.check_product_spellings(order_rows, routings, findings)
    plausibility.check_due_dates(order_rows, settings.start, findings)
    if _gives_start(book):
        # The start is there but wrong, which has been said.
        findings.errors = {problem: None for problem in findings.errors if problem.mend != START_MEND}
    findings.raise_errors()
    return Plant(
        book.name,
        settings,
        {name: _machine(record, calendars.get(name)) for name, record in machines.items()},
        orders,
        tuple(operations),
        tuple(map(str, (*book.notes, *findings.warnings))),
    )


def _order(record: Record, operations: range) -> Order:
    default_weight = Fraction(_URGENT_WEIGHT if record["urgent"] else 1)
    return Order(
        name=record["order"],
        product=product_of(record),
        quantity=record["quantity"],
        due=record["due"],
        release=record["release"] or 0,
        weight=default_weight if record["weight"] is None else record["weight"],
        late_cost=record["late_cost"],
        early_cost=record["early_cost"],
        attributes={key: text for key, text in record.texts().items() if key and key not in ORDERS.by_name},
        operations=operations,
    )


def _machine(record: Record, calendar: Calendar | None) -> Machine:
    ready = max(record["ready"] or 0, 0)
    return Machine(record["machine"], ready, record["crew"], record["wage"], record["idle_cost"], calendar)


def _gives_start(book: Book) -> bool:
    table = book.table("settings")
    return any(
        key_of(name) == "start" and value for name, value in zip(*map(table.texts, ("setting", "value")), strict=True)
    )


def _check_tables(book: Book, findings: Findings) -> None:
    for name, layout in LAYOUTS.items():
        if layout.required and name not in book.tables:
            unread = ", ".join(note.file for note in book.notes if note.row is None)
            mend = f"Add {name}.csv, or a sheet named {name}." + (f" Not recognised: {unread}." if unread else "")
            findings.error(Problem(book.name, None, None, f"There is no {name} table.", mend))
        elif layout.required and not book.tables[name].rows:
            mend = f"Give a header row, and below it at least one {layout.columns[0].name}."
            findings.error(book.tables[name].problem(None, layout.columns[0].name, "The table has no rows.", mend))
        elif name in book.tables and not book.tables[name].headings:
            findings.warn(Problem(book.tables[name].file, None, None, "This is empty.", "Was it saved correctly?"))
    for name, rule in UNPLANNED_TABLES.items():
        if name in book.tables and book.tables[name].rows:
            mend = "Leave the table out to plan without it."
            findings.error(Problem(book.tables[name].file, None, None, unplanned(rule), mend))


def _check_machines_open(
    book: Book, operations: list[Operation], calendars: Mapping[str, Calendar], findings: Findings
) -> None:
    never_open = {name for name, calendar in calendars.items() if calendar.last_opening == 0}
    for operation in operations if never_open else ():
        if operation.options and all(option.machine in never_open and option.duration for option in operation.options):
            message = f"{quoted(operation.options[0].machine)} has work, but no shift after the plan's start."
            mend = "Add a shift for it, or one with a blank machine for all."
            findings.error(book.table("shifts").problem(None, "machine", message, mend))
