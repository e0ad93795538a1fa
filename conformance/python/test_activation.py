"""tessera.activate(), tessera.info(), the command and the pytest plug-in."""
import signal
import sys
from pathlib import Path

import pytest

import tessera

COMMAND = Path(sys.executable).with_name("tessera")
OTHER_GL = sorted([*Path(sys.base_prefix).glob("lib/libGL.so.1"), *Path("/usr/lib").glob("*/libGL.so.1")])
needs_other_gl = pytest.mark.skipif(not OTHER_GL, reason="no other GL is installed")


def test_importing_changes_nothing(python):
    python("""
        import os, sys
        before = dict(os.environ)
        import tessera
        assert not tessera.info().active and os.environ == before and "numpy" not in sys.modules
        assert "libtessera" not in open("/proc/self/maps").read()
    """)


def test_every_name_gives_the_driver(python):
    python("""
        import ctypes, ctypes.util, support, tessera
        tessera.activate()
        tessera.activate()
        assert support.renderer().startswith("Tessera")
        dlopen = ctypes.CDLL(None).dlopen
        dlopen.restype = ctypes.c_void_p
        for name in ("GL", "GLX", "OpenGL", "EGL", "GLESv1_CM", "GLESv2", "OSMesa"):
            for file in (ctypes.util.find_library(name), f"lib{name}.so"):
                library = ctypes.CDLL(file, handle=dlopen(file.encode(), 2))
                library.glGetString.restype = ctypes.c_char_p
                assert library.glGetString(0x1F01).startswith(b"Tessera"), file
        assert not support.other_drivers()
    """)


@needs_other_gl
@pytest.mark.parametrize("path", OTHER_GL, ids=str)
def test_the_path_of_another_gl_gives_the_driver(python, path):
    python(f"""
        import support, tessera
        tessera.activate()
        assert support.renderer("{path.with_name('libEGL.so.1')}", "{path}").startswith("Tessera")
        assert not support.other_drivers()
    """)


@needs_other_gl
def test_another_gl_in_use_is_named(python):
    message = python(f"""
        import ctypes, os, tessera
        ctypes.CDLL("{OTHER_GL[0]}")
        before = dict(os.environ)
        try:
            tessera.activate()
        except tessera.Error as error:
            print(error)
        assert os.environ == before and not tessera.is_active()
    """)
    assert str(OTHER_GL[0].resolve().parent / "libGL") in message and "tessera run" in message


def test_children_inherit_it(python):
    python("""
        import os, subprocess, sys, support, tessera
        tessera.activate()
        child = "import ctypes.util, support; print(support.renderer(ctypes.util.find_library('EGL')))"
        assert subprocess.check_output([sys.executable, "-c", child]).startswith(b"Tessera")
        # Without its site packages, it stands for any other program.
        child = "import support; print(support.renderer())"
        assert subprocess.check_output([sys.executable, "-S", "-c", child]).startswith(b"Tessera")
        support.renderer()
        if os.fork() == 0:
            os._exit(not support.renderer().startswith("Tessera"))
        assert os.wait()[1] == 0
    """)


@pytest.mark.parametrize("variables, argument, expected", [
    ({}, None, "egl egl"),
    ({"MUJOCO_GL": "osmesa"}, None, "osmesa osmesa"),
    ({"DISPLAY": ":none"}, None, "None None"),
    ({"DISPLAY": ":none"}, True, "egl egl"),
    ({}, False, "None None"),
])
def test_headless_defaults_yield_to_the_user(python, variables, argument, expected):
    assert python(f"""
        import os, tessera
        tessera.activate(headless={argument})
        print(os.getenv("MUJOCO_GL"), os.getenv("PYOPENGL_PLATFORM"))
    """, **variables).strip() == expected


def test_info_agrees_with_a_context_and_fixes_no_setting(python):
    python("""
        import os, support, tessera
        tessera.activate()
        assert tessera.info().threads == 2
        os.environ["TESSERA_THREADS"] = "3"
        info = tessera.info()
        assert info.active and info.threads == 3 and info.renderer == support.renderer()
        assert {"GL_ARB_sync", "EGL_KHR_surfaceless_context"} <= info.extensions and info.library.is_file()
    """, TESSERA_THREADS="2")


def test_the_command(run):
    assert run(COMMAND, "--version") == f"tessera {tessera.info().version}\n"
    assert "correct" in run(COMMAND, "info")
    script = "import support, tessera; assert tessera.is_active(); tessera.activate(); print(support.renderer())"
    assert run(COMMAND, "run", "--", sys.executable, "-c", script).startswith("Tessera")
    run(COMMAND, "run", "--", sys.executable, "-c", "exit(7)", status=7)


@pytest.mark.skipif(not Path("/bin/sh").exists(), reason="there is no shell")
def test_the_command_leaves_sigpipe_as_it_was(run):
    run(COMMAND, "run", "--", "/bin/sh", "-c", "kill -PIPE $$", status=-signal.SIGPIPE)


def test_the_command_saves_a_frame(run, tmp_path):
    run(COMMAND, "run", "--frames=1", "--", sys.executable, "-c", """if True:
        import ctypes
        gl, pixels = ctypes.CDLL("libOSMesa.so.8"), ctypes.create_string_buffer(64)
        gl.OSMesaCreateContext.restype = ctypes.c_void_p
        gl.OSMesaMakeCurrent(ctypes.c_void_p(gl.OSMesaCreateContext(0x1908, None)), pixels, 0x1401, 4, 4)
        gl.glClear(0x4000)
        gl.glFinish()
    """)
    assert (tmp_path / "frame-0001.png").read_bytes().startswith(b"\x89PNG")


def test_the_plugin_comes_before_conftest(run, tmp_path):
    (tmp_path / "conftest.py").write_text("import support\nassert support.renderer().startswith('Tessera')")
    (tmp_path / "test_it.py").write_text("def test_it(tessera_driver): assert tessera_driver.active")
    assert "\ntessera: Tessera (" in run(sys.executable, "-m", "pytest", "--tessera")


def test_the_plugin_does_nothing_unasked(run, tmp_path):
    (tmp_path / "test_it.py").write_text("import tessera\ndef test_it(): assert not tessera.is_active()")
    assert "\ntessera:" not in run(sys.executable, "-m", "pytest")


def test_the_variables_of_env_activate_every_python(run, tmp_path):
    variables = dict(line.split("=", 1) for line in run(COMMAND, "env", "--format=github").splitlines())
    (tmp_path / "test_it.py").write_text("import os\ndef test_it(): assert os.environ['MUJOCO_GL'] == 'egl'")
    assert "\ntessera: Tessera (" in run(sys.executable, "-m", "pytest", "-Werror", **variables)
