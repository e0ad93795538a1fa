"""Makes modules of the shaders in the tests of SPIR-V, with Khronos's tools."""

import re
import subprocess
import tempfile
from pathlib import Path
from typing import Iterable, Iterator

VERTEX = "#version 450\nlayout(location = 0) in vec4 position; void main() { gl_Position = position; }"

# The first stage whose pattern a text has is its own.
STAGES = {
    "comp": r"local_size",
    "tesc": r"layout\(vertices",
    "tese": r"gl_TessCoord",
    "geom": r"EmitVertex|EmitStreamVertex",
    "vert": r"gl_Position",
    "frag": r"",
}


def run_tool(text: str, *command: str) -> bytes:
    """Gives no bytes for a text that the tool refuses."""
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "module")
        subprocess.run([*command, "-o", module], input=text, text=True, capture_output=True, check=False)
        return module.read_bytes() if module.exists() else b""


def compile_glsl(text: str) -> bytes:
    stage = next(name for name, pattern in STAGES.items() if re.search(pattern, text))
    return run_tool(text, "glslangValidator", "-G", "--stdin", "-S", stage)


def modules_of(texts: Iterable[str]) -> Iterator[bytes]:
    """A module that needs a vertex shader comes behind the last one."""
    vertex = compile_glsl(VERTEX)
    for text in texts:
        if "OpEntryPoint" in text:
            module = run_tool(text, "spirv-as", "--target-env", "spv1.0", "-")
        else:
            module = compile_glsl(text) if text.startswith("#version") else b""
        if module and re.search(STAGES["comp"], text):
            yield module
        elif module and "gl_Position" in text and "gl_in" not in text:
            yield (vertex := module)
        elif module:
            yield vertex + module
