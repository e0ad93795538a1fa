"""The library exports every GL function of the system's libraries, so that no call reaches another driver."""

import re
import subprocess
import sys
from pathlib import Path

SYSTEM_LIBRARIES = ["libGL.so.1", "libOpenGL.so.0", "libGLESv2.so.2", "libOSMesa.so.8"]
SKIPPED = 77


def gl_functions(library: Path) -> set[str]:
    listing = subprocess.check_output(["nm", "--dynamic", "--defined-only", library], text=True)
    return set(re.findall(r" (gl(?!X)[A-Z]\w*)", listing))


def main() -> int:
    libraries = [path for name in SYSTEM_LIBRARIES for path in Path("/usr/lib").glob(f"*/{name}")]
    if not libraries:
        return SKIPPED
    ours = gl_functions(Path(sys.argv[1]))
    missing = {name for library in libraries for name in gl_functions(library) - ours}
    for name in sorted(missing):
        print(f"{name} is not exported")
    return 1 if missing else 0


sys.exit(main())
