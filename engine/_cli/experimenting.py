"""`shiftwright experiment`."""

import sys
from argparse import Namespace
from collections import Counter

from engine._cli import printing
from engine._cli.commands import INTERRUPTED, NO_PLAN, stop_on_interrupt
from engine._cli.files import make_room, plant_of, read_book, writing
from engine._experiments.design import METHOD, PLANT, Design, Factor, Subject, subject_of
from engine._experiments.experiment import Experiment
from engine._experiments.journal import Journal
from engine._experiments.presets import PRESETS
from engine._methods.parameters import MethodError
from engine._solving import DEFAULT_TIME_LIMIT, check_workers, kernel_for
from engine._tables.export import csv_bytes

DEFAULT_SEEDS = 3


def experiment(options: Namespace) -> int:
    from engine._experiments.analysis import anova_table, effects_table, runs_table  # pandas is slow to import.

    design = _design(options)
    parts = [] if options.cluster else kernel_for((run.plant, run.request) for run in design.runs)
    check_workers(options.workers)
    make_room(options.out)
    journal = Journal(options.out) if options.out else Journal.in_cache(design)
    with writing(journal.path.parent):
        if options.afresh and design.runs:
            journal.clear()
        running = Experiment(design, journal)
        if running.finished:
            print(f"Resuming: {running.progress} are in {journal.path}", file=sys.stderr)
        with stop_on_interrupt(parts) as running.stop:
            running.run(options.workers, options.cluster or "", lambda: _show_progress(running))
    tables = [effects_table(running, options.response), anova_table(running, options.response)]
    print(f"{running.progress} for {design.objective_name}.", *_remarks(running), sep="\n")
    print(printing.effects(tables[0]), printing.report_table(tables[1]), sep="\n")
    if options.out:
        with writing(options.out):
            for table in (runs_table(running), *tables):
                (options.out / f"{table.name}.csv").write_bytes(csv_bytes((table.columns, table.rows), False))
    print(f"\nWritten to {options.out}" if options.out else "\nAdd --out DIR to write the runs as CSV.")
    if running.stop.is_set() and len(running.finished) < len(design.runs):
        print("Stopped. The same command goes on from here.")
        return INTERRUPTED
    return NO_PLAN if running.failure or not any(found.figures for _, found in running.finished) else 0


def _design(options: Namespace) -> Design:
    preset, fixed = PRESETS.get(options.preset), dict(options.param)
    given = [Factor(name, tuple(level.strip() for level in levels.split(","))) for name, levels in options.factor]
    own = [factor for factor in given if factor.name != METHOD]
    if any(factor.name == PLANT for factor in own):
        raise MethodError("To vary the plant, name several: shiftwright experiment PLANT PLANT")
    overridden = {*fixed, *(factor.name for factor in own)}
    methods = [name.strip() for name in options.methods.split(",")] if options.methods else []
    methods += (name for factor in given if factor.name == METHOD for name in factor.levels)
    seeds = options.seeds if options.seeds is not None else preset.seeds if preset else DEFAULT_SEEDS
    usual_limit = preset.time_limit if preset else DEFAULT_TIME_LIMIT
    return Design(
        _subjects(options),
        methods or [preset.method if preset else "auto"],
        [*(factor for factor in (preset.factors if preset else ()) if factor.name not in overridden), *own],
        fixed,
        range(options.seed, options.seed + seeds),
        options.objective,
        usual_limit if options.time_limit is None else options.time_limit,
    )


def _subjects(options: Namespace) -> dict[str, Subject]:
    """By name, or by path where names repeat."""
    books = {path: read_book(options, path) for path in (options.plant, *options.more_plants)}
    names = Counter(book.name for book in books.values())
    return {
        book.name if names[book.name] == 1 else str(path): subject_of(book, plant_of(book))
        for path, book in books.items()
    }


def _show_progress(running: Experiment) -> None:
    print(running.progress, end="\r" if sys.stderr.isatty() else "\n", file=sys.stderr, flush=True)


def _remarks(running: Experiment) -> list[str]:
    return [*filter(None, [running.failure]), *running.remarks]
