"""Reads the commands.txt files. libgl/api/commands/context/commands.txt describes their format."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from registry import Parameter, Registry, Signature, significant_lines

# The gates of the APIs that lack a command, by its flag. With no such flag it is in desktop GL alone.
API_GATES: dict[str, list[str]] = {
    "es": [],
    "esonly": ["GATE_GL"],
    "es3": ["GATE_ES2"],
    "es3only": ["GATE_GL", "GATE_ES2"],
}
FLAGS = {"list", "save", "proxy", "inside", "noflush", "pure", "inline", *API_GATES}
DEFAULT_COMPONENTS = ["0.0f", "0.0f", "0.0f", "1.0f"]


class BadLine(Exception):
    pass


@dataclass
class Command:
    """What an api_ function implements."""

    name: str
    folder: str
    signature: Signature
    flags: set[str]
    counts: dict[str, str]

    @property
    def compiled(self) -> bool:
        return bool(self.flags & {"list", "save"})

    @property
    def recordable(self) -> bool:
        pointers = (parameter for parameter in self.signature.parameters if parameter.is_pointer)
        return self.compiled and all(pointer.name in self.counts for pointer in pointers)

    @property
    def execution_gates(self) -> list[str]:
        gates = [] if "inside" in self.flags else ["GATE_INSIDE_BEGIN"]
        return gates if self.flags & {"noflush", "pure"} else [*gates, "GATE_VERTICES"]


@dataclass
class Export:
    """An exported function, which calls a command."""

    name: str
    signature: Signature
    command_name: str
    arguments: str | None  # None to pass the parameters as they are
    flags: set[str]
    aliases: list[str]

    @property
    def api_gates(self) -> list[str]:
        return next((gates for flag, gates in API_GATES.items() if flag in self.flags), ["GATE_ES2", "GATE_ES3"])


@dataclass
class Table:
    commands: dict[str, Command] = field(default_factory=dict)
    exports: dict[str, Export] = field(default_factory=dict)

    def inline_includes(self) -> list[str]:
        folders = {command.folder for command in self.commands.values() if "inline" in command.flags}
        return [f'#include "api/commands/{folder}/inline.h"' for folder in sorted(folders)]


def expand_braces(pattern: str) -> list[str]:
    match = re.search(r"\{([^{}]*)\}", pattern)
    if not match:
        return [pattern]
    before, after = pattern[:match.start()], pattern[match.end():]
    return [name for choice in match[1].split(",") for name in expand_braces(before + choice + after)]


def components(name: str, signature: Signature) -> list[str]:
    """The four components of a call like glColor3ub or glVertexAttrib2sv."""
    digit = re.search(r"[1-4]", name)
    count = int(digit[0]) if digit else 1
    last = signature.parameters[-1]
    if last.is_pointer:
        given = [f"{last.name}[{index}]" for index in range(count)]
    else:
        given = [parameter.name for parameter in signature.parameters[-count:]]
    return given + DEFAULT_COMPONENTS[count:]


def parse_words(text: str) -> tuple[set[str], dict[str, str], list[str]]:
    """Sorts the end of a line into flags, counts and aliases."""
    flags, counts, aliases = set(), {}, []
    for word in text.split():
        if count := re.fullmatch(r"(\w+)\[(.+)\]", word):
            counts[count[1]] = count[2]
        elif word.startswith("alias="):
            aliases += word.removeprefix("alias=").split(",")
        elif word in FLAGS:
            flags.add(word)
        else:
            raise ValueError(f"'{word}' is no flag")
    return flags, counts, aliases


def add_export(table: Table, export: Export) -> None:
    if export.name in table.exports:
        raise ValueError(f"gl{export.name} has a line already")
    table.exports[export.name] = export


def add_command(table: Table, command: Command) -> None:
    pointers = {parameter.name for parameter in command.signature.parameters if parameter.is_pointer}
    counted = set(command.counts)
    if counted - pointers or ("save" not in command.flags and command.compiled and counted != pointers):
        raise ValueError(f"the counts do not fit {command.name}({command.signature.declarations()})")
    table.commands[command.name] = command


def registered(registry: Registry, name: str) -> Signature:
    if name not in registry.signatures:
        raise ValueError(f"gl{name} is not in gl.xml")
    return registry.signatures[name]


def add_line(table: Table, registry: Registry, folder: str, line: str) -> None:
    if forward := re.fullmatch(r"(\S+)\s*->\s*(\w+)\((.*)\)([^()]*)", line):
        for name in expand_braces(forward[1]):
            flags, _, aliases = parse_words(forward[4])
            signature = registered(registry, name)
            arguments = re.sub(r"\$([0-3])", lambda at: components(name, signature)[int(at[1])], forward[3])
            add_export(table, Export(name, signature, forward[2], arguments, flags, aliases))
    elif internal := re.fullmatch(r"(\w+)\(([^()]*)\)(.*)", line):
        flags, counts, _ = parse_words(internal[3])
        parameters = tuple(Parameter.parse(text) for text in internal[2].split(",") if text)
        add_command(table, Command(internal[1], folder, Signature("void", parameters), flags, counts))
    else:
        pattern = line.split()[0]
        for name in expand_braces(pattern):
            flags, counts, aliases = parse_words(line.removeprefix(pattern))
            signature = registered(registry, name)
            add_command(table, Command(name, folder, signature, flags, counts))
            add_export(table, Export(name, signature, name, None, flags, aliases))


def add_registered_aliases(table: Table, registry: Registry) -> None:
    owners = {name: export for export in table.exports.values() for name in export.aliases}
    owners.update(table.exports)
    for export in table.exports.values():
        export.aliases = [alias for alias in export.aliases if alias not in table.exports]
    for alias, name in registry.alias_of.items():
        if alias not in owners and name in owners:
            owners[name].aliases.append(alias)


def read_commands(paths: list[Path], registry: Registry) -> Table:
    table = Table()
    for path in paths:
        for number, line in significant_lines(path):
            try:
                add_line(table, registry, path.parent.name, line)
            except ValueError as error:
                raise BadLine(f"{path}:{number}: error: {error}") from error
    for export in table.exports.values():
        if export.command_name not in table.commands:
            raise BadLine(f"error: gl{export.name} leads to {export.command_name}, which is no command")
    add_registered_aliases(table, registry)
    return table
