"""entry/symbols.def: every exported GL name, in strcmp order."""

from commands import Table
from registry import Registry


def rows(table: Table, registry: Registry) -> list[str]:
    built = {each for name, aliases in table.callable_names().items() for each in [name, *aliases]}
    names = sorted(built.union(registry.names))
    return [f"{'BUILT' if name in built else 'UNBUILT'}({row}, gl{name})" for row, name in enumerate(names)]
