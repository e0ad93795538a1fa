"""Makes a target's first inputs from the project's tests, and its dictionary from the driver's source."""

import re
import sys
from pathlib import Path
from typing import Iterator

from khronos import LIBGL, ROOT, read_commands, read_enums, read_registry
from spirv_seeds import modules_of

LITERAL = r'"(?:[^"\\\n]|\\.)*"'
HEADER = "".join((ROOT / "conformance" / name).read_text() for name in ("glsl/support.h", "tessellation/patches.h"))
TESTS = [path.read_text() for path in sorted(ROOT.glob("conformance/*/*.c"))]

ES3 = "#version 300 es\nprecision highp float; precision highp int;"
ES3_VERTEX = ES3 + "in vec4 position; void main() { gl_Position = position; }"
ES3_GREEN = '"out vec4 color; void main() { color = vec4(0, " \\1 ", 0, 1); }"'
QUAD_EVALUATION = "#version 400\nlayout(quads) in; void main() { gl_Position = gl_in[0].gl_Position * gl_TessCoord.x; }"

# What the tests of results put around their functions.
BEFORE_TEST = "\n#define COSTLY g0 = sin(exp(g0));\nfloat g0; int x, y;\n"
AFTER_TEST = "\nvoid main() { x = int(gl_FragCoord.x); y = int(gl_FragCoord.y); gl_FragColor = vec4(test()) + g0; }"

# A test of GLSL 4 is a condition on these variables.
PASS_ON = "#version 460\nin vec4 position; void main() { gl_Position = position; }"
BEFORE_CONDITION = ("#version 460\n#extension all : warn\nout vec4 color; void main() { uvec2 p = uvec2(gl_FragCoord);"
                    "int z = int(p.x) >> 16; uint id = gl_SubGroupInvocationARB; color = vec4(")


def strings(source: str) -> Iterator[str]:
    """The string constants of a C file, joined as the compiler would."""
    source = re.sub(r'ES31_WITH\(("\w+")\)', r'"#version 310 es\\n#extension GL_" \1 " : require\\n"', source)
    source = re.sub(r'WITH\("(\w+)"\)', r'V330 "#extension GL_\1 : require\\n"', source)
    source = re.sub(rf"(?:ES3_)?GREEN_IF\(((?:\s*{LITERAL})+)\)", ES3_GREEN, source.replace("\\\n", ""))
    for name, value in re.findall(rf"^#define (\w+)((?: +{LITERAL})+)$", HEADER + source, re.MULTILINE):
        source = re.sub(rf"\b{name}\b", value.replace("\\", "\\\\"), source)
    for run in re.findall(rf"(?:{LITERAL}\s*)+", source):
        text = "".join(each[1:-1] for each in re.findall(LITERAL, run))
        yield text.replace("\\n", "\n").replace("\\r", "\r").replace("\\\\", "\\")


def shaders_of(source: str) -> Iterator[str]:
    es3 = "GLES3_TEST" in source
    version, vertex = (ES3, ES3_VERTEX) if es3 else ("#version 120", "")
    for text in strings(source):
        if "assert_holds(" in source and re.search(r" == [^;]*$", text):
            yield f"{PASS_ON}\f{BEFORE_CONDITION}{text}); }}"
        if "!!ARB" in text or not re.search(r"[;}]\s*$|^#", text):
            continue
        if "local_size" in text:
            yield text if text.startswith("#version") else f"#version 460\n{text}"
        elif "layout(vertices" in text:
            yield f"{vertex}\f\f{QUAD_EVALUATION}\f{text}\f#version 150\nvoid main() {{}}"
        elif re.search(r"gl_TessCoord|point_mode|layout\((quads|isolines)", text):
            yield f"{vertex}\f\f{text}\f#version 150\nvoid main() {{}}"
        elif re.search(r"gl_in\b|EmitVertex|layout\((lines|points|triangles)", text):
            yield f"{vertex}\f{text}\f#version 150\nvoid main() {{}}"
        elif "bool test()" in text:
            output = "\n#define gl_FragColor color\nout vec4 color;" if es3 else ""
            yield f"{vertex}\f{version}{output}{BEFORE_TEST}{text}{AFTER_TEST}"
        elif "main" not in text and not text.startswith("#version"):
            yield f"{version}\n{text}\nvoid main() {{ gl_Position = vec4(1); }}"
        elif "gl_Position" in text:
            yield (vertex := text)
            yield f"{text}\f{version}\nvoid main() {{}}\vgl_Position"
        else:
            yield f"{vertex}\f{text}"


