"""The `shiftwright` command: its arguments, and how errors become exit statuses."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from engine._cli import commands
from engine._methods import METHODS
from engine._methods.base import MethodError
from engine._model.objectives import OBJECTIVES
from engine._solving import DEFAULT_TIME_LIMIT
from engine._tables.problems import InputError

_PLANT_HELP = "a folder of CSV files, a zip of them, an Excel workbook, or a .txt or .fjs job-shop file"


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A Thai name must not crash a Western console.
    options = _parser().parse_args(arguments)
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
    parser.set_defaults(run=commands.dashboard)
    subparsers = parser.add_subparsers(title="commands")

    def command(name: str, description: str) -> argparse.ArgumentParser:
        subparser = subparsers.add_parser(name, help=description, description=description, allow_abbrev=False)
        subparser.add_argument("plant", type=Path, metavar="PLANT", help=_PLANT_HELP)
        subparser.set_defaults(run=getattr(commands, name))
        return subparser

    solve = command("solve", "Plan a plant. Ctrl+C stops early and keeps the best plan so far.")
    solve.add_argument("--method", default="auto", metavar="NAME", help=f"{', '.join(METHODS)} (default: auto)")
    _add_run_options(solve, out_help="write the result folder here")
    check = command("check", "Check a plant's tables, and a result folder against them.")
    check.add_argument("result", type=Path, nargs="?", metavar="RESULT", help="a result folder")
    compare = command("compare", "Plan a plant with several methods, one after another.")
    compare.add_argument("--methods", default="edd-sequence,edd,auto", metavar="NAMES", help="default: %(default)s")
    _add_run_options(compare, out_help="write a result folder per method here")
    return parser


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
        help="a method's parameter, such as scheme=active for a dispatching rule",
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
