"""The driver and the command that the package holds."""
from __future__ import annotations

import ctypes
import functools
import os
import subprocess
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parent / "native"
DRIVER = ROOT / "lib" / "libtessera.so"
LIBRARIES = ROOT / "lib" / "tessera"


class Error(RuntimeError):
    """Tessera cannot be used in this process. The message says what to do."""


def command_path() -> Path:
    """The program behind the tessera command."""
    return ROOT / "bin" / "tessera"


def ask_command(*arguments: str, environment: Mapping[str, str]) -> list[str]:
    """Gives the lines that the command prints."""
    try:
        result = subprocess.run([command_path(), *arguments], env=environment, stdin=subprocess.DEVNULL,
                                capture_output=True)
    except OSError as error:
        raise Error(f"{error}. Install Tessera again, with pip.") from error
    if result.returncode != 0:
        raise Error(os.fsdecode(result.stderr).strip() or f"'tessera {arguments[0]}' ended with {result.returncode}")
    return os.fsdecode(result.stdout).split("\n")[:-1]


def load(path: Path) -> ctypes.CDLL:
    try:
        return ctypes.CDLL(str(path))
    except OSError as error:
        raise Error(f"{error}. Install a build of Tessera for this system.") from error


def is_preloaded() -> bool:
    """Whether some copy of Tessera stands in front of every GL library, as under "tessera run"."""
    program = ctypes.CDLL(None)
    return hasattr(program, "tessera_version") and "libtessera.so" in os.environ.get("LD_PRELOAD", "")


@functools.lru_cache(maxsize=None)
def driver() -> ctypes.CDLL:
    """A process has one driver, so a copy that is loaded already comes before the package's."""
    try:
        return ctypes.CDLL(DRIVER.name, os.RTLD_NOLOAD)
    except OSError:
        return load(DRIVER)


def loaded_files() -> list[Path]:
    try:
        lines = os.fsdecode(Path("/proc/self/maps").read_bytes()).splitlines()
    except OSError:
        return []
    names = (line[line.index("/"):].removesuffix(" (deleted)") for line in lines if "/" in line)
    return [Path(name) for name in dict.fromkeys(names)]
