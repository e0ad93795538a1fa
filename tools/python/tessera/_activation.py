"""Putting Tessera in the place of the GL libraries, in a process that is running already."""
from __future__ import annotations

import ctypes
import ctypes.util
import os
import re
import threading
from typing import Any

from . import _headless
from ._native import LIBRARIES, Error, ask_command, driver, is_preloaded, load, loaded_files

GL_LIBRARY = re.compile(r"lib(GL|GLX|OpenGL|EGL|GLESv1_CM|GLESv2|OSMesa)\.so(\.[0-9.]+)?")

_lock = threading.Lock()
_activated = False


def is_active() -> bool:
    """Whether this process draws with Tessera, by activate() or by a preload."""
    return _activated or is_preloaded()


def activate(*, headless: bool | None = None) -> None:
    """Makes this process and its children draw with Tessera. It cannot be undone, and may be called again.

    When `headless`, the libraries that would open a window are told to use EGL. That is the default where there is no
    display. Raises Error, having changed nothing, if it is too late.
    """
    global _activated
    if headless is None:
        headless = os.environ.get("TESSERA_PYTHON") == "headless" or not _headless.has_display()
        inherited = os.environ.get("TESSERA_PYTHON") == "headless"
    else:
        inherited = headless
    with _lock:
        needs_loading = not is_active()
        if needs_loading:
            _refuse_other_gl()
        if headless:
            _headless.refuse_if_late()
        if needs_loading:
            variables = ask_command("env", "--format=github", environment=os.environ)
            _take_sonames()
            _redirect_paths()
            os.environ.update((name, value) for name, _, value in (line.partition("=") for line in variables))
        if not _activated:
            _redirect_find_library()
        if headless:
            _headless.prepare()
        os.environ["TESSERA_PYTHON"] = "headless" if inherited else "1"
        _activated = True


def _refuse_other_gl() -> None:
    """A library without a version is some program's own, such as ANGLE, and can stay beside the driver."""
    for path in loaded_files():
        match = GL_LIBRARY.fullmatch(path.name)
        if match and match[2] and LIBRARIES not in path.parents:
            raise Error(f"another OpenGL library is in use already: {path}. Call tessera.activate() before the import "
                        "that loads it (in a notebook, restart the kernel first), or start Python with "
                        "'tessera run -- python'.")


def _take_sonames() -> None:
    """The loader answers a name with a loaded library of that soname, before it searches any folder."""
    driver()
    for path in sorted(LIBRARIES.iterdir()):
        if GL_LIBRARY.fullmatch(path.name):
            load(path)


def _redirect_paths() -> None:
    """A path gets past the sonames, so ctypes opens one with the driver's dlopen(), as it would under a preload."""
    usual = getattr(ctypes, "_dlopen")
    dlopen = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_char_p, ctypes.c_int)(("dlopen", driver()))

    def open_library(name: Any, mode: int = os.RTLD_LOCAL) -> Any:
        if name and GL_LIBRARY.fullmatch(os.path.basename(os.fsdecode(name))):
            return dlopen(os.fsencode(name), mode | os.RTLD_NOW) or usual(name, mode)
        return usual(name, mode)

    setattr(ctypes, "_dlopen", open_library)


def _redirect_find_library() -> None:
    """It would find nothing where no GL is installed, and in a conda environment the path of that one's own."""
    usual = ctypes.util.find_library
    sonames = {match[1]: match[0] for match in map(GL_LIBRARY.fullmatch, os.listdir(LIBRARIES)) if match and match[2]}

    def find_library(name: str) -> str | None:
        return sonames.get(name) or usual(name)

    ctypes.util.find_library = find_library
