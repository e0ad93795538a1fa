"""The tessera command, which is a C program."""
import os
import signal
import sys
from typing import NoReturn

from ._native import command_path


def main() -> NoReturn:
    # Python ignores these, and the programs that the command runs would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(command_path(), ["tessera", *sys.argv[1:]])


if __name__ == "__main__":
    main()
