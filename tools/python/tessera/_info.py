"""tessera.info()"""
from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path

from ._activation import is_active
from ._native import DRIVER, ask_command, loaded_files


@dataclass(frozen=True)
class Info:
    version: str
    library: Path
    active: bool  # whether this process draws with Tessera
    renderer: str  # GL_RENDERER
    executor: str
    threads: int
    pixel_map: str
    gl_version: str
    glsl_version: str
    es_version: str
    extensions: frozenset[str] = field(repr=False)  # of OpenGL, OpenGL ES, EGL and GLX together


def info() -> Info:
    """Describes the driver under the present environment, and raises Error if it cannot draw a test frame.

    It asks in a child process, so it leaves the current context alone, and the driver's settings can still be changed.
    """
    lines = ask_command("info", environment={**os.environ, "DISPLAY": ""})
    facts = {label: value.strip() for label, _, value in (line.partition(":") for line in lines)}
    return Info(
        version=facts["version"],
        library=next((path for path in loaded_files() if path.name == DRIVER.name), DRIVER),
        active=is_active(),
        renderer=facts["renderer"],
        executor=facts["executor"],
        threads=int(facts["threads"]),
        pixel_map=facts["pixel map"],
        gl_version=facts["OpenGL"],
        glsl_version=facts["GLSL"],
        es_version=facts["OpenGL ES"],
        extensions=frozenset(name for line in lines if line.startswith(" ") for name in line.split()),
    )
