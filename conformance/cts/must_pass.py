"""Khronos's must-pass lists, and where a built VK-GL-CTS keeps them and the programs that run them."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from drivers import SetupError

GLCTS = "external/openglcts/modules/glcts"

# Each row has the program, in the build folder; the list, in LIST_FOLDER; and the case that prints the driver's name.
LISTS = {
    "gles2": ("modules/gles2/deqp-gles2", "gles/aosp_mustpass/master/gles2-master.txt", "dEQP-GLES2.info.renderer"),
    "gles3": ("modules/gles3/deqp-gles3", "gles/aosp_mustpass/master/gles3-master.txt", "dEQP-GLES3.info.renderer"),
    "gles31": ("modules/gles31/deqp-gles31", "gles/aosp_mustpass/master/gles31-master.txt",
               "dEQP-GLES31.info.renderer"),
    "egl": ("modules/egl/deqp-egl", "egl/aosp_mustpass/master/egl-master.txt", "dEQP-EGL.info.vendor"),
    "khr-gles32": (GLCTS, "gles/khronos_mustpass/master/gles32-khr-master.txt", "KHR-GLES32.info.renderer"),
    "khr-gl46": (GLCTS, "gl/khronos_mustpass/4.6.1.x/gl46-master.txt", "KHR-GL46.info.renderer"),
}
LIST_FOLDER = "external/openglcts/data/mustpass"


def surface_options(program: Path) -> list[str]:
    """The first surface that the suite's mustpass.xml prescribes for the program's lists."""
    size, seed = (64, 1) if program.match(GLCTS) else (256, 0)
    return ["--deqp-gl-config-name=rgba8888d24s8ms0", f"--deqp-surface-width={size}", f"--deqp-surface-height={size}",
            f"--deqp-base-seed={seed}"]


@dataclass(frozen=True)
class CaseList:
    name: str
    program: Path
    identifying_case: str
    cases: list[str]


def find_sources(build: Path) -> Path:
    cache = build / "CMakeCache.txt"
    found = re.search(r"^CMAKE_HOME_DIRECTORY:\w+=(.*)$", cache.read_text(), re.MULTILINE) if cache.exists() else None
    if not found:
        raise SetupError(f"{build} is not a folder in which CMake has built VK-GL-CTS")
    return Path(found[1])


def read_lists(build: Path) -> list[CaseList]:
    folder = find_sources(build) / LIST_FOLDER
    if not folder.is_dir():
        raise SetupError(f"the must-pass lists should be in {folder}, with the sources that {build} was built from")
    return [CaseList(name, build / program, identifying_case, (folder / file).read_text().split())
            for name, (program, file, identifying_case) in LISTS.items()]


def narrow(lists: list[CaseList], wanted: set[str]) -> list[CaseList]:
    """Keep only the wanted cases, and only the lists that have some."""
    narrowed = [replace(each, cases=[name for name in each.cases if name in wanted]) for each in lists]
    return [each for each in narrowed if each.cases]
