"""The stress in a pipe bend of a few quadratic elements, whose curved sides VTK makes with tessellation shaders."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np
import vtkmodules.vtkRenderingCellGrid  # noqa: F401
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401
from vtkmodules import vtkRenderingCore as rendering
from vtkmodules.vtkFiltersCellGrid import vtkCellGridComputeSides
from vtkmodules.vtkIOCellGrid import vtkCellGridReader
from vtkmodules.vtkIOImage import vtkPNGWriter

ALONG, AROUND = 3, 4

# A hexahedron of 20 nodes has its corners first, and then the middles of the lower, the upright and the upper edges.
CORNERS: list[tuple[float, float]] = [(0, 0), (1, 0), (1, 1), (0, 1)]
MIDDLES: list[tuple[float, float]] = [(0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5)]
ELEMENT = np.array([(x, y, z) for ring, z in ((CORNERS, 0), (CORNERS, 1), (MIDDLES, 0), (CORNERS, 0.5), (MIDDLES, 1))
                    for x, y in ring])
CONNECTIVITY = ["vtkDGHex", "nodes"]


def array(name: str, kind: str, rows: Any) -> dict[str, Any]:
    return {"name": name, "type": kind, "tuples": len(rows), "components": len(rows[0]), "data": rows.ravel().tolist()}


def field(name: str, space: str, components: int) -> dict[str, Any]:
    quadratic = {"function-space": "HGRAD", "basis": "I", "order": 2, "dof-sharing": "points",
                 "arrays": {"connectivity": CONNECTIVITY, "values": ["points", name]}}
    return {"name": name, "space": space, "components": components, "cell-info": {"vtkDGHex": quadratic}}


nodes = np.concatenate([ELEMENT + (i, j, 0) for i in range(ALONG) for j in range(AROUND)])
bend, turn, radius = (nodes * (0.6 * np.pi / ALONG, 2 * np.pi / AROUND, 0.2) + (0, 0, 0.45)).T
reach = 1.6 + radius * np.cos(turn)
shape = np.column_stack((reach * np.cos(bend), reach * np.sin(bend), radius * np.sin(turn)))
stress = np.sin(bend / 0.6) * np.cos(turn)

# VTK converts only linear cells to a cell grid, so the mesh comes from a file, as a solver's would.
Path("bend.dg").write_text(json.dumps({
    "data-type": "cell-grid", "format-version": 1, "schema-name": "dg leaf", "schema-version": 0, "content-version": 0,
    "arrays": {"points": [array("shape", "float", shape), array("stress", "float", stress[:, None])],
               "vtkDGHex": [array("nodes", "int", np.arange(len(nodes)).reshape(-1, len(ELEMENT)))]},
    "attributes": [{**field("shape", "ℝ³", 3), "shape": True}, field("stress", "ℝ¹", 1)],
    "cell-types": [{"type": "vtkDGHex", "cell-spec": {"shape": "hexahedron", "connectivity": CONNECTIVITY}}],
}))
reader = vtkCellGridReader()
reader.SetFileName("bend.dg")
sides = vtkCellGridComputeSides()
sides.SetInputConnection(reader.GetOutputPort())
mapper = rendering.vtkCellGridMapper()
mapper.SetInputConnection(sides.GetOutputPort())
mapper.ScalarVisibilityOn()
mapper.SetScalarModeToUseCellFieldData()
mapper.SetArrayName("stress")
actor = rendering.vtkActor()
actor.SetMapper(mapper)

renderer = rendering.vtkRenderer()
renderer.SetBackground(0.3, 0.35, 0.4)
renderer.AddActor(actor)
camera = renderer.GetActiveCamera()
camera.SetFocalPoint(0.8, 1, 0)
camera.SetPosition(0, -3.2, 3.2)
camera.SetViewUp(0, 0, 1)
renderer.ResetCameraClippingRange()
window = rendering.vtkRenderWindow()
window.SetOffScreenRendering(True)
window.SetSize(400, 300)
window.AddRenderer(renderer)
window.Render()
print("renderer:", *re.findall(r"OpenGL renderer string: +(.*)", window.ReportCapabilities()))

grabber = rendering.vtkWindowToImageFilter()
grabber.SetInput(window)
writer = vtkPNGWriter()
writer.SetInputConnection(grabber.GetOutputPort())
writer.SetFileName("bend.png")
writer.Write()
