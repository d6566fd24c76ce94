"""The `shiftwright` command: its arguments, and how errors become exit statuses."""

import argparse
import atexit
import gc
import sys
from collections.abc import Callable, Sequence
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from engine._analysis.variants import FIXED_ON
from engine._cli import commands, replanning
from engine._cli.experimenting import DEFAULT_SEEDS, experiment
from engine._cli.streams import forgiving_streams
from engine._experiments.measuring import FIRST_GOAL, RESPONSES
from engine._experiments.presets import PRESETS
from engine._garbage import collect_seldom
from engine._language import LANGUAGES, language, speaking
from engine._methods import METHODS
from engine._methods.parameters import MethodError
from engine._model.objectives import OBJECTIVES
from engine._solving import DEFAULT_TIME_LIMIT
from engine._tables.mapping import ANSWERS
from engine._tables.problems import InputError
from engine._tables.schema import SETTING_ROWS

_PLANT_HELP = "a folder of CSV files, a zip of them, an Excel workbook, a single table, or a .txt or .fjs job-shop file"
_LANGUAGE_HELP = "of messages about the input, and of the dashboard (default: en)"


@forgiving_streams()
def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if arguments is None and options.run is not commands.dashboard:
        collect_seldom()
        atexit.register(gc.freeze)  # A last search among numba's objects would hold up the exit.
    with speaking(options.language or language()):
        try:
            status: int = options.run(options)
        except (InputError, MethodError) as error:
            print(error, file=sys.stderr)
            return commands.BAD_INPUT
        except KeyboardInterrupt:
            return commands.INTERRUPTED
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "shiftwright", description="Production scheduling. With no command, opens the dashboard.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=_version())
    parser.add_argument("--language", choices=LANGUAGES, help=_LANGUAGE_HELP)
    parser.set_defaults(run=commands.dashboard)
    subparsers = parser.add_subparsers(title="commands")

    def command(run: Callable[[argparse.Namespace], int], description: str) -> argparse.ArgumentParser:
        subparser = subparsers.add_parser(run.__name__, help=description, description=description, allow_abbrev=False)
        subparser.add_argument("plant", type=Path, metavar="PLANT", help=_PLANT_HELP)
        _add_reading_options(subparser)
        subparser.set_defaults(run=run)
        return subparser

    solve = command(commands.solve, "Plan a plant. Ctrl+C stops early and keeps the best plan so far.")
    solve.add_argument("--method", default="auto", metavar="NAME", help=f"{', '.join(METHODS)} (default: auto)")
    _add_run_options(solve, out_help="write the result folder here")
    check = command(commands.check, "Check a plant's tables, and a result folder against them.")
    check.add_argument("result", type=Path, nargs="?", metavar="RESULT", help="a result folder")
    replan = command(replanning.replan, "Plan again from the present time. The past stays as it is.")
    replanning.add_replanning_options(replan)
    _add_run_options(replan, out_help="write the new result folder here; it may be RESULT")
    report = command(replanning.report, "Write the workbook and the HTML report for the shop floor.")
    report.add_argument("result", type=Path, metavar="RESULT", help="a result folder")
    report.add_argument("--out", type=Path, metavar="DIR", help="default: RESULT")
    compare = command(commands.compare, "Plan a plant with several methods, one after another.")
    compare.add_argument(
        "--methods",
        default="edd-sequence,edd,auto",
        metavar="NAMES",
        help="or all that suit the plant (default: %(default)s)",
    )
    _add_run_options(compare, out_help="write a result folder per method here")
    variants = command(commands.variants, "Plan with fixed or alternative machines, and with and without maintenance.")
    variants.add_argument("--method", default="auto", metavar="NAME", help="default: auto")
    variants.add_argument("--fixed-on", default=FIXED_ON.default, choices=FIXED_ON.choices, help=FIXED_ON.help)
    _add_run_options(variants, out_help="write a result folder per variant here")
    _add_experiment_options(command(experiment, "Run every combination of levels with several seeds. It resumes."))
    listing = subparsers.add_parser("methods", help="List the methods and their parameters.")
    listing.set_defaults(run=commands.methods)
    return parser


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the plant")
    group.add_argument("--mapping", type=Path, metavar="FILE", help="a column mapping, saved on the Data screen")
    for name in ANSWERS:
        setting = SETTING_ROWS.by_name[name]
        group.add_argument(f"--{name.replace('_', '-')}", choices=setting.choices, help=setting.help)
    # With a default, it would undo a --language before the command.
    group.add_argument("--language", choices=LANGUAGES, default=argparse.SUPPRESS, help=_LANGUAGE_HELP)


def _add_experiment_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("more_plants", type=Path, nargs="*", metavar="PLANT", help="further plants, as a factor")
    parser.add_argument("--preset", choices=PRESETS, help="a study's method, factors, seeds and time limit")
    parser.add_argument("--methods", "--method", metavar="NAMES", help="one, or several as a factor (default: auto)")
    parser.add_argument(
        "--factor",
        type=_parameter,
        action="append",
        default=[],
        metavar="NAME=LEVELS",
        help="a parameter to vary, such as iterations=10,50,90 or frogs/generations=25/100,50/50",
    )
    parser.add_argument("--seeds", type=int, metavar="N", help=f"how many, from --seed on (default: {DEFAULT_SEEDS})")
    parser.add_argument(
        "--response", default=FIRST_GOAL, choices=RESPONSES, metavar="NAME", help=f"to analyse: {', '.join(RESPONSES)}"
    )
    parser.add_argument("--cluster", metavar="ADDRESS", help="a Dask scheduler to make the runs")
    parser.add_argument("--afresh", action="store_true", help="forget the runs made before")
    _add_run_options(parser, out_help="keep the journal, and write runs.csv, effects.csv and anova.csv here")
    parser.set_defaults(time_limit=None)


def _add_run_options(parser: argparse.ArgumentParser, out_help: str) -> None:
    parser.add_argument("--objective", metavar="NAME", help=f"{', '.join(OBJECTIVES)} (default: the plant's)")
    parser.add_argument(
        "--time-limit", type=float, default=DEFAULT_TIME_LIMIT, metavar="SECONDS", help="per method (default: 10)"
    )
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="default: 1")
    parser.add_argument("--workers", type=int, metavar="N", help="default: all cores")
    parser.add_argument(
        "--param",
        type=_parameter,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a method's parameter, such as scheme=active; `shiftwright methods` lists them",
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help=out_help)


def _parameter(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("write it as NAME=VALUE, such as scheme=active")
    return name, value


def _version() -> str:
    try:
        return f"shiftwright {version('shiftwright')}"
    except PackageNotFoundError:
        return "shiftwright (not installed)"
