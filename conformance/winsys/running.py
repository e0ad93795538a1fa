"""What the tests that run whole programs share. Meson puts the build folder in TESSERA_BUILD."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

BUILD = Path(os.environ["TESSERA_BUILD"])
DRIVER = BUILD / "libtessera.so"
PROGRAMS = BUILD / "conformance" / "winsys"

# Meson adds the folders of what a test depends on, which would hide a library that cannot be found.
os.environ.pop("LD_LIBRARY_PATH", None)


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="tessera test ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def call(self, *command: str | Path, status: int = 0, **variables: str | Path | None) -> str:
        """Gives all that the command prints. A variable that is None is unset."""
        merged = dict([*os.environ.items(), *variables.items()])
        environment = {name: str(value) for name, value in merged.items() if value is not None}
        result = subprocess.run(command, env=environment, cwd=self.folder, timeout=120, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, text=True, errors="replace")
        self.assertEqual(result.returncode, status, result.stdout)
        return result.stdout
