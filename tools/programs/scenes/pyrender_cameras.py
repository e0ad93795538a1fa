"""Metal and plastic parts under a sun and a spot light, through pyrender's colour, depth and segmentation cameras."""

from typing import Any

import numpy as np
import pyrender
import trimesh
from OpenGL import GL

import cameras

# pyrender 0.1.45 uses a name that NumPy 2 has dropped.
np.infty = np.inf


def pose(place: tuple[float, float, float], tilt: float = 0, turn: float = 0) -> Any:
    return trimesh.transformations.compose_matrix(angles=(tilt, 0, turn), translate=place)


scene = pyrender.Scene(bg_color=(0.6, 0.7, 0.9), ambient_light=(0.1, 0.1, 0.1))
segments = {}
for number, (shape, place, colour, metallic, smooth) in enumerate((
        (trimesh.creation.box((4, 4, 0.1)), (0, 0, -0.05), (0.7, 0.7, 0.7, 1.0), 0.0, False),
        (trimesh.creation.icosphere(3, 0.4), (-0.8, 0, 0.4), (0.9, 0.6, 0.1, 1.0), 0.8, True),
        (trimesh.creation.box((0.5, 0.5, 0.9)), (0.1, 0.4, 0.45), (0.8, 0.1, 0.1, 1.0), 0.0, False),
        (trimesh.creation.torus(0.35, 0.12), (0.7, -0.5, 0.3), (0.1, 0.4, 0.9, 1.0), 0.2, True))):
    material = pyrender.MetallicRoughnessMaterial(baseColorFactor=colour, metallicFactor=metallic, roughnessFactor=0.4)
    node = scene.add(pyrender.Mesh.from_trimesh(shape, material, smooth=smooth), pose=pose(place, turn=0.4))
    segments[node] = cameras.PALETTE[number + 1]
scene.add(pyrender.DirectionalLight(intensity=2.5), pose=pose((0, 0, 0), 0.8, 1.1))
scene.add(pyrender.SpotLight(intensity=14, innerConeAngle=0.3, outerConeAngle=0.6), pose=pose((-1.5, -1, 3), 0.5, -1))
scene.add(pyrender.PerspectiveCamera(yfov=0.8), pose=pose((0, -3, 2), 1.05))

renderer = pyrender.OffscreenRenderer(400, 300)
print("renderer:", GL.glGetString(GL.GL_RENDERER).decode())
flags = pyrender.RenderFlags
colour, depth = renderer.render(scene, flags.SHADOWS_DIRECTIONAL | flags.SHADOWS_SPOT)
cameras.save_colour(colour)
cameras.save_depth(depth, 2, 6)
cameras.save_colour(renderer.render(scene, flags.SEG, segments)[0], "segments.png")
renderer.delete()
