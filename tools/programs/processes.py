"""Starting a program so that it reaches no network and leaves no process behind."""

import contextlib
import os
import signal
import subprocess
from pathlib import Path
from typing import IO, Iterator


def without_network(command: list[str]) -> list[str]:
    return ["unshare", "--net", *(["--map-current-user"] if os.geteuid() else []), *command]


def signal_group(process: subprocess.Popen[bytes], number: signal.Signals) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, number)


@contextlib.contextmanager
def running(command: list[str], environment: dict[str, str], log: IO[bytes], capture: bool,
            folder: Path | None = None) -> Iterator[subprocess.Popen[bytes]]:
    """A process in a group of its own, which ends with the block together with all that it started.

    A variable whose value is empty is left unset.
    """
    environment = {name: value for name, value in {**os.environ, **environment}.items() if value}
    with subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, stderr=log,
                          stdout=subprocess.PIPE if capture else log, cwd=folder, start_new_session=True) as process:
        try:
            yield process
        finally:
            signal_group(process, signal.SIGKILL)
