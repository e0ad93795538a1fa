"""The command line that the runners of piglit and of Khronos's tests share."""

import argparse
import os
import re
import sys
from pathlib import Path
from typing import Callable

import drivers
from drivers import Driver, SetupError
from verdict import Run

ROOT = Path(__file__).resolve().parents[2]


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def add_running(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-b", "--build", type=Path, default=ROOT / "build", help="Tessera's build folder")
    parser.add_argument("-j", "--jobs", type=positive, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--timeout", type=positive, default=120, metavar="SECONDS", help="for each test")


def add_common(parser: argparse.ArgumentParser, lists: list[str]) -> None:
    parser.add_argument("filter", nargs="*", help="run only tests whose name matches one of these regular expressions")
    parser.add_argument("-l", "--list", action="append", choices=lists, help="a list to run (default: all)")
    parser.add_argument("-d", "--driver", choices=["tessera", "mesa", "both"], default="tessera")
    parser.add_argument("-v", "--verbose", action="store_true", help="print the command and output of each failure")
    parser.add_argument("--every", type=positive, default=1, metavar="N", help="run a fixed sample: every Nth test")
    parser.add_argument("--failed", action="store_true", help="run only the tests that failed in the last run")
    parser.add_argument("--preload", default="", metavar="LIBRARIES", help="to load first, such as a sanitizer's")
    add_running(parser)


def choose_drivers(arguments: argparse.Namespace) -> list[Driver]:
    """The first is the one that is judged."""
    chosen = [] if arguments.driver == "mesa" else [drivers.tessera(arguments.build.resolve(), arguments.preload)]
    return chosen if arguments.driver == "tessera" else [*chosen, drivers.MESA]


def choose_tests(names: list[str], arguments: argparse.Namespace, output: Path) -> list[str]:
    if arguments.filter:
        pattern = re.compile("|".join(arguments.filter), re.IGNORECASE)
        names = [name for name in names if pattern.search(name)]
    if arguments.failed:
        failed = set((output / "failed").read_text().splitlines())
        names = [name for name in names if name in failed]
    if not names:
        raise SetupError("no test matches")
    return names[::arguments.every]


def remember_failures(run: Run, output: Path) -> None:
    """For the next run with --failed."""
    (output / "failed").write_text("".join(f"{name}\n" for name, outcome in run.items() if not outcome.passed))


def exit_status(suite: str, run: Callable[[], bool]) -> int:
    try:
        return 0 if run() else 1
    except (SetupError, OSError, re.error) as error:
        print(f"{suite}: {error}", file=sys.stderr)
        return 2
