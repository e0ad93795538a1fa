"""What the run of a suite prints, and whether it is a success."""

import sys
from collections import Counter
from pathlib import Path
from typing import Container, Iterable, Mapping, Protocol, TypeVar

from drivers import SetupError


class Outcome(Protocol):
    """How one test ended. The statuses are the suite's own, but every suite has "crash" and "timeout"."""

    @property
    def status(self) -> str: ...

    @property
    def passed(self) -> bool: ...

    @property
    def details(self) -> list[str]:
        """The command that repeats the test, and what the test said."""


Run = Mapping[str, Outcome]
SomeOutcome = TypeVar("SomeOutcome", bound=Outcome)


def read_known_failures(file: Path, listed: Container[str]) -> dict[str, str]:
    """Each line has the name of a test, " # " and the reason why it fails."""
    known = {}
    for line in file.read_text().splitlines():
        if line and not line.startswith("#"):
            name, _, known[name] = line.partition(" # ")
            if name not in listed or not known[name]:
                raise SetupError(f"{file.name}: this line needs a listed test and a reason: {line}")
    return known


def collect(outcomes: Iterable[tuple[str, SomeOutcome]], count: int) -> dict[str, SomeOutcome]:
    """Gather the outcomes as they come, and show the progress."""
    run = {}
    failed, live = 0, sys.stdout.isatty()
    for name, outcome in outcomes:
        run[name] = outcome
        failed += not outcome.passed
        if live or len(run) % 500 == 0:
            print(f"  {len(run)}/{count} run, {failed} not passing", end="\r" if live else "\n", flush=True)
    if live:
        print()
    return run


def side_by_side(runs: Mapping[str, Run]) -> None:
    """List every test that does not pass on all of the drivers."""
    print("".join(f"{driver:13}" for driver in runs) + "test")
    for name in next(iter(runs.values())):
        if not all(run[name].passed for run in runs.values()):
            print("".join(f"{run[name].status:12} " for run in runs.values()) + name)
    print("".join(f"{sum(each.passed for each in run.values()):<13}" for run in runs.values()) + "pass in all")


def judge(suite: str, run: Run, known: Container[str], verbose: bool) -> bool:
    """A known failure must fail, without crashing or hanging. Every other test must pass."""
    accepted: Counter[str] = Counter()
    expected = wrong = 0
    for name, outcome in run.items():
        if outcome.passed and name not in known:
            accepted[outcome.status] += 1
        elif name in known and not outcome.passed and outcome.status not in ("crash", "timeout"):
            expected += 1
        else:
            wrong += 1
            print(f"{'unexpected ' if outcome.passed else ''}{outcome.status}: {name}")
            if verbose and not outcome.passed:
                print("".join(f"    {line}\n" for line in outcome.details), end="")
    if expected:
        print(f"{expected} known failures")
    passed = accepted.pop("pass", 0)
    others = "".join(f"{count} {status}, " for status, count in sorted(accepted.items()))
    print(f"{suite}: {passed} passed, {others}{wrong} failed")
    return not wrong
