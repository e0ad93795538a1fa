"""api/commands.h: the functions behind each command."""

from commands import Command, Table

CONTEXT = "struct context *ctx"


def api_prototype(command: Command) -> str:
    return f"{command.signature.result} api_{command.name}({command.signature.declarations(CONTEXT)})"


def record_prototype(command: Command) -> str:
    return f"void record_{command.name}({command.signature.declarations(CONTEXT)})"


def gated_prototype(command: Command) -> str:
    """The gates come last, so that a stub's arguments are already in their registers."""
    return f"void gated_{command.name}({command.signature.declarations(CONTEXT)}, unsigned gates)"


def header(table: Table) -> list[str]:
    lines = ["#pragma once", "", '#include "api/base/gl.h"', ""]
    names = table.callable_names()
    lines += ["enum command {", *(f"    COMMAND_{name}," for name in names), "    COMMAND_COUNT", "};", ""]
    for command in table.commands.values():
        if "inline" not in command.flags and not command.form:
            lines.append(api_prototype(command) + ";")
        if "save" in command.flags:
            lines.append(f"void save_{command.name}({command.signature.declarations(CONTEXT)});")
        if command.recordable:
            lines.append(record_prototype(command) + ";")
        if command.compiled:
            lines.append(gated_prototype(command) + ";")
    return lines
