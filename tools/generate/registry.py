"""Reads the commands and enums of Khronos's gl.xml."""

import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree


@dataclass(frozen=True)
class Parameter:
    type: str
    name: str

    @staticmethod
    def parse(declaration: str) -> "Parameter":
        match = re.fullmatch(r"(.*?)(\w+)(\[\d*\])?", declaration.strip())
        if not match:
            raise ValueError(f"'{declaration}' is no declaration")
        return Parameter(match[1].strip() + (" *" if match[3] else ""), match[2])

    @property
    def is_pointer(self) -> bool:
        return "*" in self.type

    @property
    def element_type(self) -> str:
        return self.type.replace("const", "").replace("*", "").strip()

    def __str__(self) -> str:
        return f"{self.type}{'' if self.type.endswith('*') else ' '}{self.name}"


@dataclass(frozen=True)
class Signature:
    result: str
    parameters: tuple[Parameter, ...]

    def declarations(self, *leading: str) -> str:
        return ", ".join([*leading, *map(str, self.parameters)]) or "void"

    def names(self, *leading: str) -> str:
        return ", ".join([*leading, *(parameter.name for parameter in self.parameters)])


@dataclass
class Registry:
    """The names of commands are without their "gl"."""

    signatures: dict[str, Signature]
    alias_of: dict[str, str]
    names: list[str]  # all that are exported, sorted
    enums: dict[str, int]  # with their "GL_", and without the bits of masks
    root: ElementTree.Element


def significant_lines(path: Path) -> list[tuple[int, str]]:
    """The numbered lines of a file, without comments and blank lines."""
    lines = (line.partition("#")[0].strip() for line in path.read_text().splitlines())
    return [(number, line) for number, line in enumerate(lines, 1) if line]


def read_registry(path: Path, unregistered: Path) -> Registry:
    def parse(element: ElementTree.Element) -> Parameter:
        return Parameter.parse("".join(element.itertext()))

    signatures = {}
    alias_of = {}
    root = ElementTree.parse(path).getroot()
    for command in root.iterfind("commands/command"):
        prototype = parse(command[0])
        name = prototype.name.removeprefix("gl")
        signatures[name] = Signature(prototype.type, tuple(map(parse, command.iterfind("param"))))
        for alias in command.iterfind("alias"):
            alias_of[name] = alias.attrib["name"].removeprefix("gl")
    others = {line.removeprefix("gl") for _, line in significant_lines(unregistered)}
    enums = {enum.attrib["name"]: int(enum.attrib["value"], 0) & 0xFFFFFFFF
             for block in root.iterfind("enums") if block.get("type") != "bitmask" for enum in block.iterfind("enum")}
    return Registry(signatures, alias_of, sorted(others.union(signatures)), enums, root)
