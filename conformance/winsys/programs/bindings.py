"""Usage: bindings.py glut|egl|osmesa|pyglet.  Draws the scene of scene.h through a Python binding."""
import ctypes
import os
import sys
from importlib import import_module
from typing import Any

SIZE = 64


def open_glut() -> Any:
    glut = import_module("OpenGL.GLUT")
    glut.glutInit()
    glut.glutInitDisplayMode(glut.GLUT_RGB | glut.GLUT_DOUBLE)
    glut.glutInitWindowSize(SIZE, SIZE)
    return glut.glutCreateWindow(b"")


def open_egl() -> Any:
    egl = import_module("OpenGL.EGL")
    display = egl.eglGetDisplay(egl.EGL_DEFAULT_DISPLAY)
    egl.eglInitialize(display, None, None)
    config, count = egl.EGLConfig(), egl.EGLint()
    wanted = [egl.EGL_SURFACE_TYPE, egl.EGL_PBUFFER_BIT, egl.EGL_RENDERABLE_TYPE, egl.EGL_OPENGL_BIT, egl.EGL_NONE]
    egl.eglChooseConfig(display, wanted, ctypes.pointer(config), 1, ctypes.pointer(count))
    surface = egl.eglCreatePbufferSurface(display, config, [egl.EGL_WIDTH, SIZE, egl.EGL_HEIGHT, SIZE, egl.EGL_NONE])
    egl.eglBindAPI(egl.EGL_OPENGL_API)
    return egl.eglMakeCurrent(display, surface, surface, egl.eglCreateContext(display, config, None, None))


def open_osmesa() -> Any:
    osmesa, gl = import_module("OpenGL.osmesa"), import_module("OpenGL.GL")
    pixels = (ctypes.c_ubyte * (4 * SIZE * SIZE))()
    context = osmesa.OSMesaCreateContextExt(osmesa.OSMESA_RGBA, 24, 0, 0, None)
    osmesa.OSMesaMakeCurrent(context, pixels, gl.GL_UNSIGNED_BYTE, SIZE, SIZE)
    return pixels


def open_pyglet() -> Any:
    return import_module("pyglet.window").Window(SIZE, SIZE)


def main(binding: str) -> int:
    if binding in ("egl", "osmesa"):
        os.environ["PYOPENGL_PLATFORM"] = binding
    opened = {"glut": open_glut, "egl": open_egl, "osmesa": open_osmesa, "pyglet": open_pyglet}[binding]()
    gl = import_module("pyglet.gl" if binding == "pyglet" else "OpenGL.GL")
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glLoadIdentity()
    gl.glClearColor(0, 0, 1, 1)
    gl.glClear(gl.GL_COLOR_BUFFER_BIT)
    gl.glColor3f(0, 1, 0)
    gl.glRectf(-1, -1, 0, 1)
    pixels = (ctypes.c_ubyte * 8)()
    gl.glReadPixels(SIZE // 2 - 1, SIZE // 2, 2, 1, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, pixels)
    gl.glFinish()
    if not opened or bytes(pixels) != bytes([0, 255, 0, 255, 0, 0, 255, 255]):
        return 1
    print("drawn by", ctypes.string_at(gl.glGetString(gl.GL_RENDERER)).decode())
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
