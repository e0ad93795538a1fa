"""Reads the commands.txt files. libgl/api/commands/context/commands.txt describes their format."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from registry import Parameter, Registry, Signature, significant_lines

FLAGS = {"list", "save", "proxy", "inside", "noflush", "pure", "inline"}
DEFAULT_COMPONENTS = ["0.0f", "0.0f", "0.0f", "1.0f"]

# The expressions that each @name of a file may stand for, the preferred one first.
Choices = dict[str, list[str]]


class BadLine(Exception):
    pass


@dataclass
class Form:
    """How a command gets to a function over objects. Both parts are C."""

    finders: list[str]
    call: str  # over object0, object1, ..., which the finders gave


@dataclass
class Words:
    """The end of a line."""

    flags: set[str] = field(default_factory=set)
    counts: dict[str, str] = field(default_factory=dict)
    aliases: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)


@dataclass
class Command:
    """What a display list can hold: an api_ function, or a form of a function over objects."""

    name: str
    folder: str
    signature: Signature
    flags: set[str]
    counts: dict[str, str]
    unchecked: list[str]
    form: Form | None

    @property
    def checked_enums(self) -> list[Parameter]:
        return [parameter for parameter in self.signature.parameters
                if parameter.type == "GLenum" and parameter.name not in self.unchecked]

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
    aliases: list[str]


@dataclass
class Detour:
    """An exported function that makes the call of another while other state is selected."""

    name: str
    signature: Signature
    export_name: str
    arguments: str
    way: str  # C, for a struct detour


@dataclass
class Table:
    commands: dict[str, Command] = field(default_factory=dict)
    exports: dict[str, Export] = field(default_factory=dict)
    detours: dict[str, Detour] = field(default_factory=dict)

    def callable_names(self) -> dict[str, list[str]]:
        """Each exported function, with its aliases."""
        return {name: export.aliases for name, export in self.exports.items()} | {name: [] for name in self.detours}

    def includes(self) -> list[str]:
        commands = self.commands.values()
        headers = {f"{command.folder}/inline.h" for command in commands if "inline" in command.flags}
        headers |= {f"{command.folder}/functions.h" for command in commands if command.form}
        return [f'#include "api/commands/{header}"' for header in sorted(headers)]


def expansions(pattern: str) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each name, with what it took from each pair of braces."""
    pairs = re.findall(r"\{([^{}]*)\}", pattern)
    for taken in itertools.product(*(pair.split(",") for pair in pairs)):
        yield re.sub(r"\{[^{}]*\}", "{}", pattern).format(*taken), taken


def expand_braces(pattern: str) -> list[str]:
    return [name for name, _ in expansions(pattern)]


def component_count(name: str) -> int:
    digit = re.search(r"[1-4]", name)
    return int(digit[0]) if digit else 1


def components(name: str, signature: Signature) -> list[str]:
    """The four components of a call like glColor3ub or glVertexAttrib2sv."""
    count = component_count(name)
    last = signature.parameters[-1]
    if last.is_pointer:
        given = [f"{last.name}[{index}]" for index in range(count)]
    else:
        given = [parameter.name for parameter in signature.parameters[-count:]]
    return given + DEFAULT_COMPONENTS[count:]


def parse_words(text: str) -> Words:
    words = Words()
    for word in text.split():
        key, _, names = word.partition("=")
        if count := re.fullmatch(r"(\w+)\[(.+)\]", word):
            words.counts[count[1]] = count[2]
        elif key == "alias":
            words.aliases += names.split(",")
        elif key == "unchecked":
            words.unchecked += names.split(",")
        elif word in FLAGS:
            words.flags.add(word)
        else:
            raise ValueError(f"'{word}' is no flag")
    return words


def variables(expression: str) -> set[str]:
    """The lower-case names that are neither members nor functions."""
    return set(re.findall(r"(?<![.>\w])[a-z]\w*\b(?!\()", expression)) - {"ctx", "true", "false"}


def complete(arguments: str, signature: Signature, choices: Choices) -> str:
    """Makes each choice for this signature, and spells out `...`."""
    parameters = [parameter.name for parameter in signature.parameters]

    def choose(match: re.Match[str]) -> str:
        for expression in choices.get(match[1], []):
            if variables(expression) <= set(parameters):
                return expression
        raise ValueError(f"{match[0]} has no choice for ({signature.declarations()})")

    arguments = re.sub(r"@(\w+)\b(?!\()", choose, arguments)
    named = variables(arguments)
    others = ", ".join(name for name in parameters if name not in named)
    return arguments.replace("...", others) if others else re.sub(r"(, )?\.\.\.", "", arguments)


