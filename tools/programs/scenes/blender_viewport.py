"""A modeller's view in Blender's window, of meshes that compute shaders subdivide."""

import os

import bpy
import gpu

scene = bpy.context.scene
scene.render.resolution_x, scene.render.resolution_y = 400, 300
scene.render.filepath = os.path.abspath("viewport.png")
preferences = bpy.context.preferences
preferences.view.show_splash = False
preferences.system.use_gpu_subdivision = True
preferences.system.viewport_aa = "FXAA"
# On quitting, Blender would overwrite the user's last session in /tmp.
preferences.filepaths.temporary_directory = os.getcwd()

cube = bpy.data.objects["Cube"]
cube.location = (2.2, 1.8, 0.4)
bpy.ops.mesh.primitive_monkey_add(size=3.5, location=(-0.4, -1, 0.6), rotation=(0, 0, 0.5))
for each in (cube, bpy.context.object):
    each.modifiers.new("smooth", "SUBSURF").levels = 2
bpy.ops.object.shade_smooth()


def save() -> None:
    print("renderer:", gpu.platform.renderer_get())
    bpy.ops.render.opengl(write_still=True, view_context=False)
    bpy.ops.wm.quit_blender()


bpy.app.timers.register(save)
