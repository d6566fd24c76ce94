"""Plants from a few lines of text, and short ways to plan them."""

import threading
from pathlib import Path

import pytest

from benchmarks import generated_lines
from engine._analysis.result import Planned
from engine._solving import Request, solve_request
from engine._tables.problems import InputError
from engine._tables.sources import File, read_files, read_path
from engine._tables.validation import build_plant

ROOT = Path(__file__).parent.parent
FASTENERS = ROOT / "sample_data" / "fasteners"
PROBLEM_1 = ROOT / "sample_data" / "fastener-problem-1"

MONDAY = "setting,value\nstart,2027-01-04 08:00"
DAY_SHIFT = "days,start,end,kind\nMon-Fri,08:00,16:00,regular\nMon-Fri,16:00,20:00,overtime"
PER_MINUTE = "machine,rate\nM1,1"


def files_of(**tables):
    return [File(f"{name}.csv", text if isinstance(text, bytes) else text.encode()) for name, text in tables.items()]


def plant_from(files):
    return build_plant(read_files("test", files))


def plant_of(**tables):
    return plant_from(files_of(**tables))


def filling_lines(orders, **shape):
    tables = generated_lines.generate(orders, **shape).items()
    return plant_of(**{name: "\n".join(",".join(map(str, row)) for row in rows) for name, rows in tables})


def problems_of(**tables):
    with pytest.raises(InputError) as caught:
        plant_of(**tables)
    return caught.value.problems


def places(problems):
    return [(problem.file, problem.row, problem.column) for problem in problems]


def load(path):
    return build_plant(read_path(path))


def write_folder(folder, **tables):
    folder.mkdir(exist_ok=True)
    for file in files_of(**tables):
        (folder / file.name).write_bytes(file.data)
    return folder


def plan(plant, method="edd", objective=None, time_limit=0.2, **options):
    result = solve_request(plant, Request(method, objective, time_limit, **options))
    assert isinstance(result, Planned), result.reason
    return result


def plan_until(plant, is_good_enough, method="auto", objective=None, seed=1):
    """Stops as soon as the goal values satisfy the test. The limit only keeps a failure from running for ever."""
    stop = threading.Event()
    request = Request(method, objective, time_limit=90, seed=seed)
    return solve_request(plant, request, stop, lambda values: stop.set() if is_good_enough(values) else None)


def timetable(result):
    """(order, step) to (machine, start, end), in minutes."""
    return {(p.order, p.step): (p.machine, p.start / 60, p.end / 60) for p in result.plan.placements}


def overtime(result):
    return [(booking.machine, booking.start / 60, booking.end / 60) for booking in result.plan.bookings]


def sample(name):
    return load(ROOT / "sample_data" / name)


def with_parameters(plant, method, objective=None, seed=1, **parameters):
    """With time enough to finish."""
    given = {name: str(value) for name, value in parameters.items()}
    return plan(plant, method, objective, 300, seed=seed, parameters=given)


def report(result, name):
    """A table of the method's report, as a dict per row."""
    (table,) = (table for table in result.tables if table.name == name)
    return [dict(zip(table.columns, row, strict=True)) for row in table.rows]


def queues(result):
    """Each machine's orders in turn."""
    machines = {}
    for placement in sorted(result.plan.placements, key=lambda placement: placement.start):
        machines.setdefault(placement.machine, []).append(placement.order)
    return machines
