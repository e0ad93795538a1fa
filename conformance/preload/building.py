"""Tests that build their own programs and libraries, since how each is linked is the point."""
import shutil
from pathlib import Path

from running import BUILD, DRIVER, ProgramTest

SOURCES = Path(__file__).resolve().parent / "programs"
TESSERA_RUN: list[str | Path] = [BUILD / "tessera", "run", "--"]
WAYS_IN: dict[str, list[str | Path]] = {"preload": ["env", f"LD_PRELOAD={DRIVER}"], "tessera run": TESSERA_RUN}
GLVND = ["libGL.so.1", "libGLX.so.0", "libOpenGL.so.0", "libEGL.so.1", "libGLESv2.so.2", "libGLdispatch.so.0"]


class BuildingTest(ProgramTest):
    def build(self, output: str, source: str | Path, *options: str | Path, compiler: str = "cc") -> Path:
        """The source is a file or the code itself."""
        path = self.folder / output
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(source, str):
            (self.folder / "source.c").write_text(source)
            source = self.folder / "source.c"
        shared = ["-shared", "-fPIC"] if ".so" in path.name else []
        self.call(compiler, source, *shared, "-o", path, "-Wl,--no-as-needed", *options)
        return path

    def system_library(self, name: str) -> Path:
        return Path(self.call("cc", f"-print-file-name={name}").strip())

    def make_environment(self) -> Path:
        """A folder with a second glvnd in it, as a conda environment has."""
        folder = self.folder / "environment"
        folder.mkdir()
        for soname in GLVND:
            shutil.copy(self.system_library(soname), folder)
            (folder / soname.rsplit(".", 1)[0]).symlink_to(soname)
        return folder
