"""Check that each folder of libgl/ includes only itself and the folders below it."""

import re
import sys
from pathlib import Path

LAYERS = [["entry"], ["winsys"], ["api"], ["glsl", "arbprog"], ["core"], ["kernels"], ["ir"], ["format"], ["base"]]
DEPTH = {folder: depth for depth, layer in enumerate(LAYERS) for folder in layer}


def faults(root: Path) -> list[str]:
    found = []
    for path in sorted(root.glob("*/**/*")):
        if path.suffix not in (".c", ".h", ".def"):
            continue
        folder = path.relative_to(root).parts[0]
        for included in re.findall(r'^\s*#\s*include "([^"/]+)/', path.read_text(), re.MULTILINE):
            if included != folder and DEPTH.get(included, -1) <= DEPTH[folder]:
                found.append(f"{path}: {folder}/ may not include {included}/")
    return found


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or None)
