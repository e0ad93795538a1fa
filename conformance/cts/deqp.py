"""Running cases in dEQP's programs, many to a process, and reading their logs."""

import html
import os
import queue
import re
import select
import shlex
import shutil
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

from drivers import Driver, SetupError
from must_pass import CaseList, surface_options

BATCH_SIZE = 250

# The results that Khronos accepts, and what they are called here. Any other is a failure.
ACCEPTED = {"Pass": "pass", "NotSupported": "unsupported", "QualityWarning": "warned", "CompatibilityWarning": "warned"}

CASE_LOG = re.compile(r"^#beginTestCaseResult (\S+)$.*?(?:^#endTestCaseResult$|\Z)", re.MULTILINE | re.DOTALL)
RESULT = re.compile(r'<Result StatusCode="(\w+)"')
MESSAGE = re.compile(r"<(?:Text|InfoLog|Result [^>]*)>([^<]*)<")


@dataclass(frozen=True)
class Outcome:
    status: str
    details: list[str] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return self.status in ACCEPTED.values()


@dataclass(frozen=True)
class Session:
    """What one process did."""
    logs: dict[str, str]  # of each case that it began, in order
    output: str
    accident: str | None  # "crash" or "timeout", if it ended so


def messages(log: str) -> list[str]:
    return [line for text in MESSAGE.findall(log) for line in html.unescape(text).splitlines()]


def watch(process: subprocess.Popen[bytes], timeout: int) -> tuple[bytes, str | None]:
    """Wait for the process, but end it if one case takes too long. Gives the last case's output, and any accident."""
    assert process.stdout
    output = b""
    deadline = time.monotonic() + timeout
    while (left := deadline - time.monotonic()) > 0 and select.select([process.stdout], [], [], left)[0]:
        more = os.read(process.stdout.fileno(), 1 << 16)
        if not more:
            # The status is 1 when a case has failed.
            return output, None if process.wait() in (0, 1) and b"\nDONE!" in output else "crash"
        _, next_case, rest = more.rpartition(b"Test case '")
        output = next_case + rest if next_case else (output + more)[-(1 << 16):]
        if next_case:
            deadline = time.monotonic() + timeout
    process.kill()
    return output, "timeout"


@dataclass(frozen=True)
class Runner:
    driver: Driver
    folder: Path  # for the logs of the cases that fail
    timeout: int
    full_logs: bool

    def run_process(self, program: Path, cases: list[str], display: str) -> Session:
        if not program.exists():
            raise SetupError(f"{program} has not been built")
        with tempfile.TemporaryDirectory() as scratch:
            case_file, log = Path(scratch, "cases"), Path(scratch, "log.qpa")
            case_file.write_text("".join(f"{name}\n" for name in cases))
            log.touch()
            command = [str(program), *surface_options(program), f"--deqp-caselist-file={case_file}",
                       f"--deqp-log-filename={log}", f"--deqp-archive-dir={program.parent}"]
            if not self.full_logs:
                command += ["--deqp-log-images=disable", "--deqp-log-shader-sources=disable"]
            with subprocess.Popen(command, cwd=scratch, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                  env={**os.environ, **self.driver.environment, "DISPLAY": display}) as process:
                output, accident = watch(process, self.timeout)
            logs = {match[1]: match[0] for match in CASE_LOG.finditer(log.read_text(errors="replace"))}
        return Session(logs, output.decode(errors="replace"), accident)

    def prove_driver(self, case_list: CaseList, display: str) -> str:
        """Have the suite's own program say which driver it has, and insist on the right answer."""
        case = case_list.identifying_case
        session = self.run_process(case_list.program, [case], display)
        expected = self.driver.renderer if case.endswith(".renderer") else self.driver.egl_vendor
        said = messages(session.logs.get(case, ""))
        if not said or not said[0].startswith(expected):
            raise SetupError("\n".join([f"in {case} the driver is not {expected}:", *said, session.output]))
        return said[0]

    def failure(self, status: str, program: Path, case: str, session: Session) -> Outcome:
        log = session.logs.get(case, "")
        (self.folder / f"{case}.qpa").write_text(f"#beginSession\n{log}\n#endSession\n")
        said = messages(log) + (session.output.splitlines() if status in ("crash", "timeout") else [])
        command = shlex.join([str(program), *surface_options(program), f"--deqp-archive-dir={program.parent}", "-n",
                              case])
        return Outcome(status, [f"$ {command}", *(line[:200] for line in said[-15:])])

    def read_outcomes(self, program: Path, cases: list[str], session: Session) -> dict[str, Outcome]:
        """Settles at least one of the cases."""
        if not session.logs and not session.accident:
            return dict.fromkeys(cases, Outcome("missing", [f"{program} has no such case"]))
        statuses = {}
        for case, log in session.logs.items():
            result = RESULT.search(log)
            statuses[case] = ACCEPTED.get(result[1], "fail") if result else "crash"
        # An accident between cases, or on the way out, is laid to the nearest case so that it is never lost.
        if session.accident:
            statuses[next(reversed(statuses), cases[0])] = session.accident
        return {case: Outcome(status) if Outcome(status).passed else self.failure(status, program, case, session)
                for case, status in statuses.items()}

    def run_batch(self, program: Path, cases: list[str], display: str) -> dict[str, Outcome]:
        """Start the program again whenever it ends early, with the cases that are left."""
        outcomes: dict[str, Outcome] = {}
        while left := [case for case in cases if case not in outcomes]:
            outcomes |= self.read_outcomes(program, left, self.run_process(program, left, display))
        return outcomes

    def run_lists(self, lists: list[CaseList], displays: list[str]) -> Iterator[tuple[str, Outcome]]:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True)
        free_displays: queue.SimpleQueue[str] = queue.SimpleQueue()
        for display in displays:
            free_displays.put(display)

        def run_on_free_display(batch: tuple[Path, list[str]]) -> dict[str, Outcome]:
            display = free_displays.get()
            try:
                return self.run_batch(*batch, display)
            finally:
                free_displays.put(display)

        batches = [(each.program, each.cases[start:start + BATCH_SIZE])
                   for each in lists for start in range(0, len(each.cases), BATCH_SIZE)]
        with ThreadPoolExecutor(len(displays)) as pool:
            for outcomes in pool.map(run_on_free_display, batches):
                yield from outcomes.items()
