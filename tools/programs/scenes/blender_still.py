"""A still life with shadows, rendered by the engine that the last argument names."""

import ctypes
import os
import sys
from typing import Any

import bpy

GL_RENDERER = 0x1F01


def paint(colour: tuple[float, float, float, float], metallic: float) -> None:
    """Workbench reads the material's own colour, and Eevee its nodes."""
    material = bpy.data.materials.new("paint")
    material.diffuse_color, material.metallic, material.use_nodes = colour, metallic, True
    inputs = material.node_tree.nodes["Principled BSDF"].inputs
    inputs["Base Color"].default_value, inputs["Metallic"].default_value = colour, metallic
    bpy.context.object.data.materials.append(material)


def print_renderer(engine: Any, depsgraph: Any) -> None:
    get_string = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint).in_dll(ctypes.CDLL(None), "epoxy_glGetString")
    print("renderer:", get_string(GL_RENDERER).decode())


bpy.data.objects.remove(bpy.data.objects["Cube"])
bpy.ops.mesh.primitive_plane_add(size=12, location=(0, 0, -1))
paint((0.6, 0.6, 0.6, 1), 0)
bpy.ops.mesh.primitive_monkey_add(size=2.6, location=(0, -0.6, 0.4), rotation=(0, 0, 0.6))
bpy.ops.object.shade_smooth()
paint((0.8, 0.3, 0.05, 1), 0)
bpy.ops.mesh.primitive_torus_add(location=(1.5, 2, -0.4), rotation=(0.3, 0, 0))
bpy.ops.object.shade_smooth()
paint((0.2, 0.4, 0.9, 1), 0.8)

scene = bpy.context.scene
scene.render.engine = sys.argv[-1]
scene.render.resolution_x, scene.render.resolution_y = 400, 300
scene.eevee.taa_render_samples = 4
scene.eevee.use_gtao = scene.eevee.use_bloom = True
scene.display.render_aa = "5"
scene.display.light_direction = (-0.5, 0.7, 0.5)
shading = scene.display.shading
shading.show_shadows = shading.show_cavity = shading.show_object_outline = True
scene.render.filepath = os.path.abspath("still.png")
bpy.ops.render.render(write_still=True)

# In the background a script has Blender's GL context only inside a render engine of its own.
bpy.utils.register_class(type("Reporter", (bpy.types.RenderEngine,), {
    "bl_idname": "REPORTER", "bl_label": "Reporter", "bl_use_gpu_context": True, "render": print_renderer}))
scene.render.engine = "REPORTER"
bpy.ops.render.render()
