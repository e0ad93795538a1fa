"""Leading the Python libraries to EGL where there is no display. What the user has chosen stands."""
from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from typing import Any, Callable

from ._native import Error

# These modules choose a window system as they are imported, by the variable.
CHOOSERS = {"mujoco": "MUJOCO_GL", "OpenGL.platform": "PYOPENGL_PLATFORM", "pyglet.gl": "PYGLET_HEADLESS"}


def has_display() -> bool:
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def refuse_if_late() -> None:
    for module, variable in CHOOSERS.items():
        if module in sys.modules and not os.environ.get(variable) and not _pyglet_is_headless(module):
            name = module.partition(".")[0]
            raise Error(f"{name} has been imported already, and has chosen to draw through a display. Call "
                        f"tessera.activate() before importing {name} (in a notebook, restart the kernel first).")


def _pyglet_is_headless(module: str) -> bool:
    return module == "pyglet.gl" and bool(sys.modules["pyglet"].options["headless"])


def prepare() -> None:
    # MuJoCo insists that PyOpenGL agrees with it.
    chosen = {os.environ.get("MUJOCO_GL", "").lower(), os.environ.get("PYOPENGL_PLATFORM", "").lower()}
    platform = "osmesa" if "osmesa" in chosen else "egl"
    defaults = {"MUJOCO_GL": platform, "PYOPENGL_PLATFORM": platform, "PYGLET_HEADLESS": "1",
                "VTK_DEFAULT_OPENGL_WINDOW": "vtkEGLRenderWindow"}
    if "pyglet" in sys.modules and not os.environ.get("PYGLET_HEADLESS"):
        sys.modules["pyglet"].options["headless"] = True
    os.environ.update((name, value) for name, value in defaults.items() if not os.environ.get(name))

    if not any(isinstance(finder, _Adjuster) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Adjuster())
        for name in ADJUSTMENTS.keys() & sys.modules.keys():
            ADJUSTMENTS[name](sys.modules[name])


def _adjust_glcontext(glcontext: Any) -> None:
    """moderngl makes its contexts with this."""
    glcontext.default_backend = lambda: glcontext.get_backend_by_name("egl")


def _adjust_glfw(glfw: Any) -> None:
    """From version 3.4, GLFW has a platform without windows, which it never picks by itself."""
    if not hasattr(glfw, "PLATFORM_NULL") or glfw.get_version() < (3, 4):
        return
    glfw.init_hint(glfw.PLATFORM, glfw.PLATFORM_NULL)
    # That platform's contexts are OSMesa's by default, and PyOpenGL would not see them from EGL.
    if glfw.get_version() < (3, 5) or os.environ.get("PYOPENGL_PLATFORM") != "egl":
        return

    def then_prefer_egl(function: Callable[[], Any]) -> Callable[[], Any]:
        def call() -> Any:
            result = function()
            glfw.window_hint(glfw.CONTEXT_CREATION_API, glfw.EGL_CONTEXT_API)
            return result
        return call

    glfw.init = then_prefer_egl(glfw.init)
    glfw.default_window_hints = then_prefer_egl(glfw.default_window_hints)


# These have no variable.
ADJUSTMENTS = {"glcontext": _adjust_glcontext, "glfw": _adjust_glfw}


class _Adjuster:
    """A finder for sys.meta_path that lets the others find a module, and adjusts it once it has been run."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> ModuleSpec | None:
        if name not in ADJUSTMENTS:
            return None
        others = (finder for finder in sys.meta_path if finder is not self and hasattr(finder, "find_spec"))
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if spec and spec.loader and spec.has_location:
            run = spec.loader.exec_module

            def run_and_adjust(module: Any) -> None:
                run(module)
                # A loader may serve other modules too.
                if module.__name__ == name:
                    ADJUSTMENTS[name](module)

            setattr(spec.loader, "exec_module", run_and_adjust)
        return spec