def parse_form(text: str, signature: Signature, choices: Choices) -> Form:
    """Reads `function(@finder(argument), ...)`."""
    call = re.fullmatch(r"(\w+)\((.*)\)", text.strip())
    if not call:
        raise ValueError(f"'{text}' is no call")
    arguments = complete(call[2], signature, choices)
    finders: list[str] = []
    while finder := re.search(r"@(\w+)\(([^()]*)\)", arguments):
        arguments = f"{arguments[:finder.start()]}object{len(finders)}{arguments[finder.end():]}"
        finders.append(f"{finder[1]}({', '.join(filter(None, ['ctx', finder[2]]))})")
    return Form(finders, f"{call[1]}(ctx, {arguments})")


def add_export(table: Table, export: Export) -> None:
    if export.name in table.exports:
        raise ValueError(f"gl{export.name} has a line already")
    table.exports[export.name] = export


def add_command(table: Table, name: str, folder: str, signature: Signature, words: Words, form: Form | None) -> None:
    command = Command(name, folder, signature, words.flags, words.counts, words.unchecked, form)
    if set(command.unchecked) - {parameter.name for parameter in signature.parameters if parameter.type == "GLenum"}:
        raise ValueError(f"an unchecked name is no enum of {name}({signature.declarations()})")
    pointers = {parameter.name for parameter in command.signature.parameters if parameter.is_pointer}
    counted = set(command.counts)
    if counted - pointers or ("save" not in command.flags and command.compiled and counted != pointers):
        raise ValueError(f"the counts do not fit {command.name}({command.signature.declarations()})")
    table.commands[command.name] = command


def registered(registry: Registry, name: str) -> Signature:
    if name not in registry.signatures:
        raise ValueError(f"gl{name} is not in gl.xml")
    return registry.signatures[name]


def add_detours(table: Table, registry: Registry, choices: Choices, row: re.Match[str]) -> None:
    pattern, called, arguments, way = row.groups()
    for name, taken in expansions(pattern):
        signature = registered(registry, name)
        export_name = re.sub(r"\$(\d)", lambda at: taken[int(at[1]) - 1], called)
        # They are completed as one, since `...` leaves out what either names.
        chosen_way, _, given = complete(f"{way};{arguments}", signature, choices).partition(";")
        table.detours[name] = Detour(name, signature, export_name, given.removeprefix(", "), chosen_way)


def add_line(table: Table, registry: Registry, folder: str, choices: Choices, line: str) -> None:
    line, _, call = line.partition("=>")

    def form(signature: Signature) -> Form | None:
        return parse_form(call, signature, choices) if call else None

    if choice := re.fullmatch(r"@(\w+)\s*=(.*)", line):
        choices[choice[1]] = [expression.strip() for expression in choice[2].split(" or ")]
    elif detour := re.fullmatch(r"(\S+)\s*->\s*([\w$]+)\((.*)\) via (.*)", line):
        add_detours(table, registry, choices, detour)
    elif forward := re.fullmatch(r"(\S+)\s*->\s*(\w+)\((.*)\)([^()]*)", line):
        for name in expand_braces(forward[1]):
            signature = registered(registry, name)
            arguments = re.sub(r"\$([0-3])", lambda at: components(name, signature)[int(at[1])], forward[3])
            arguments = complete(arguments.replace("$n", str(component_count(name))), signature, choices)
            add_export(table, Export(name, signature, forward[2], arguments, parse_words(forward[4]).aliases))
    elif internal := re.fullmatch(r"(\w+)\(([^()]*)\)(.*)", line):
        signature = Signature("void", tuple(Parameter.parse(text) for text in internal[2].split(",") if text))
        add_command(table, internal[1], folder, signature, parse_words(internal[3]), form(signature))
    else:
        pattern = line.split()[0]
        for name in expand_braces(pattern):
            words = parse_words(line.removeprefix(pattern))
            signature = registered(registry, name)
            add_command(table, name, folder, signature, words, form(signature))
            add_export(table, Export(name, signature, name, None, words.aliases))


def add_registered_aliases(table: Table, registry: Registry) -> None:
    owners = {name: export for export in table.exports.values() for name in export.aliases}
    owners.update(table.exports)
    for export in table.exports.values():
        export.aliases = [alias for alias in export.aliases if alias not in table.exports]
    for alias, name in registry.alias_of.items():
        if alias not in owners and alias not in table.detours and name in owners:
            owners[name].aliases.append(alias)


def read_commands(paths: list[Path], registry: Registry) -> Table:
    table = Table()
    for path in paths:
        choices: Choices = {}
        for number, line in significant_lines(path):
            try:
                add_line(table, registry, path.parent.name, choices, line)
            except ValueError as error:
                raise BadLine(f"{path}:{number}: error: {error}") from error
    for export in table.exports.values():
        if export.command_name not in table.commands:
            raise BadLine(f"error: gl{export.name} leads to {export.command_name}, which is no command")
    for detour in table.detours.values():
        if detour.export_name not in table.exports:
            raise BadLine(f"error: gl{detour.name} leads to gl{detour.export_name}, which has no line")
    add_registered_aliases(table, registry)
    return table
