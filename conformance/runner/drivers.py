"""The drivers under test, and the X servers that they draw on."""

import contextlib
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator


class SetupError(Exception):
    """Something keeps the tests from being run at all."""


@dataclass(frozen=True)
class Driver:
    name: str
    renderer: str  # how its GL_RENDERER starts
    egl_vendor: str  # how its EGL_VENDOR starts
    environment: dict[str, str]


MESA = Driver("mesa", "llvmpipe", "Mesa", {"LD_PRELOAD": "", "LIBGL_ALWAYS_SOFTWARE": "1"})


def tessera(build: Path, preload: str) -> Driver:
    library = build / "libtessera.so"
    if not library.exists():
        raise SetupError(f"{library} does not exist; build it first")
    # LD_PRELOAD splits at spaces, so the folder goes into the search path instead. Without a driver path Mesa
    # cannot load, and a test that reaches it fails.
    return Driver("tessera", "Tessera", "Tessera", {
        "LD_PRELOAD": f"{preload} {library.name}".strip(),
        "LD_LIBRARY_PATH": str(build),
        "LIBGL_DRIVERS_PATH": "/nonexistent",
    })


def prove_renderer(driver: Driver, display: str) -> str:
    """Ask through waffle, as the tests do, and insist on the right answer."""
    for platform in ("glx", "x11_egl"):
        answer = subprocess.run(["wflinfo", "--platform", platform, "--api", "gl"], capture_output=True, text=True,
                                env={**os.environ, **driver.environment, "DISPLAY": display}, timeout=60)
        found = re.search(r"renderer string: (.*)", answer.stdout)
        if not found or not found[1].startswith(driver.renderer):
            raise SetupError(f"on {platform} the renderer is not {driver.renderer}:\n{answer.stdout}{answer.stderr}")
        renderer = found[1]
    return renderer


@contextlib.contextmanager
def xvfb() -> Iterator[str]:
    # Without -noreset the server starts over whenever its last client leaves, and refuses the next one.
    command = ["Xvfb", "-noreset", "-nolisten", "tcp", "-displayfd", "1", "-screen", "0", "1280x1024x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            if not number:
                raise SetupError("Xvfb did not start")
            yield f":{number}"
        finally:
            server.terminate()


@contextlib.contextmanager
def displays(count: int) -> Iterator[list[str]]:
    """One server for each job, so that the windows of two tests never cover each other."""
    with contextlib.ExitStack() as stack:
        yield [stack.enter_context(xvfb()) for _ in range(count)]
