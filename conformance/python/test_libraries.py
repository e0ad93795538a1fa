"""Each library draws after activate(), with no display and no variable. One that is not installed is skipped."""
import re
import textwrap
from importlib.util import find_spec
from pathlib import Path

import pytest

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "python.md"

# Each script leaves the renderer in `name`, and a pixel that it has drawn red in `pixel`.
CLEAR = """
    GL.glClearColor(1, 0, 0, 1)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    pixel = GL.glReadPixels(0, 0, 1, 1, GL.GL_RGB, GL.GL_UNSIGNED_BYTE)
    name = GL.glGetString(GL.GL_RENDERER).decode()
"""
SCRIPTS = {
    "OpenGL": """
    from OpenGL import GL
    support.renderer()
    GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, GL.glGenFramebuffers(1))
    colour = GL.glGenRenderbuffers(1)
    GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, colour)
    GL.glRenderbufferStorage(GL.GL_RENDERBUFFER, GL.GL_RGBA8, 8, 8)
    GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, GL.GL_RENDERBUFFER, colour)
    """ + CLEAR,
    "glfw": """
    import glfw
    from OpenGL import GL
    assert glfw.init()
    glfw.make_context_current(glfw.create_window(8, 8, "", None, None))
    # PyOpenGL keeps the array with the context that it takes to be current.
    GL.glVertexPointer(2, GL.GL_FLOAT, 0, bytes(8))
    """ + CLEAR,
    "moderngl": """
    import moderngl
    context = moderngl.create_standalone_context()
    framebuffer = context.simple_framebuffer((8, 8))
    framebuffer.clear(1, 0, 0)
    name, pixel = context.info["GL_RENDERER"], framebuffer.read()
    """,
    "pyglet": """
    import pyglet
    window = pyglet.window.Window(8, 8)
    pyglet.gl.glClearColor(1, 0, 0, 1)
    window.clear()
    name = pyglet.gl.gl_info.get_renderer()
    pixel = pyglet.image.get_buffer_manager().get_color_buffer().get_image_data().get_data("RGBA", 32)
    """,
    "pyvista": """
    import pyvista
    plotter = pyvista.Plotter(off_screen=True, window_size=(32, 32))
    plotter.add_mesh(pyvista.Cube(), color="red", lighting=False)
    pixel = plotter.screenshot()[16, 16]
    name = plotter.render_window.ReportCapabilities().split("renderer string:")[1].strip()
    """,
    "mujoco": """
    import mujoco
    from OpenGL import GL
    model = mujoco.MjModel.from_xml_string('''<mujoco><visual><quality shadowsize="16"/></visual>
        <asset><material name="red" rgba="1 0 0 1" emission="1" specular="0"/></asset>
        <worldbody><geom size="1" material="red"/></worldbody></mujoco>''')
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    with mujoco.Renderer(model, 32, 32) as renderer:
        renderer.update_scene(data)
        pixel, name = renderer.render()[16, 16], GL.glGetString(GL.GL_RENDERER).decode()
    """,
    "pyrender": """
    import pyrender
    from OpenGL import GL
    scene = pyrender.Scene(bg_color=(1.0, 0.0, 0.0))
    scene.add(pyrender.PerspectiveCamera(yfov=1))
    renderer = pyrender.OffscreenRenderer(8, 8)
    name, pixel = GL.glGetString(GL.GL_RENDERER).decode(), renderer.render(scene)[0][0, 0]
    """,
}


def need(library):
    if not find_spec(library):
        pytest.skip(f"{library} is not installed")


@pytest.mark.parametrize("library", SCRIPTS)
def test_it_draws_with_tessera(python, library):
    need(library)
    python("import support, tessera; tessera.activate()\n" + textwrap.dedent(SCRIPTS[library]) +
           "assert name.startswith('Tessera') and list(pixel[:3]) == [255, 0, 0], (name, pixel[:3])\n"
           "assert not support.other_drivers()")


def test_a_library_that_has_chosen_a_display_is_named(python):
    need("OpenGL")
    assert "tessera.activate() before" in python("""
        import OpenGL.platform, tessera
        tessera.activate()
    """, status=1)


@pytest.mark.parametrize("example", re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL),
                         ids=lambda example: re.findall(r"import (\w+)", example)[-1])
def test_the_manual_prints_what_it_says(python, example):
    for library in re.findall(r"^(?:import|from) (\w+)", example, re.MULTILINE):
        need(library)
    assert python(example).splitlines() == re.findall(r"^print.*  # (.*)", example, re.MULTILINE)
