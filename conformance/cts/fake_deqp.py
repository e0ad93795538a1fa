#!/usr/bin/python3
"""Stands in for a program of dEQP, for the runner's own test. The last part of a case's name says how it ends."""

import ctypes
import os
import signal
import sys
import time
from pathlib import Path
from typing import TextIO


def driver_name(case: str) -> str:
    if "FAKE_DRIVER" in os.environ:
        return os.environ["FAKE_DRIVER"]
    if hasattr(ctypes.CDLL(None), "tessera_version"):
        return "Tessera"
    return "llvmpipe" if case.endswith(".renderer") else "Mesa Project"


def run_case(case: str, log: TextIO) -> str:
    ending = case.rpartition(".")[2]
    print(f"\nTest case '{case}'..", flush=True)
    log.write(f"#beginTestCaseResult {case}\n<Text>{driver_name(case) if '.info.' in case else 'a &lt; b'}</Text>\n")
    log.flush()
    if ending == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if ending == "exit":
        sys.exit(0)
    if ending == "hang":
        time.sleep(3600)
    result = ending if ending[0].isupper() else "Pass"
    log.write(f'<Result StatusCode="{result}">{result}</Result>\n\n#endTestCaseResult\n')
    log.flush()
    return ending


def main() -> None:
    options = dict(argument.split("=") for argument in sys.argv[1:])
    endings = []
    with open(options["--deqp-log-filename"], "w") as log:
        for case in Path(options["--deqp-caselist-file"]).read_text().split():
            if not case.endswith(".absent"):
                endings.append(run_case(case, log))
            if "ResourceError" in endings:
                break
    print("\nDONE!", flush=True)
    if "crash_at_exit" in endings:
        os.kill(os.getpid(), signal.SIGKILL)
    sys.exit("Fail" in endings)


if __name__ == "__main__":
    main()
