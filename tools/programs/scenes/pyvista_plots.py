"""A lit surface with edges, translucent shells by depth peeling, a volume, and picking by the hardware selector."""

import os
import re
from typing import Any

import numpy as np
import pyvista as pv

plotter = pv.Plotter(off_screen=True, window_size=(400, 300))


def save(name: str) -> None:
    plotter.view_isometric()
    plotter.render()
    plotter.screenshot(name)


x, y = np.meshgrid(np.linspace(-6, 6, 21), np.linspace(-6, 6, 21))
z = 5 * np.sinc(np.hypot(x, y) / 2.5)
surface = pv.StructuredGrid(x, y, z)
surface["height"] = surface.points[:, 2]
plotter.add_mesh(surface, show_edges=True, smooth_shading=True, specular=0.5,
                 scalar_bar_args={"position_x": 0.2, "position_y": 0.8})
save("surface.png")

plotter.clear_actors()
for centre, colour in (((0, 0, 0), "red"), ((0.5, 0, 0), "green"), ((0.2, 0.5, 0.1), "blue")):
    plotter.add_mesh(pv.Sphere(center=centre), color=colour, opacity=0.5, smooth_shading=True)
plotter.enable_depth_peeling(number_of_peels=6)
plotter.disable_anti_aliasing()
save("peeling.png")
print("answer: depth peeling", plotter.renderer.GetLastRenderingUsedDepthPeeling())
plotter.disable_depth_peeling()

plotter.clear_actors()
grid = pv.ImageData(dimensions=(32, 32, 32), spacing=(1 / 15.5,) * 3, origin=(-1, -1, -1))
radius = np.linalg.norm(grid.points, axis=1)
grid["density"] = (grid.points[:, 2] * np.exp(-3 * radius)) ** 2 + (grid.points[:, 0] * np.exp(-4 * radius)) ** 2
plotter.add_volume(grid, mapper="gpu", cmap="magma", shade=True, show_scalar_bar=False)
plotter.add_mesh(grid.outline(), color="black")
save("volume.png")

plotter.clear_actors()
ball = pv.Sphere(theta_resolution=10, phi_resolution=8)
plotter.add_mesh(ball, color="tan")
plotter.view_isometric()
plotter.render()
plotter.iren.picker = "hardware"
picker: Any = plotter.iren.picker
cells = []
for place in ((200, 160), (172, 131), (231, 178), (5, 5)):
    picker.Pick(*place, 0, plotter.renderer)
    cells.append(picker.GetCellId())
print("answer: picked", *cells)
plotter.add_mesh(ball.extract_cells([cell for cell in cells if cell >= 0]).scale(1.01), color="red")
save("picking.png")

# VTK falls back to another kind of window when the one that is asked for fails.
assert plotter.render_window.GetClassName() == os.environ["VTK_DEFAULT_OPENGL_WINDOW"]
print("renderer:", *re.findall(r"OpenGL renderer string: +(.*)", plotter.render_window.ReportCapabilities()))
plotter.close()
