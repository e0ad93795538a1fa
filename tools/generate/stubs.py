"""entry/stubs.c: the exported function of each command that is built."""

from commands import Command, Detour, Export, Table
from prototypes import CONTEXT
from registry import Signature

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


def in_fp_mode(body: list[str]) -> list[str]:
    return ["fp_mode saved_mode = fp_mode_enter();", *body, "fp_mode_leave(saved_mode);"]


def work(export: Export, command: Command) -> list[str]:
    """What a call does once the context is known to have it."""
    body = call(export, command)
    if not needs_fp_mode(export, command):
        return body
    computes = export.arguments is not None or "inline" in command.flags
    pinned = [parameter for parameter in export.signature.parameters if computes and not parameter.is_pointer]
    return in_fp_mode([*(f"PIN({parameter.name});" for parameter in pinned), *body])


def indented(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines]


def definition(prototype: str, signature: Signature, body: list[str]) -> list[str]:
    """The body assigns to `result`, if there is one."""
    if signature.result != "void":
        body = [f"{signature.result} result = 0;", *body, "return result;"]
    return [prototype, "{", *indented(body), "}"]


def stub(name: str, signature: Signature, body: list[str]) -> list[str]:
    prototype = f"EXPORT {signature.result} gl{name}({signature.declarations()})"
    test = f'if (call_begin(ctx, COMMAND_{name}, "gl{name}")) {{'
    return ["", prototype + ";",
            *definition(prototype, signature, ["struct context *ctx = current_context;", test, *indented(body), "}"])]


def as_function(export: Export, command: Command) -> list[str]:
    """A call's work, for the detours that lead to it."""
    signature = export.signature
    prototype = f"static {signature.result} as_{export.name}({signature.declarations(CONTEXT)})"
    return ["", *definition(prototype, signature, work(export, command))]


def detour_work(detour: Detour, command: Command) -> list[str]:
    assignment = "" if detour.signature.result == "void" else "result = "
    listed = str(command.compiled).lower()
    return in_fp_mode([
        f"if (detour_begin(ctx, {detour.way}, {listed})) {{",
        f"    {assignment}as_{detour.export_name}({', '.join(filter(None, ['ctx', detour.arguments]))});",
        f"    detour_end(ctx, {listed});",
        "}",
    ])


def source(table: Table) -> list[str]:
    lines = ['#include "entry/stub.h"']
    reached = {detour.export_name for detour in table.detours.values()}
    for export in table.exports.values():
        command = table.commands[export.command_name]
        lines += stub(export.name, export.signature, work(export, command))
        lines += [f"ALIAS(gl{alias}, gl{export.name});" for alias in export.aliases]
        if export.name in reached:
            lines += as_function(export, command)
    for detour in table.detours.values():
        command = table.commands[table.exports[detour.export_name].command_name]
        lines += stub(detour.name, detour.signature, detour_work(detour, command))
    return lines
