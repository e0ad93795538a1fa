"""entry/symbols.def: every exported GL name, in strcmp order."""

from commands import Table
from registry import Registry


def rows(table: Table, registry: Registry) -> list[str]:
    built = {name for export in table.exports.values() for name in [export.name, *export.aliases]}
    names = sorted(built.union(registry.names))
    return [f"{'BUILT' if name in built else 'UNBUILT'}({row}, gl{name})" for row, name in enumerate(names)]
