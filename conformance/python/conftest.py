"""Tests of the installed wheel, which tools/packaging/check runs. Activation is for good, so each has a process."""
import os
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Callable

import pytest

# What the scripts may call, to see who draws without any library's help.
SUPPORT = '''
import ctypes

def renderer(egl="libEGL.so.1", gl="libGL.so.1"):
    egl, gl = ctypes.CDLL(egl), ctypes.CDLL(gl)
    egl.eglGetPlatformDisplay.restype = egl.eglCreateContext.restype = ctypes.c_void_p
    gl.glGetString.restype = ctypes.c_char_p
    display = ctypes.c_void_p(egl.eglGetPlatformDisplay(0x31DD, None, None))
    assert egl.eglInitialize(display, None, None) and egl.eglBindAPI(0x30A2)
    assert egl.eglMakeCurrent(display, None, None, ctypes.c_void_p(egl.eglCreateContext(display, None, None, None)))
    return gl.glGetString(0x1F01).decode()

def other_drivers():
    return [line for line in open("/proc/self/maps") if any(part in line for part in ("libGLdispatch", "libLLVM"))]
'''


@pytest.fixture
def run(tmp_path: Path) -> Callable[..., str]:
    """Runs a command with no display and no variable of Tessera's, and gives all that it prints."""
    (tmp_path / "support.py").write_text(SUPPORT)

    def call(*command: str | Path, status: int = 0, **variables: str) -> str:
        kept = {name: os.environ[name] for name in ("PATH", "HOME", "PYTHONPATH") if name in os.environ}
        result = subprocess.run(command, env=kept | variables, cwd=tmp_path, timeout=600, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert result.returncode == status, result.stdout
        return result.stdout
    return call


@pytest.fixture
def python(run: Callable[..., str]) -> Callable[..., str]:
    return lambda script, **options: run(sys.executable, "-c", textwrap.dedent(script), **options)