def glsl_seeds() -> Iterator[str]:
    return (text for source in TESTS for text in shaders_of(source))


def arbprog_seeds() -> Iterator[str]:
    return (text.replace("@", "") for source in TESTS for text in strings(source) if "!!ARB" in text)


def calls_seeds() -> Iterator[str]:
    """A script for each function that calls GL. An argument that is not a constant becomes 1."""
    registry = read_registry()
    constants = {**read_enums(registry), "NULL": 0, "TEST_SIZE": 64}
    commands = read_commands(registry)
    helpers = {"draw_rect": "DrawRect", "build_program": "Program 1 1"}

    def number(argument: str) -> str:
        names = [name.strip() for name in argument.split("|")]
        if all(name in constants for name in names):
            return str(sum(constants[name] for name in names))
        return names[0].rstrip("f") if re.fullmatch(r"-?[\d.]+f?", names[0]) else "1"

    def line(name: str, rest: str) -> str:
        for _ in range(4):
            rest = re.sub(r"\([^()]*\)|\{[^{}]*\}", "x", rest)
        arguments = rest.partition(")")[0].split(",")
        return helpers.get(name) or " ".join([name[2:], *map(number, arguments)])

    for source in TESTS:
        for body in re.findall(r"^\{$.*?^\}$", source, re.MULTILINE | re.DOTALL):
            calls = re.findall(r"\b(\w+)\((?=([^;]*))", body)
            lines = [line(name, rest) for name, rest in calls if name in helpers or name.removeprefix("gl") in commands]
            if len(lines) > 2:
                yield "\n".join([*lines, "DrawShapes 4", ""])
                if "GL46_TEST" in source:
                    yield "\n".join(["Context 6 0 0", *lines, "Program 2 2", "DrawShapes 4", ""])
                if "GLES32_TEST" in source:
                    yield "\n".join(["Context 8 0 0", *lines, "Program 6 6", "DrawRect", ""])
                if "GLES3_TEST" in source:
                    yield "\n".join(["Context 3 0 0", *lines, "Program 6 6", "DrawRect", ""])
    for api, program in (0, 2), (4, 2), (3, 6), (3, 7):
        yield f"Context {api} 0 0\nProgram {program} {program}\nDrawRect\nRecord 4 1 999\nDrawArrays 4 0 9\n"
    for api in range(9):
        yield f"Context {api} 1 0\nProgram 1 1\nDrawRect\nCompressedTexImage2D 0xde1 0 0x8b90 2 2 0 50 1\n"


def binary_seeds() -> Iterator[bytes]:
    return (path.read_bytes() for path in sorted(ROOT.glob("conformance/program/stored/*.bin")))


def spirv_seeds() -> Iterator[bytes]:
    return modules_of(text for path in sorted(ROOT.glob("conformance/spirv/*.c")) for text in strings(path.read_text()))


def dictionary(folder: str) -> list[str]:
    """The words in the strings of a compiler, but for its messages. GLSL adds those that macros make."""
    texts = [text for path in (LIBGL / folder).rglob("*.[ch]") for text in strings(path.read_text())]
    if folder == "glsl":
        texts += re.findall(r"\bX\(([a-z]\w+),", (LIBGL / "glsl/layout.h").read_text())
        extensions = re.findall(r"^EXTENSION\((\w+),.*(?<!NONE)\)$", (LIBGL / "offer/extensions.def").read_text(), re.M)
        texts += [f"GL_{name}" for name in extensions]
    return sorted({text for text in texts if re.fullmatch(r"[\w.+\-*/<>=!&|^#]{2,60}", text) and text[-2:] != ".h"})


def main() -> None:
    target, folder = sys.argv[1], Path(sys.argv[2])
    (folder / "seeds").mkdir(parents=True, exist_ok=True)
    texts = {"glsl": glsl_seeds, "arbprog": arbprog_seeds, "calls": calls_seeds}
    binaries = {"spirv": spirv_seeds, "binary": binary_seeds}
    seeds = binaries[target]() if target in binaries else (text.encode() for text in texts[target]())
    for index, seed in enumerate(seeds):
        (folder / "seeds" / str(index)).write_bytes(seed)
    (folder / "dictionary").write_text("".join(f'"{word}"\n' for word in dictionary(target) or ["Enable"]))


main()
