"""Running one job on one driver, and judging Tessera's result by Mesa's."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from drivers import Driver
from jobs import Job, command_line
from pictures import Picture, difference, read_png, write_png
from processes import running, without_network

TOLERANCE = 10  # 4% of full scale
FAILING_SHARE = 0.01
ANSWER = re.compile(r"^answer: (.*)", re.MULTILINE)
MISSING_CALL = re.compile(r"tessera: (\w+) is not implemented")


class JobError(Exception):
    """A run gave nothing that could be compared."""


@dataclass(frozen=True)
class Stage:
    """What all runs share."""
    display: str
    conda: Path | None
    output: Path
    runs: int
    timeout: float


@dataclass(frozen=True)
class Result:
    seconds: float  # from the start of the program to its last picture
    pictures: dict[str, Picture]
    log: str  # stdout and stderr


def surroundings(job: Job, driver: Driver, display: str, home: str) -> dict[str, str]:
    """The environment of a run, which keeps the user's settings, caches and desktop away from the program."""
    folders = {name: home for name in ("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR")}
    return {
        **folders, **driver.environment,
        "DISPLAY": display, "WAYLAND_DISPLAY": "", "XDG_SESSION_TYPE": "x11",
        "DBUS_SESSION_BUS_ADDRESS": "disabled:", "DBUS_SYSTEM_BUS_ADDRESS": "disabled:",
        "LC_ALL": "C.UTF-8", "PYTHONDONTWRITEBYTECODE": "1",
        # Debian's programs take their Python library from the first python3 on the path.
        "PATH": f"/usr/bin:{os.environ['PATH']}",
        **job.environment,
    }


def run_once(command: list[str], environment: dict[str, str], folder: Path, log_path: Path, timeout: float) -> float:
    """Runs the command in an empty folder. Returns the seconds that it took to write its last picture there."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    start = time.time()
    with log_path.open("wb") as log, running(without_network(command), environment, log, False, folder) as process:
        try:
            status = process.wait(timeout)
        except subprocess.TimeoutExpired:
            raise JobError(f"still running after {timeout} s; see {log_path}") from None
    if status:
        ending = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        raise JobError(f"{ending}; see {log_path}")
    written = [path.stat().st_mtime for path in folder.glob("*.png")]
    if not written:
        raise JobError(f"no picture; see {log_path}")
    return max(written) - start


def wrong_renderer(job: Job, driver: Driver, log: str) -> str:
    """What the program reports in place of the driver, or nothing."""
    reports = re.findall(job.renderer, log, re.MULTILINE) or ["no renderer"]
    return " and ".join(each for each in reports if driver.renderer not in each and driver.egl_vendor not in each)


def perform(job: Job, driver: Driver, stage: Stage, folder: Path) -> Result:
    log_path = folder.with_suffix(".log")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        command, environment = command_line(job, stage.conda), surroundings(job, driver, stage.display, home)
        seconds = min(run_once(command, environment, folder, log_path, stage.timeout) for _ in range(stage.runs))
    log = log_path.read_text(errors="replace")
    if wrong := wrong_renderer(job, driver, log):
        raise JobError(f"the program reports {wrong}; see {log_path}")
    try:
        return Result(seconds, {path.name: read_png(path) for path in sorted(folder.glob("*.png"))}, log)
    except ValueError as error:
        raise JobError(str(error)) from None


def judge(expected: Result, drawn: Result, folder: Path) -> tuple[float, list[str]]:
    """Saves the pictures side by side. Returns the largest share of pixels that differ, and what does not hold."""
    worst, faults = 0.0, []
    for name, picture in expected.pictures.items():
        if name not in drawn.pictures:
            faults.append(f"{name} is missing")
            continue
        share, marks = difference(picture, drawn.pictures[name], TOLERANCE)
        write_png(folder / name, [picture, drawn.pictures[name], marks])
        worst = max(worst, share)
        if picture.is_blank:
            faults.append(f"{name} is blank on Mesa")
        elif share > FAILING_SHARE:
            faults.append(f"{name} differs")
    if (answers := ANSWER.findall(drawn.log)) != (right := ANSWER.findall(expected.log)):
        faults.append(f"the answers are {answers}, not {right}")
    if calls := sorted(set(MISSING_CALL.findall(drawn.log))):
        faults.append(f"missing calls: {' '.join(calls)}")
    return worst, faults
