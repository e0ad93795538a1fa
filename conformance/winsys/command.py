"""The tessera command, in the build folder and installed."""
import json
import re
import shutil
import signal
import subprocess
import unittest
from pathlib import Path
from typing import Any

from running import BUILD, PROGRAMS, ProgramTest

TESSERA = BUILD / "tessera"
# The command becomes the program in the first, and stays as its parent in the second.
RUN_MODES: list[list[str]] = [[], ["--frames", "1"]]


class Basics(ProgramTest):
    def test_help_version_and_mistakes(self) -> None:
        self.assertIn("Usage:", self.call(TESSERA, "--help"))
        self.assertRegex(self.call(TESSERA, "--version"), r"^tessera \d+\.\d+\.\d+\n$")
        for mistake in ("", "fly", "run", "run --fast true", "run -f 0 true", "run -f 3-2 true", "run --stop true",
                        "compare", "compare --", "compare -t x a", "compare a b", "info x"):
            with self.subTest(mistake):
                self.assertIn("--help", self.call(TESSERA, *mistake.split(), status=2))

    def test_info(self) -> None:
        output = self.call(TESSERA, "info", DISPLAY=None, TESSERA_THREADS="3", TESSERA_EXECUTOR="portable")
        for line in (r"executor: +portable", r"threads: +3", r"test frame: +correct", "GL_ARB_multitexture",
                     r"OpenGL ES: +OpenGL ES 3\.2 ", r"ES 2: +OpenGL ES 3\.2 ", r"ES 1: +OpenGL ES-CM 1\.1 "):
            self.assertRegex(output, line)

    def test_info_lists_only_what_is_lacking(self) -> None:
        output = self.call(TESSERA, "info", DISPLAY=None)
        lists = {title: set(names.split()) for title, names in re.findall(r"^(.+):\n((?:  .*\n)+)", output, re.M)}
        for api in "OpenGL", "OpenGL ES", "OpenGL ES 1", "EGL", "GLX":
            self.assertFalse(lists[f"{api} extensions"] & lists[f"{api} extensions that only llvmpipe has"])

    def test_info_follows_mesas_variables(self) -> None:
        output = self.call(TESSERA, "info", DISPLAY=None, MESA_GL_VERSION_OVERRIDE="3.2")
        for line in (r"OpenGL: +3\.2 \(Compatibility Profile\)", r"OpenGL core: +3\.2 \(Core Profile\)",
                     r"core extensions:\n +GL_", r"test frame: +correct"):
            self.assertRegex(output, line)
        for ours, theirs, threads in (None, "0", 1), (None, "5", 5), (None, "1000", 256), ("3", "5", 3):
            output = self.call(TESSERA, "info", DISPLAY=None, TESSERA_THREADS=ours, LP_NUM_THREADS=theirs)
            self.assertRegex(output, rf"threads: +{threads}\n")

    def test_a_missing_driver(self) -> None:
        self.assertIn("the driver is missing", self.call(shutil.copy(TESSERA, self.folder), "info", status=1))


class Run(ProgramTest):
    def test_keeps_the_preload_and_the_status(self) -> None:
        script = 'echo "$LD_PRELOAD"; exit 7'
        for options in RUN_MODES:
            output = self.call(TESSERA, "run", *options, "--", "sh", "-c", script, status=7, LD_PRELOAD="libm.so.6")
            self.assertRegex(output, r"^libm\.so\.6:.*libtessera\.so\n")

    def test_passes_on_signals(self) -> None:
        for options in RUN_MODES:
            command = [str(TESSERA), "run", *options, "sh", "-c", "echo; exec sleep 60"]
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=self.folder) as run:
                assert run.stdout
                run.stdout.readline()
                run.send_signal(signal.SIGUSR1)
                self.assertEqual(run.wait(30), -signal.SIGUSR1)

    def test_saves_frames_and_stops(self) -> None:
        self.call(TESSERA, "run", "--frames=2,4-5", "--stop", "--output", "a b/c", "glxgears")
        frames = sorted((self.folder / "a b/c").iterdir())
        self.assertEqual([frame.name for frame in frames], ["frame-0002.png", "frame-0004.png", "frame-0005.png"])
        self.assertEqual(frames[0].read_bytes()[:24], b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + (300).to_bytes(4, "big") * 2)

    def test_names_the_cause(self) -> None:
        self.assertIn("not found", self.call(TESSERA, "run", "no-such-program", status=127))
        self.assertIn("not an executable", self.call(TESSERA, "run", self.folder, status=126))
        self.assertIn("drew no frames", self.call(TESSERA, "run", "-f", "1", "true", status=125))
        self.assertIn("cannot write", self.call(TESSERA, "run", "-f", "1", "-o", "/dev/null/x", "true", status=125))


