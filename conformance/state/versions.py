"""Every command that gl.xml gives an advertised version is built, and open to that version's contexts."""

import sys
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools" / "generate"))

from commands import read_commands  # noqa: E402
from registry import read_registry  # noqa: E402

# The gate of each kind of context, and the API and version that it claims.
VERSIONS = {"GATE_GL": ("gl", 2.1), "GATE_ES2": ("gles2", 2.0), "GATE_ES3": ("gles2", 3.0)}


def main(gl_xml: str, unregistered: str, *command_files: str) -> int:
    table = read_commands([Path(path) for path in command_files], read_registry(Path(gl_xml), Path(unregistered)))
    gates = {name: export.api_gates for export in table.exports.values() for name in [export.name, *export.aliases]}
    features = ElementTree.parse(gl_xml).findall("feature")
    faults = []
    for gate, (api, version) in VERSIONS.items():
        names = {command.attrib["name"] for feature in features
                 if feature.attrib["api"] == api and float(feature.attrib["number"]) <= version
                 for command in feature.iterfind("require/command")}
        assert len(names) > 100
        faults += [f"{api} {version} lacks {name}" for name in sorted(names) if gate in gates.get(name[2:], [gate])]
    print("\n".join(faults))
    return 1 if faults else 0


sys.exit(main(*sys.argv[1:]))
