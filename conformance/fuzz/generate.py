"""Generates the command table of the `calls` target: a function for each GL command that the driver has."""

import re
import sys
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

import rules
from khronos import LIBGL, Parameter, read_commands, read_enums, read_registry


def matching(table: dict[str, str], text: str) -> list[str]:
    return [rule for pattern, rule in table.items() if re.fullmatch(pattern, text)]


def pointer_value(command: str, parameter: Parameter) -> str:
    if found := matching(rules.POINTERS, f"{command} {parameter.name}"):
        return found[0]
    if re.fullmatch(r"\w+(\*\d+)?", parameter.length):
        count = f"(double){parameter.length}"
    elif "Matrix" in command and parameter.name == "m":
        count = "16"
    else:
        count = str(rules.INPUT_ELEMENTS if "const" in parameter.type else rules.OUTPUT_ELEMENTS)
    if re.search(r"void \*$", parameter.type):
        return f"client_bytes({count}, $)"
    return f"client_{'reals' if parameter.is_real else 'integers'}(sizeof(*{parameter.name}), {count}, $)"


def player(command: str, parameters: list[Parameter]) -> list[str]:
    lines = [f"static void play_{command}(const double *numbers)", "{", "    (void)numbers;"]
    # A pointer's size may depend on any other parameter.
    for index, parameter in sorted(enumerate(parameters), key=lambda each: each[1].is_pointer):
        value = pointer_value(command, parameter) if parameter.is_pointer else "$" if parameter.is_real else "whole($)"
        lines.append(f"    {parameter.type} {parameter.name} = {value.replace('$', f'numbers[{index}]')};")
    lines += [f"    {rule};" for rule in matching(rules.PREPARATIONS, command)]
    call = f"{'' if command in rules.OWN_COMMANDS else 'gl'}{command}({', '.join(p.name for p in parameters)})"
    for use in matching(rules.USES, command):
        call = use.replace("$", call)
    return [*lines, "    if (client_agrees())", f"        {call};", "}", ""]


class EnumGroups:
    """Numbers the sets of enums that parameters take. Only enums that the driver mentions are in them."""

    def __init__(self, registry: ElementTree.Element) -> None:
        self.values = read_enums(registry)
        self.known = self.mentioned("api/**/*.[cdh]*")
        self.by_name: dict[str, set[int]] = defaultdict(set)
        for enum in registry.iterfind("enums/enum[@group]"):
            for name in enum.attrib["group"].split(","):
                self.by_name[name].add(self.values[enum.attrib["name"]])
        self.numbers = {frozenset(self.known): 0}

    def mentioned(self, source: str) -> set[int]:
        files, _, tables = source.partition(":")
        text = "".join(path.read_text() for path in LIBGL.glob(files))
        if tables:
            text = "".join(re.findall(rf"^TRANSLATION\((?:{tables}),.*?\)\)$", text, re.MULTILINE | re.DOTALL))
        return {self.values[name] for name in re.findall(r"\bGL_\w+", text) if name in self.values}

    def number(self, command: str, parameter: Parameter) -> int:
        named = self.by_name[parameter.group]
        # The driver names only the first of a run, such as GL_TEXTURE0.
        values = {value for value in named if any(value - step in self.known for step in range(4))}
        for files in matching(rules.ENUM_SOURCES, f"{command} {parameter.name}"):
            values |= self.enabled(files) if parameter.name == "cap" else self.mentioned(files)
        return self.numbers.setdefault(frozenset(values), len(self.numbers)) if values else 0

    def enabled(self, files: str) -> set[int]:
        text = "".join(path.read_text() for path in LIBGL.glob(files))
        return {self.values[name] for name in re.findall(r"(?:ENABLE|CAP)\w*\((GL_\w+)", text) if name in self.values}

    def table(self) -> list[str]:
        rows = [f"    {{(const GLenum[]){{{', '.join(map(hex, sorted(group)))}}}, {len(group)}}},"
                for group in self.numbers]
        return ["const struct enum_group enum_groups[] = {", *rows, "};"]


def kind(parameter: Parameter, group: int) -> str:
    if parameter.type == "GLbitfield":
        return "b"
    if parameter.type == "GLenum" or (group and parameter.type != "GLboolean"):
        return "e"
    if parameter.is_pointer:
        return "p"
    return "f" if parameter.is_real else "n" if parameter.type in ("GLuint", "GLboolean", "GLhandleARB") else "i"


def main() -> None:
    registry = read_registry()
    groups = EnumGroups(registry)
    lines = ['#include <string.h>', '#include "fuzz/client.h"', '#include "fuzz/script.h"']
    rows = []
    for command, (result, parameters) in sorted(read_commands(registry).items()):
        if command not in rules.OWN_COMMANDS:
            # The headers lack the commands of OpenGL ES.
            lines.append(f"{result} gl{command}({', '.join(p.type for p in parameters) or 'void'});")
        lines += player(command, parameters)
        numbers = [groups.number(command, parameter) for parameter in parameters]
        kinds = "".join(map(kind, parameters, numbers))
        rows.append(f'    {{"{command}", play_{command}, "{kinds}", {{{", ".join(map(str, numbers or [0]))}}}}},')
    lines += ["const struct command commands[] = {", *rows, "};", f"const unsigned command_count = {len(rows)};"]
    Path(sys.argv[1]).write_text("\n".join([*lines, *groups.table(), ""]))


main()
