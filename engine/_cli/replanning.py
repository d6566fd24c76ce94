"""The commands that go on from a result folder: `replan` and `report`."""

from argparse import ArgumentParser, Namespace
from fractions import Fraction
from math import ceil
from pathlib import Path

from engine import _handover
from engine._analysis.movement import moves, moves_listing
from engine._analysis.result import Attempt, Planned
from engine._cli import printing
from engine._cli.commands import FAULTY_PLAN, NO_PLAN, stop_on_interrupt
from engine._cli.files import make_room, plant_of, read_book, write, writing
from engine._language import say
from engine._model.history import CannotPlanError, News
from engine._model.objectives import OBJECTIVES
from engine._model.plan import key
from engine._model.plant import Plant
from engine._questions import replanning
from engine._questions.replanning import SoFar
from engine._questions.watch import Watch
from engine._result_folder import Stored, read_folder
from engine._solving import Request, checked, kernel_for
from engine._tables.amending import amended, moment_text
from engine._tables.cells import StartNeededError, read_cell
from engine._tables.columns import Column, Kind
from engine._tables.containers import File
from engine._tables.export import csv_bytes
from engine._tables.floor_files import read_orders, read_progress
from engine._tables.limits import check_bytes
from engine._tables.problems import CellError, Findings, file_error, quoted, suggesting
from engine._tables.settings import read_settings
from engine._tables.table import Book
from engine._tables.template import book_as_workbook

_PLANT_FILE = "plant.xlsx"


def add_replanning_options(parser: ArgumentParser) -> None:
    parser.add_argument("result", type=Path, metavar="RESULT", help="the result folder of the plan so far")
    parser.add_argument("--now", required=True, metavar="MOMENT", help="such as '2027-01-05 10:00'")
    parser.add_argument(
        "--freeze", default="0", metavar="DURATION", help="work that starts so soon stays, such as '4 h'"
    )
    parser.add_argument("--progress", type=Path, metavar="FILE", help="a progress table (default: all went as planned)")
    parser.add_argument(
        "--breakdown", action="append", default=[], metavar="MACHINE=MOMENT", help="a machine that is broken until then"
    )
    parser.add_argument(
        "--rush", type=Path, metavar="FILE", help="an orders table with new orders, urgent unless it says otherwise"
    )
    parser.add_argument(
        "--method", default="auto", metavar="NAME", help=f"default: auto; or {replanning.KEEP_SEQUENCES}"
    )


def replan(options: Namespace) -> int:
    book, stored = read_book(options), read_folder(options.result)
    now = _value(book, "--now", Kind.MOMENT, options.now)
    book = _with_rush_orders(book, _file(options.rush), now) if options.rush else book
    plant = plant_of(book, stored.so_far.begun_by(now))
    so_far = _own_so_far(stored, plant, options.result)
    reports, warnings = read_progress(_file(options.progress), book, plant) if options.progress else ((), [])
    down = tuple(_breakdown(book, plant, text) for text in options.breakdown)
    news = News(now, now + _value(book, "--freeze", Kind.DURATION, options.freeze), reports, down)
    request = Request(
        options.method, options.objective, options.time_limit, options.seed, options.workers, dict(options.param)
    )
    make_room(options.out)
    with stop_on_interrupt(kernel_for([(plant, Request("search"))])) as stop:
        result = replanning.replan(plant, so_far, news, request, Watch(stop))
    print(*map(str, warnings), printing.result(result), sep="\n")
    if not isinstance(result, Planned):
        return NO_PLAN  # Nothing is written, since --out may be the plan so far.
    print(printing.moves(moves(so_far.plan, result.plan), result.plant.settings))
    if gone := [
        name for name in dict.fromkeys(row.order for row in so_far.plan.placements) if name not in plant.orders
    ]:
        print(f"No longer planned: {', '.join(gone)}")
    if options.out:
        write(result, options.out)
        with writing(options.out):
            (options.out / "moves.csv").write_bytes(
                csv_bytes(moves_listing(so_far.plan, result.plan), for_spreadsheets=False)
            )
            if options.rush:
                (options.out / _PLANT_FILE).write_bytes(book_as_workbook(book))
                print(f"The tables with the new orders are in {options.out / _PLANT_FILE}. Use them from now on.")
    print(f"Written to {options.out}" if options.out else "Add --out DIR to write the schedule.")
    return 0