class Compare(ProgramTest):
    def compare(self, *arguments: str | Path, status: int = 0, **variables: str | None) -> str:
        variables.setdefault("LIBGL_DRIVERS_PATH", None)
        return self.call(TESSERA, "compare", *arguments, status=status, **variables)

    def report(self) -> Any:
        return json.loads((self.folder / "tessera-report/report.json").read_text())

    def test_a_program_and_then_its_trace(self) -> None:
        hostile = '</code><script>alert("\\")</script>'
        self.compare("--frames", "1,3", "--", "sh", "-c", "exec glxgears", hostile, DISPLAY=None)
        report = self.report()
        self.assertEqual(report["subject"][-1], hostile)
        self.assertEqual([frame["frame"] for frame in report["frames"]], [1, 3])
        self.assertTrue(report["tessera"].startswith("Tessera") and not report["mesa"].startswith("Tessera"))
        self.assertLess(report["frames"][0]["depth"]["largest_difference"], 0.5)
        page = (self.folder / "tessera-report/report.html").read_text()
        self.assertNotIn("<script>alert", page)
        self.assertNotRegex(page, r'(src|href)="(?!data:|#)')

        # The depth buffers have different precisions, so they cannot be equal.
        self.compare("tessera-report/calls.trace", "--threshold=0", "--depth-tolerance=0", status=1)
        self.assertFalse(self.report()["passed"])

    def test_a_headless_program_that_never_swaps(self) -> None:
        self.compare("--threshold=0", "--", PROGRAMS / "headless")
        self.assertEqual(self.report()["frames"][0]["color"]["differing_pixels"], 0)

    def test_names_the_cause(self) -> None:
        (self.folder / "broken.trace").write_text("not a trace")
        self.assertIn("is broken", self.compare("broken.trace", status=2))
        self.assertIn("cannot read", self.compare("absent.trace", status=2))
        self.assertIn("not found", self.compare("--", "no-such-program", status=2))
        self.assertIn("drew nothing", self.compare("--", "true", status=2))
        self.assertIn("--timeout", self.compare("--timeout=0.2", "--", "sleep", "60", status=2))
        self.assertIn("cannot write", self.compare("-o", "/dev/null/x", "--", "true", status=2))
        self.assertIn("apt install apitrace", self.compare("--", "/bin/true", status=2, PATH=str(self.folder)))
        self.assertIn("Mesa is missing", self.compare("--", "glxgears", status=2, LIBGL_DRIVERS_PATH="/nonexistent"))


class Installed(ProgramTest):
    def test_works_from_a_moved_path_with_spaces(self) -> None:
        self.call("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", self.folder)
        command = next(self.folder.glob("**/bin/tessera"))
        self.assertIn("drawn by Tessera", self.call(command, "run", PROGRAMS / "glut"))
        self.call(command, "compare", "-f", "1", "--", "glxgears", LIBGL_DRIVERS_PATH=None)

        library = next(self.folder.glob("**/libGLX_tessera.so.0")).parent
        self.assertIn("drawn by Tessera", self.call(PROGRAMS / "glut", LD_LIBRARY_PATH=library / "tessera"))
        self.assertIn("drawn by Tessera", self.call(PROGRAMS / "glut", status=0, LD_LIBRARY_PATH=library,
                                                    **{"__GLX_VENDOR_LIBRARY_NAME": "tessera"}))
        # Nothing lands where the loader or glvnd would take it for the default.
        self.assertEqual([*library.glob("libGL.so*"), *self.folder.glob("**/egl_vendor.d")], [])


if __name__ == "__main__":
    unittest.main()
