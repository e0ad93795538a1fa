"""Each way in which a job of tools/programs can fail is seen."""

import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path += [str(ROOT / "tools" / "programs"), str(ROOT / "conformance" / "runner")]

from drivers import Driver  # noqa: E402
from jobs import Job, missing_packages  # noqa: E402
from live import Result, judge, wrong_renderer  # noqa: E402
from pictures import Picture, read_png, unfilter, write_png  # noqa: E402


def ramp(changed=0, by=0):
    """200 pixels, of which the first few have more blue."""
    return Picture(20, 10, bytes(value for x in range(200) for value in (x, 7, by * (x < changed))))


class Verdicts(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def faults(self, picture, log="answer: 3\n", name="a.png", expected=ramp()):
        return judge(Result(1, {"a.png": expected}, "answer: 3\n"), Result(1, {name: picture}, log), self.folder)[1]

    def test_bounds(self):
        self.assertEqual(self.faults(ramp(200, 10)), [])
        self.assertEqual(self.faults(ramp(2, 255)), [])
        self.assertEqual(self.faults(ramp(3, 11)), ["a.png differs"])

    def test_wrong_pictures(self):
        self.assertEqual(self.faults(Picture(10, 20, ramp().rgb)), ["a.png differs"])
        self.assertEqual(self.faults(ramp(), name="b.png"), ["a.png is missing"])
        blank = Picture(2, 1, b"abcabc")
        self.assertEqual(self.faults(blank, expected=blank), ["a.png is blank on Mesa"])

    def test_what_is_printed(self):
        self.assertEqual(self.faults(ramp(), "answer: 4\n"), ["the answers are ['4'], not ['3']"])
        log = "answer: 3\ntessera: glFoo is not implemented\ntessera: an error in glFoo: the call is not implemented\n"
        self.assertEqual(self.faults(ramp(), log), ["missing calls: glFoo"])

    def test_renderer(self):
        job, driver = Job("job", "true"), Driver("tessera", "Tessera", "Tessera", {})
        self.assertEqual(wrong_renderer(job, driver, "renderer: Tessera (avx2)\n"), "")
        self.assertEqual(wrong_renderer(job, driver, "renderer: Tessera\nrenderer: llvmpipe\n"), "llvmpipe")
        self.assertEqual(wrong_renderer(job, driver, "Tessera\n"), "no renderer")

    def test_missing_packages(self):
        (self.folder / "conda-meta").mkdir()
        (self.folder / "conda-meta" / "mujoco-python-3.6.0-py312_0.json").touch()
        job = Job("job", "true", conda=("mujoco", "mujoco-python"))
        self.assertEqual(missing_packages(job, self.folder), "conda-forge's mujoco")

    def test_png(self):
        rows = bytes([1, 10, 250, 2, 5, 6, 3, 1, 1, 4, 2, 3, 0, 9, 9])
        self.assertEqual(list(unfilter(rows, 2, 1)), [10, 4, 15, 10, 8, 10, 10, 13, 9, 9])
        path = self.folder / "a.png"
        write_png(path, [ramp()])
        self.assertEqual(read_png(path), ramp())
        path.write_bytes(path.read_bytes()[:-20])
        self.assertRaises(ValueError, read_png, path)


if __name__ == "__main__":
    unittest.main()
