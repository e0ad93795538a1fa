"""What a piglit run prints."""

import subprocess
import sys
from pathlib import Path

from suite import Outcome, Run


def side_by_side(runs: dict[str, Run]) -> None:
    """List every test that does not pass on all of the drivers."""
    print("".join(f"{driver:10}" for driver in runs) + "test")
    for name in next(iter(runs.values())):
        if not all(run[name].passed for run in runs.values()):
            print("".join(f"{run[name].status:10}" for run in runs.values()) + name)
    print("".join(f"{sum(each.passed for each in run.values()):<10}" for run in runs.values()) + "pass in all")


def write_html(results: list[Path], folder: Path) -> Path:
    subprocess.run([sys.executable, "/usr/bin/piglit", "summary", "html", "--overwrite", "--exclude-details=pass",
                    folder, *results], check=True)
    return folder / "index.html"


def print_details(outcome: Outcome) -> None:
    result = outcome.result
    print(f"    $ {result.command}")
    for name, status in result.subtests.items():
        if str(status) not in ("pass", "skip"):
            print(f"    subtest {status}: {name}")
    for line in result.out.splitlines()[:15] + result.err.splitlines()[:15]:
        print(f"    {line[:200]}")


def judge(run: Run, known: dict[str, str], verbose: bool) -> bool:
    """A skip is a failure. A known failure must fail, without crashing or hanging."""
    passed = expected = wrong = 0
    for name, outcome in run.items():
        if outcome.passed and name not in known:
            passed += 1
        elif name in known and outcome.status not in ("pass", "crash", "timeout"):
            expected += 1
        else:
            wrong += 1
            print(f"{'unexpected pass' if outcome.passed else outcome.status}: {name}")
            if verbose and not outcome.passed:
                print_details(outcome)
    if expected:
        print(f"{expected} known failures")
    print(f"piglit: {passed} passed, {wrong} failed")
    return not wrong
