"""Tables that keep the format, but probably do not say what their author meant."""

import re
from datetime import datetime

from engine._tables.numbers import plain
from engine._tables.problems import Findings, quoted
from engine._tables.records import Record
from engine._tables.schema import key_of
from engine._tables.steps import product_of

_EXCEL_DAY_ZERO = datetime(1899, 12, 30)
_SERIAL = re.compile(r"[0-9]{1,9}([.,][0-9]+)?")
_TOTAL = re.compile(r"((grand |sub)?totals?|sum|รวม|รวมทั้งหมด|รวมทั้งสิ้น|ผลรวม):?", re.IGNORECASE)


def check_total_row(records: list[Record], key: str, findings: Findings) -> None:
    if len(records) > 1 and _TOTAL.fullmatch(records[-1][key] or ""):
        mend = f"Delete the row. If it really is one {key}, move it up or give it another name."
        findings.error(records[-1].problem(key, "This looks like a row of totals.", mend))


def check_blank_quantities(orders: list[Record], findings: Findings) -> None:
    blank = [record for record in orders if not record.texts().get("quantity")]
    if 0 < len(blank) < len(orders):
        message = f"{len(blank)} of the orders, first this one, have no quantity and count as one piece."
        findings.warn(blank[0].problem("quantity", message, "Fill in the quantity."))


def check_product_spellings(
    orders: list[Record], routings: list[Record], bom: list[Record], findings: Findings
) -> None:
    """A row whose product is misspelt would drop a step or a component without a word."""
    products = {product_of(order) for order in orders} | {row["component"] for row in bom if row["component"]}
    spellings = {_letters(product): product for product in sorted(products)}
    for key, rows in (("product", routings), ("parent", bom)):
        for row in rows:
            if row[key] and row[key] not in products and (meant := spellings.get(_letters(row[key]))):
                message = f"No order has the product {quoted(row[key])}, so this row is not used."
                findings.warn(row.problem(key, message, f"If it is {quoted(meant)}, spell it so."))


def _letters(name: str) -> str:
    return re.sub(r"[\s._,-]", "", plain(name).casefold())


def check_excel_moments(records: list[Record], key: str, start: datetime | None, findings: Findings) -> None:
    """A date that lost its format in Excel is a count of days, and would pass for a duration."""
    numbers = [(record, text) for record in records if _SERIAL.fullmatch(text := plain(record.texts().get(key, "")))]
    if start and numbers and all(_is_near(int(re.split(r"[.,]", text)[0]), start) for _, text in numbers):
        mend = "Format the column as dates. If it is a duration, write that moment as a date."
        findings.error(numbers[0][0].problem(key, f"{quoted(numbers[0][1])} looks like an Excel date number.", mend))


def _is_near(excel_day: int, start: datetime) -> bool:
    return abs(excel_day - (start - _EXCEL_DAY_ZERO).days) < 366


def check_changeover_values(changeovers: list[Record], orders: list[Record], findings: Findings) -> None:
    """A row for a value that no order has is usual. One that differs only in case or punctuation is a slip."""
    spellings: dict[str, dict[str, set[str]]] = {}
    for row in (row for row in changeovers if row.sound):
        attribute = min(map(key_of, row["changes"].split("+")))
        if attribute not in spellings:
            spellings[attribute] = {}
            for value in set(orders[0].table.texts(attribute) if orders else ()):
                spellings[attribute].setdefault(_letters(value), set()).add(value)
        for key in ("from", "to"):
            if row[key] and (meant := spellings[attribute].get(_letters(row[key]))) and row[key] not in meant:
                message = f"No order has the {attribute} {quoted(row[key])}, so this row is not used."
                findings.warn(row.problem(key, message, f"If it is {quoted(min(meant))}, spell it so."))


def check_due_dates(orders: list[Record], start: datetime | None, findings: Findings) -> None:
    dated = [record for record in orders if record["due"] is not None]
    if overdue := [record for record in dated if record["due"] < 0]:
        message = f"{len(overdue)} of the orders, first this one, are due before the plan starts."
        findings.warn(overdue[0].problem("due", message, "If they are not overdue, check the dates and the start."))
    if start and dated:
        texts = [plain(record.texts()["due"]) for record in dated]
        if all(text.isdecimal() and _is_near(int(text), start) for text in texts):
            mend = "Format the column as dates. If these are durations, write one with decimals, such as 46000.0."
            findings.error(dated[0].problem("due", f"{quoted(texts[0])} looks like an Excel date number.", mend))
