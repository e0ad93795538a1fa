"""api/dispatch.h: what lies between a call and the function that does its work.

run_Foo() refuses the enums that the context lacks, finds the objects that the call works on, and calls that
function. Stubs and display lists both go through it, so a list finds its objects when it is executed.
"""

from commands import Command, Table
from prototypes import CONTEXT


def runner(command: Command) -> list[str]:
    signature = command.signature
    void = signature.result == "void"
    failure = "return;" if void else "return 0;"
    body = []
    for parameter in command.checked_enums:
        body += [f'if (!call_knows_enum(ctx, "{parameter.name}", {parameter.name}))', f"    {failure}"]
    if command.form:
        for index, finder in enumerate(command.form.finders):
            body += [f"__auto_type object{index} = {finder};", f"if (!object{index})", f"    {failure}"]
    call = command.form.call if command.form else f"api_{command.name}({signature.names('ctx')})"
    return [
        "",
        f"static ALWAYS_INLINE {signature.result} run_{command.name}({signature.declarations(CONTEXT)})",
        "{",
        *(f"    {line}" for line in body),
        f"    {'' if void else 'return '}{call};",
        "}",
    ]


def header(table: Table) -> list[str]:
    lines = ["#pragma once", "", '#include "api/commands/call.h"', *table.includes()]
    for command in table.commands.values():
        lines += runner(command)
    return lines
