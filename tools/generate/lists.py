"""api/recorders.c: how each command gets into a display list, and out again."""

from commands import Command, Table
from prototypes import CONTEXT, gated_prototype, record_prototype


def entry_type(command: Command) -> list[str]:
    name, parameters = command.name, command.signature.parameters
    members = "".join(f" {parameter};" for parameter in parameters)
    arguments = "".join(f", saved->{parameter.name}" for parameter in parameters)
    gates = " | ".join(command.execution_gates) or "0"
    return [
        f"struct saved_{name} {{{members} }};",
        f"static void replay_{name}({CONTEXT}, const void *entry)",
        "{",
        f"    UNUSED const struct saved_{name} *saved = entry;",
        f"    run_{name}(ctx{arguments});",
        "}",
        f'static const struct list_entry_type entry_{name} = {{"gl{name}", {gates}, replay_{name}, NULL}};',
    ]


def recorder(command: Command) -> list[str]:
    lines = [record_prototype(command), "{"]
    stores = []
    offset = "align_up(sizeof(*saved), LIST_ALIGNMENT)"
    for parameter in command.signature.parameters:
        value = name = parameter.name
        if parameter.is_pointer:
            size = "1" if parameter.element_type in ("void", "GLvoid") else f"sizeof(*{name})"
            count = f"(int64_t)1 * {command.counts[name]}"  # a product must not overflow an int
            lines.append(f"    size_t {name}_bytes = saved_size({name}, {count}, {size});")
            value = f"saved_copy((char *)saved + {offset}, {name}, {name}_bytes)"
            offset += f" + saved_room({name}_bytes)"
        stores.append(f"    saved->{name} = {value};")
    return lines + [
        f"    struct saved_{command.name} *saved = list_append(ctx, &entry_{command.name}, {offset});",
        "    if (!saved)",
        "        return;",
        *stores,
        "}",
    ]


def gated_path(command: Command) -> list[str]:
    arguments = command.signature.names("ctx")
    compiler = "save" if "save" in command.flags else "record"
    return [
        gated_prototype(command),
        "{",
        "    fp_mode saved_mode = fp_mode_enter();",
        *(["    gates = call_gates_for_target(gates, target);"] if "proxy" in command.flags else []),
        "    if (call_compiles(ctx, gates))",
        f"        {compiler}_{command.name}({arguments});",
        "    if (call_executes(ctx, gates))",
        f"        run_{command.name}({arguments});",
        "    call_finish(ctx, saved_mode);",
        "}",
    ]


def source(table: Table) -> list[str]:
    lines = ['#include "api/commands/list/record.h"', '#include "api/dispatch.h"']
    for command in table.commands.values():
        if command.recordable:
            lines += ["", *entry_type(command), *recorder(command)]
        if command.compiled:
            lines += ["", *gated_path(command)]
    return lines
