"""The jobs: for each, a real program, its packages, and a scene from the folder beside this file.

A scene starts in an empty folder, writes its pictures there as PNG files, and exits. What it reads back other than
pictures, it prints in lines that start with "answer: ".
"""

import os
import shlex
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

SCENES = Path(__file__).resolve().parent / "scenes"


@dataclass(frozen=True)
class Job:
    name: str
    command: str  # with {scenes} for their folder, and {python} for the conda environment's
    debian: tuple[str, ...] = ()
    conda: tuple[str, ...] = ()
    environment: dict[str, str] = field(default_factory=dict)  # the same on both drivers
    renderer: str = r"^renderer: (.*)"  # finds the driver's name in what the program prints


BLENDER = "blender --background --factory-startup -noaudio --python-exit-code 1 --python {scenes}/blender_still.py --"

# Chromium refuses every software renderer unless it is told to ignore its list, and does not start as root with
# its sandbox.
CHROMIUM = ("chromium --headless --enable-gpu --use-angle=gl --ignore-gpu-blocklist --no-first-run --disable-quic "
            "--disable-background-networking --disable-component-update --disable-sync --user-data-dir=profile "
            "--enable-logging=stderr --window-size=500,340 --hide-scrollbars --screenshot=page.png" +
            (" --no-sandbox" if os.geteuid() == 0 else ""))

MPV = "mpv --no-config --no-audio --vo=gpu --gpu-sw --msg-level=vo/gpu/opengl=v --idle=once"

QT3D_MODULES = ("qtquick", "qtquick-window", "qtqml-workerscript", "qtquick-scene3d", "qt3d-core", "qt3d-extras",
                "qt3d-render")
QT_MODULES = ("qtquick", "qtquick-controls", "qtquick-layouts", "qtquick-templates", "qtquick-window",
              "qtqml-workerscript")

JOBS = [
    Job("pyvista-egl", "{python} {scenes}/pyvista_plots.py", conda=("pyvista",),
        environment={"VTK_DEFAULT_OPENGL_WINDOW": "vtkEGLRenderWindow", "DISPLAY": ""}),
    Job("pyvista-osmesa", "{python} {scenes}/pyvista_plots.py", debian=("libosmesa6",), conda=("pyvista",),
        environment={"VTK_DEFAULT_OPENGL_WINDOW": "vtkOSOpenGLRenderWindow", "DISPLAY": ""}),
    Job("vtk-cells", "{python} {scenes}/vtk_curved_cells.py", conda=("vtk-base", "numpy"),
        environment={"VTK_DEFAULT_OPENGL_WINDOW": "vtkEGLRenderWindow", "DISPLAY": ""}),
    Job("mujoco", "{python} {scenes}/mujoco_cameras.py", conda=("mujoco-python", "pillow"),
        environment={"MUJOCO_GL": "egl", "DISPLAY": ""}),
    Job("pyrender-egl", "{python} {scenes}/pyrender_cameras.py", conda=("pyrender",),
        environment={"PYOPENGL_PLATFORM": "egl", "DISPLAY": ""}),
    Job("pyrender-osmesa", "{python} {scenes}/pyrender_cameras.py", debian=("libosmesa6",), conda=("pyrender",),
        environment={"PYOPENGL_PLATFORM": "osmesa", "DISPLAY": ""}),
    Job("moderngl", "{python} {scenes}/moderngl_particles.py", conda=("moderngl", "numpy", "pillow"),
        environment={"DISPLAY": ""}),
    Job("blender-eevee", f"{BLENDER} BLENDER_EEVEE", debian=("blender",)),
    Job("blender-workbench", f"{BLENDER} BLENDER_WORKBENCH", debian=("blender",)),
    Job("blender-viewport", "blender --factory-startup -noaudio --window-geometry 0 0 320 240 "
        "--python {scenes}/blender_viewport.py", debian=("blender",)),
    Job("godot", "godot3 --video-driver GLES3 --audio-driver Dummy --resolution 480x320 -s {scenes}/godot_yard.gd",
        debian=("godot3",), renderer=r"^OpenGL ES 3.0 Renderer: (.*)"),
    Job("gtk", "/usr/bin/python3 {scenes}/gtk_widgets.py", debian=("python3-gi", "python3-pil", "gir1.2-gtk-4.0")),
    Job("qt-quick", "/usr/lib/qt6/bin/qml {scenes}/qt_controls.qml",
        debian=("qml-qt6", "qt6-qpa-plugins", *(f"qml6-module-{name}" for name in QT_MODULES)),
        environment={"QSG_INFO": "1"}, renderer=r"RENDERER: (.*) VERSION"),
    Job("qt-3d", "/usr/lib/qt6/bin/qml {scenes}/qt3d_galaxy.qml",
        debian=("qml-qt6", "qt6-qpa-plugins", *(f"qml6-module-{name}" for name in QT3D_MODULES)),
        environment={"QSG_INFO": "1", "QT3D_RENDERER": "opengl"}, renderer=r"RENDERER: (.*) VERSION"),
    Job("chromium", f"{CHROMIUM} {{scenes}}/webgl2.html", debian=("chromium",), renderer=r'"renderer: (.*)", source'),
    Job("mpv", f"{MPV} --script={{scenes}}/mpv_player.lua", debian=("mpv",), renderer=r"GL_RENDERER='(.*)'"),
    Job("mpv-hdr", f"{MPV} --script={{scenes}}/mpv_hdr.lua", debian=("mpv",), renderer=r"GL_RENDERER='(.*)'"),
    # kitty never asks for the renderer, but the version names the driver too.
    Job("kitty", "kitty --debug-gl --config {scenes}/kitty.conf /usr/bin/python3 {scenes}/kitty_session.py",
        debian=("kitty", "python3-pil", "fonts-dejavu-core"), renderer=r"GL version string: '(.*)'"),
    Job("pymol", "/usr/bin/python3 -m pymol -x -i -W 480 -H 360 {scenes}/pymol_peptide.pml", debian=("pymol",),
        renderer=r"GL_RENDERER: +(.*)"),
    Job("panda3d", "{python} {scenes}/panda3d_terrain.py", conda=("panda3d",)),
    Job("love", "love {scenes}/love", debian=("love",)),
    Job("pybullet", "{python} {scenes}/pybullet_stack.py", conda=("pybullet", "numpy", "pillow"),
        renderer=r"^GL_RENDERER=(.*)"),
]


def command_line(job: Job, conda: Path | None) -> list[str]:
    return [word.format(scenes=SCENES, python=f"{conda}/bin/python") for word in shlex.split(job.command)]


def in_debian(package: str) -> bool:
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status}\n", package]
    return "installed" in subprocess.run(query, capture_output=True, text=True).stdout.split()


def in_conda(package: str, prefix: Path | None) -> bool:
    records = prefix.glob("conda-meta/*.json") if prefix else []
    return any(record.name.rsplit("-", 2)[0] == package for record in records)  # NAME-VERSION-BUILD.json


def missing_packages(job: Job, conda: Path | None) -> str:
    """Says what to install for the job, or nothing."""
    missing = {"Debian": [package for package in job.debian if not in_debian(package)],
               "conda-forge": [package for package in job.conda if not in_conda(package, conda)]}
    return " and ".join(f"{source}'s {' '.join(packages)}" for source, packages in missing.items() if packages)
