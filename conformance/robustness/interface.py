"""Usage: interface.py BUILD  What has been released stays: a name leaves these lists only with a new major version."""
import re
import subprocess
import sys
import unittest
from pathlib import Path

BUILD = Path(sys.argv[1])
DRIVER = BUILD / "libtessera.so"
COMMAND = BUILD / "tessera"
SOURCE = Path(__file__).parent

SONAMES = ["libGL.so.1", "libGLX.so.0", "libOpenGL.so.0", "libEGL.so.1", "libGLESv1_CM.so.1", "libGLESv2.so.2",
           "libOSMesa.so.8"]
HEADERS = {"GLES/gl.h": "libGLESv1_CM.so.1", "GLES2/gl2.h": "libGLESv2.so.2", "GLES3/gl3.h": "libGLESv2.so.2",
           "EGL/egl.h": "libEGL.so.1"}
FLAGS = {
    "env": ["-f", "--format", "-h", "--help"],
    "run": ["-f", "--frames", "-o", "--output", "-s", "--stop", "-h", "--help"],
    "compare": ["-f", "--frames", "-o", "--output", "-t", "--threshold", "--tolerance", "--depth-tolerance",
                "--timeout", "-h", "--help"],
    "info": ["-h", "--help"],
}
SETTINGS = {
    "TESSERA_EXECUTOR": ["portable"],
    "TESSERA_THREADS": ["1", "256"],
    "TESSERA_PIXEL_MAP": ["blinn", "mesa"],
    "TESSERA_DEBUG": ["1", "errors", "ir", "counters"],
}


def output(*command: str | Path, **variables: str) -> str:
    return subprocess.run(command, env={"PATH": "/usr/bin:/bin", **variables}, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True).stdout


def exports(library: Path) -> set[str]:
    return set(output("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split())


def dynamic_entries(library: Path, kind: str) -> list[str]:
    return re.findall(rf"\({kind}\).*\[(.*)\]", output("readelf", "--dynamic", library))


class Interface(unittest.TestCase):
    def test_symbols(self) -> None:
        exported = exports(DRIVER)
        released = set((SOURCE / "symbols.txt").read_text().split())
        self.assertEqual(released - exported, set(), "these have gone")
        self.assertEqual(exported - released, set(), "add these to symbols.txt, or hide them")

    def test_sonames(self) -> None:
        self.assertEqual(dynamic_entries(DRIVER, "SONAME"), ["libtessera.so"])
        self.assertEqual(set(dynamic_entries(DRIVER, "NEEDED")) - {"libm.so.6"}, {"libc.so.6"})
        packaging = BUILD / "tools" / "packaging"
        self.assertEqual(dynamic_entries(packaging / "libGLX_tessera.so.0", "SONAME"), ["libGLX_tessera.so.0"])
        for soname in SONAMES:
            for name in (soname, soname.rsplit(".", 1)[0]):
                self.assertTrue((packaging / "sonames" / name).samefile(DRIVER), name)

    def test_each_header_is_exported_under_its_soname(self) -> None:
        for header, soname in HEADERS.items():
            with self.subTest(header):
                declared = set(re.findall(r"ENTRY (\w+) ?\(", Path("/usr/include", header).read_text()))
                self.assertTrue(declared)
                self.assertEqual(declared - exports(BUILD / "tools" / "packaging" / "sonames" / soname), set())

    def test_flags(self) -> None:
        """With no program named, nothing is run."""
        usage = output(COMMAND, "--help")
        self.assertRegex(output(COMMAND, "--version"), r"^tessera \d+\.\d+\.\d+$")
        for command, flags in FLAGS.items():
            refusal = output(COMMAND, command, "--nonsense")
            for flag in flags:
                with self.subTest(command=command, flag=flag):
                    self.assertRegex(usage, rf" {flag}\b")
                    self.assertNotEqual(output(COMMAND, command, flag), refusal.replace("--nonsense", flag))

    def test_settings(self) -> None:
        """A variable that is read at all draws a complaint about nonsense, and none about its values."""
        for name, values in SETTINGS.items():
            complaint = f"tessera: {name}"
            self.assertIn(complaint, output(COMMAND, "info", **{name: "nonsense"}))
            for value in values:
                self.assertNotIn(complaint, output(COMMAND, "info", **{name: value}))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
