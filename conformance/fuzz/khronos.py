"""The driver's commands, and all enums, as gl.xml describes them."""

import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import rules

ROOT = Path(__file__).resolve().parents[2]
LIBGL = ROOT / "libgl"

# Hundreds of commands differ only in the type of their components. A few stand for them all.
VARIANTS = r"(Vertex(Attrib)?|Normal|(Secondary)?Color|(Multi)?TexCoord|RasterPos|WindowPos|Index)\d?N?(u?[bsi]|d)v?"


@dataclass(frozen=True)
class Parameter:
    type: str
    name: str
    group: str = ""
    length: str = ""

    @property
    def is_pointer(self) -> bool:
        return "*" in self.type or self.type in ("GLsync", "GLDEBUGPROC", "GLeglImageOES")

    @property
    def is_real(self) -> bool:
        return bool(re.search("float|double|clamp[fd]", self.type))


def read_registry() -> ElementTree.Element:
    return ElementTree.parse("/usr/share/khronos-api/gl.xml").getroot()


def read_enums(registry: ElementTree.Element) -> dict[str, int]:
    return {enum.attrib["name"]: int(enum.attrib["value"], 0) & 0xffffffff for enum in registry.iterfind("enums/enum")}


def parse(element: ElementTree.Element) -> Parameter:
    name = element.findtext("name", "")
    declared = "".join(element.itertext()).removesuffix(name).strip().replace("GLclampx", "GLfixed")
    return Parameter(declared, name, element.get("group", ""), element.get("len", ""))


def read_commands(registry: ElementTree.Element) -> dict[str, tuple[str, list[Parameter]]]:
    """The result type and parameters of each, by its name without "gl"."""
    text = "".join(path.read_text() for path in LIBGL.glob("api/commands/*/commands.txt"))
    names = re.findall(r"^([\w{},]+)(?=\s)", text, re.MULTILINE)
    built = re.compile("|".join(names).translate(str.maketrans("{,}", "(|)")))
    commands = {name: ("void", [Parameter(*each.split()) for each in parameters])
                for name, parameters in rules.OWN_COMMANDS.items()}
    for element in registry.iterfind("commands/command"):
        prototype = parse(element[0])
        name = prototype.name.removeprefix("gl")
        if built.fullmatch(name) and not re.fullmatch(VARIANTS, name):
            commands[name] = prototype.type, [parse(each) for each in element.iterfind("param")]
    return commands