def report(options: Namespace) -> int:
    stored = read_folder(options.result)
    plant = plant_of(read_book(options), stored.so_far.begun_by(stored.so_far.now))
    so_far = _own_so_far(stored, plant, options.result)
    objective = OBJECTIVES.get(so_far.objective) or OBJECTIVES[plant.settings.objective]
    method = str((stored.summary or {}).get("method"))
    try:
        attempt = Attempt(plant, method, objective, 0.0)
        result = checked(attempt, replanning.carried_on(plant, so_far), so_far.plan)
    except CannotPlanError as error:
        print(error.args[0])
        return FAULTY_PLAN
    if not isinstance(result, Planned):
        print(f"The result does not pass:\n{result.reason}")
        return FAULTY_PLAN
    make_room(folder := options.out or options.result)
    with writing(folder):
        (folder / "hand-over.xlsx").write_bytes(_handover.workbook(result))
        (folder / "report.html").write_bytes(_handover.report(result).encode())
    print(f"Written to {folder}: hand-over.xlsx and report.html")
    return 0


def _own_so_far(stored: Stored, plant: Plant, folder: Path) -> SoFar:
    """Refuses the result of another plant."""
    start = plant.settings.start.isoformat(" ") if plant.settings.start else None
    if (stored.summary or {}).get("start", start) != start:
        message = say("This result counts its times from another start than the plant does.")
        raise file_error(str(folder), message, say("Leave the start as it was, and give the present time as --now."))
    so_far = stored.for_plant(plant).so_far
    if not any(key(row) in plant.positions for row in so_far.plan.placements):
        raise file_error(str(folder), say("It names no operation of this plant."), say("Check the orders in it."))
    return so_far


def _value(book: Book, flag: str, kind: Kind, text: str) -> int:
    try:
        return ceil(Fraction(read_cell(Column(flag, kind, ""), text.strip(), read_settings(book, Findings())[1])))
    except CellError as error:
        raise file_error(flag, error.message, error.mend) from error
    except StartNeededError as error:
        raise file_error(
            flag, say("Dates need the plan's start."), say("Write a time from the start, such as 90 min.")
        ) from error


def _breakdown(book: Book, plant: Plant, text: str) -> tuple[str, int]:
    machine, _, until = text.rpartition("=")
    if machine not in plant.machines:
        mend = suggesting(machine, plant.machines, say("Write it as MACHINE=MOMENT."))
        raise file_error("--breakdown", say("There is no machine {name}.", name=quoted(machine or text)), mend)
    return machine, _value(book, "--breakdown", Kind.MOMENT, until)


def _file(path: Path) -> File:
    try:
        check_bytes(path.name, path.stat().st_size)
        return File(path.name, path.read_bytes())
    except OSError as error:
        message = say("It cannot be opened: {reason}.", reason=error.strerror)
        raise file_error(str(path), message, say("Give a CSV file or an Excel workbook.")) from error


def _with_rush_orders(book: Book, file: File, now: int) -> Book:
    """Orders that the plant has already are left as they are, so that the same command can be run twice."""
    known, release = set(book.table("orders").texts("order")), moment_text(now, read_settings(book, Findings())[0])
    listed, warnings = read_orders(file, book)
    for warning in warnings:
        print(warning)
    rows = (row for row in listed if row["order"] not in known)
    return amended(
        book,
        "orders",
        added=(
            {"urgent": "yes", "release": release} | {key: text for key, text in row.items() if text} for row in rows
        ),
    )
