"""The runner, on a made-up suite that is laid out as VK-GL-CTS is. Meson puts the driver's path in TESSERA_DRIVER."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "runner"))

from must_pass import LIST_FOLDER, LISTS  # noqa: E402


class Runner(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="tessera test ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        (self.folder / "libtessera.so").symlink_to(os.environ["TESSERA_DRIVER"])
        (self.folder / "CMakeCache.txt").write_text(f"CMAKE_HOME_DIRECTORY:INTERNAL={self.folder}/sources\n")
        for program in {program for program, _, _ in LISTS.values()}:
            (self.folder / program).parent.mkdir(parents=True)
            (self.folder / program).symlink_to(HERE / "fake_deqp.py")
        for name in LISTS:
            self.write_list(name, "")

    def write_list(self, name: str, cases: str) -> None:
        file = self.folder / "sources" / LIST_FOLDER / LISTS[name][1]
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(cases.replace(" ", "\n"))

    def run_suite(self, *arguments: str, status: int, known: str = "", **variables: str) -> str:
        (self.folder / "known").write_text(known)
        result = subprocess.run([sys.executable, "-B", HERE / "run", self.folder, "--build", self.folder, "--jobs=1",
                                 "--known-failures", self.folder / "known", *arguments], env=os.environ | variables,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self.assertEqual(result.returncode, status, result.stdout)
        return result.stdout

    def test_goes_on_after_any_accident(self) -> None:
        self.write_list("gles2", "a.Pass b.crash c.Fail d.exit e.absent f.ResourceError g.Pass h.crash_at_exit")
        self.write_list("egl", "i.hang j.NotSupported k.QualityWarning l.Pass")
        self.assertEqual(self.run_suite("--timeout=5", status=1).splitlines(), [
            "tessera, gles2: Tessera", "tessera, egl: Tessera", "crash: b.crash", "fail: c.Fail", "crash: d.exit",
            "fail: f.ResourceError", "crash: h.crash_at_exit", "missing: e.absent", "timeout: i.hang",
            "cts: 3 passed, 1 unsupported, 1 warned, 7 failed"])

    def test_known_failures(self) -> None:
        self.write_list("gles3", "a.Pass b.Fail c.crash")
        self.assertIn("1 known failures", self.run_suite("a.P", "b.F", known="b.Fail # why", status=0))
        output = self.run_suite(known="a.Pass # why\nb.Fail # why\nc.crash # why", status=1)
        self.assertIn("unexpected pass: a.Pass\ncrash: c.crash\n", output)
        self.assertIn("and a reason", self.run_suite(known="b.Fail", status=2))
        self.assertIn("a listed test", self.run_suite(known="z.Fail # why", status=2))

    def test_chooses_cases(self) -> None:
        self.write_list("gles2", " ".join(f"{i}.Pass" for i in range(600)))
        self.write_list("gles3", "a.Fail b.Pass")
        self.assertIn("cts: 300 passed, 0 failed", self.run_suite("-l", "gles2", "--every=2", "--jobs=2", status=0))
        self.assertIn("cts: 601 passed, 1 failed", self.run_suite(status=1))
        self.assertIn("    a < b\n    Fail\ncts: 0 passed, 1 failed", self.run_suite("--failed", "-v", status=1))
        self.assertIn('StatusCode="Fail"', (self.folder / "cts/tessera/a.Fail.qpa").read_text())
        self.assertIn("no test matches", self.run_suite("nothing", status=2))

    def test_proves_the_driver(self) -> None:
        self.write_list("gles2", "a.Pass")
        self.assertIn("mesa, gles2: llvmpipe", self.run_suite("--driver=both", status=0))
        self.assertIn("is not Tessera", self.run_suite(FAKE_DRIVER="llvmpipe", status=2))
        self.assertIn("is not llvmpipe", self.run_suite("--driver=mesa", FAKE_DRIVER="Tessera", status=2))

    def test_names_what_is_missing(self) -> None:
        self.write_list("gles2", "a.Pass")
        (self.folder / LISTS["gles2"][0]).unlink()
        self.assertIn("deqp-gles2 has not been built", self.run_suite(status=2))
        (self.folder / "CMakeCache.txt").unlink()
        self.assertIn("is not a folder in which CMake", self.run_suite(status=2))


if __name__ == "__main__":
    unittest.main()
