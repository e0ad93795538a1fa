"""Usage: same_bytes.py [EMULATOR...] DRAW_SCENES  Holds every way of drawing the scenes to digests.txt."""
import os
import platform
import re
import subprocess
import sys
import unittest
from pathlib import Path

COMMAND = sys.argv[1:]
RECORDED = Path(__file__).with_name("digests.txt").read_text().splitlines()
EXECUTORS = ["portable", "avx2", "avx512"]
MODES = ["upward", "downward", "toward-zero", "flush-to-zero", "traps", "flags"]


class Run:
    def __init__(self, mode: str = "default", **settings: str) -> None:
        environment = {name: value for name, value in os.environ.items() if not name.startswith("TESSERA_")}
        environment |= {f"TESSERA_{name.upper()}": value for name, value in settings.items()}
        result = subprocess.run([*COMMAND, mode], env=environment, capture_output=True, text=True)
        if result.returncode:
            raise AssertionError(f"status {result.returncode}\n{result.stdout}{result.stderr}")
        self.renderer, *self.digests = result.stdout.splitlines()
        # qemu lists the features of a processor that it cannot imitate.
        self.complaints = [line for line in result.stderr.splitlines() if not line.startswith("qemu")]


class SameBytes(unittest.TestCase):
    maxDiff = None
    default: Run
    executors: list[str]

    @classmethod
    def setUpClass(cls) -> None:
        cls.default = Run()
        best = re.split(r"[(,]", cls.default.renderer)[1]
        cls.executors = EXECUTORS[:EXECUTORS.index(best) + 1]
        print("executors:", *cls.executors, flush=True)

    def check(self, run: Run, complaints: int = 0) -> None:
        self.assertEqual([line for line in run.digests if line not in RECORDED], [], "these scenes differ")
        self.assertEqual(len(run.digests), len(RECORDED))
        self.assertEqual(len(run.complaints), complaints, run.complaints)

    def test_the_default_is_the_best_executor_for_the_processor(self) -> None:
        self.check(self.default)
        # Every emulated processor is one without AVX2.
        native = len(COMMAND) == 1 and platform.machine() == "x86_64"
        features = set(Path("/proc/cpuinfo").read_text().split()) if native else set()
        features -= set(re.findall(r"-(\w+)", os.environ.get("GLIBC_TUNABLES", "").lower()))
        self.assertEqual("avx2" in self.executors, {"avx2", "fma", "bmi1", "bmi2"} <= features)
        self.assertEqual("avx512" in self.executors, {"avx512f", "avx512bw", "avx512dq", "avx512vl"} <= features)

    def test_each_executor_and_thread_count(self) -> None:
        for executor in self.executors:
            for threads in ("1", "2", "7"):
                with self.subTest(executor=executor, threads=threads):
                    run = Run(executor=executor, threads=threads)
                    self.assertIn(f"Tessera ({executor}, {threads} thread", run.renderer)
                    self.check(run)

    def test_each_floating_point_mode(self) -> None:
        """With one thread, all the work is done on the thread that has the mode."""
        for mode in MODES:
            for executor, threads in (("portable", "1"), (self.executors[-1], "2")):
                with self.subTest(mode=mode, executor=executor):
                    self.check(Run(mode, executor=executor, threads=threads))

    def test_a_bad_setting_gets_one_line_and_the_default(self) -> None:
        mistakes = [("executor", "sse9"), ("threads", "0"), ("threads", "257"), ("threads", "2x"), ("pixel_map", "d3d")]
        for name, value in mistakes + [("executor", name) for name in EXECUTORS if name not in self.executors]:
            with self.subTest(name=name, value=value):
                run = Run(**{name: value})
                self.check(run, complaints=1)
                self.assertIn(f"TESSERA_{name.upper()}={value} ", run.complaints[0])
                self.assertEqual(run.renderer, self.default.renderer)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
