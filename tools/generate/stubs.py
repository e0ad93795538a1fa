"""entry/stubs.c: the exported function of each command that is built."""

from commands import Command, Export, Table

# Components of these types become floats with no arithmetic.
EXACT_TYPES = {"GLfloat", "GLubyte", "GLboolean"}


def gates(command: Command) -> str:
    """The conditions under which a call cannot go straight to its run_ function."""
    names = command.execution_gates + (["GATE_COMPILING"] if command.compiled else [])
    return " | ".join(names) or "0"


def needs_fp_mode(export: Export, command: Command) -> bool:
    if "pure" not in command.flags:
        return True
    parameters = export.signature.parameters
    return bool(export.arguments and parameters and parameters[-1].element_type not in EXACT_TYPES)


def call(export: Export, command: Command) -> list[str]:
    if export.arguments is None:
        arguments = export.signature.names("ctx")
    else:
        arguments = ", ".join(filter(None, ["ctx", export.arguments]))
    mask = gates(command)
    if command.compiled:
        return [
            f"if (call_is_clear(ctx, {mask}))",
            f"    run_{command.name}({arguments});",
            "else",
            f"    gated_{command.name}({arguments}, {mask});",
        ]
    assignment = "" if export.signature.result == "void" else "result = "
    return [f"if (call_admit(ctx, {mask}))", f"    {assignment}run_{command.name}({arguments});"]


def stub(export: Export, command: Command) -> list[str]:
    signature = export.signature
    body = call(export, command)
    if needs_fp_mode(export, command):
        computes = export.arguments is not None or "inline" in command.flags
        pinned = [parameter for parameter in signature.parameters if computes and not parameter.is_pointer]
        pins = [f"PIN({parameter.name});" for parameter in pinned]
        body = ["fp_mode saved_mode = fp_mode_enter();", *pins, *body, "fp_mode_leave(saved_mode);"]

    void = signature.result == "void"
    prototype = f"EXPORT {signature.result} gl{export.name}({signature.declarations()})"
    return [
        "",
        prototype + ";",
        prototype,
        "{",
        *([] if void else [f"    {signature.result} result = 0;"]),
        "    struct context *ctx = current_context;",
        f'    if (call_begin(ctx, COMMAND_{export.name}, "gl{export.name}")) {{',
        *(f"        {line}" for line in body),
        "    }",
        *([] if void else ["    return result;"]),
        "}",
        *(f"ALIAS(gl{alias}, gl{export.name});" for alias in export.aliases),
    ]


def source(table: Table) -> list[str]:
    lines = ['#include "entry/stub.h"']
    for export in table.exports.values():
        lines += stub(export, table.commands[export.command_name])
    return lines
