"""The lists of tests, and running them through piglit's own framework."""

import gzip
import importlib
import json
import os
import queue
import re
import subprocess
import sys
import sysconfig
import tempfile
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable
from xml.etree import ElementTree
from xml.sax.saxutils import unescape

import verdict
from drivers import Driver, SetupError

HERE = Path(__file__).resolve().parent
PIGLIT = Path("/usr/lib") / sysconfig.get_config_var("MULTIARCH") / "piglit"
# New lists go last, so that the fixed samples of the older ones stay as they are.
OLDER_LISTS = ["gl15", "gl21", "winsys", "beyond", "extra"]
LISTS = OLDER_LISTS + sorted({file.stem for file in HERE.glob("lists/*.tests")} - set(OLDER_LISTS))
PROFILES = ["opengl", "shader", "glslparser"]
# On any driver these skip where a later version or extension has changed the rule that they test. A key is the
# start of the names.
TEST_ENVIRONMENTS = {
    "spec@!opengl 3.1@draw-buffers-errors": {"MESA_GL_VERSION_OVERRIDE": "3.3"},
    "spec@arb_es3_1_compatibility@preprocessor@disabled": {"MESA_EXTENSION_OVERRIDE": "-GL_ARB_ES3_1_compatibility"},
    "spec@arb_internalformat_query@minmax": {"MESA_EXTENSION_OVERRIDE": "-GL_ARB_internalformat_query2"},
    "spec@arb_internalformat_query@misc. api error": {"MESA_EXTENSION_OVERRIDE": "-GL_ARB_internalformat_query2"},
    "spec@ext_gpu_shader4@tex-miplevel-selection": {"MESA_GLSL_VERSION_OVERRIDE": "120"},
    "spec@!opengl es 2.0@invalid-es3-queries_gles2": {"MESA_GLES_VERSION_OVERRIDE": "2.0"},
    "spec@arb_texture_multisample@arb_texture_multisample-negative-max-samples":
        {"MESA_EXTENSION_OVERRIDE": "-GL_ARB_internalformat_query"},
}
# Each of the tests whose names start so takes up to 12 GB, so they run one at a time.
HUNGRY_TESTS = "spec@arb_texture_multisample@large-float-texture"
TEST_START = re.compile(r'<Test type="\w+" name="([^"]*)"')


@dataclass(frozen=True)
class Outcome:
    result: Any  # piglit's TestResult

    @property
    def status(self) -> str:
        # piglit gives a test the worst status of its subtests, which would hide a crash after the last one.
        raw = str(self.result.raw_result)
        return raw if raw in ("crash", "timeout") else str(self.result.result)

    @property
    def passed(self) -> bool:
        """A test that skips has failed."""
        return self.status == "pass"

    @property
    def output(self) -> str:
        return f"{self.result.out}\n{self.result.err}"

    @property
    def details(self) -> list[str]:
        subtests = [f"subtest {status}: {name}" for name, status in self.result.subtests.items()
                    if str(status) not in ("pass", "skip")]
        output = self.result.out.splitlines()[:15] + self.result.err.splitlines()[:15]
        return [f"$ {self.result.command}", *subtests, *(line[:200] for line in output)]


Run = dict[str, Outcome]


def framework(module: str) -> Any:
    if not PIGLIT.is_dir():
        raise SetupError("piglit is not installed")
    if str(PIGLIT) not in sys.path:
        sys.path.append(str(PIGLIT))
        # Every test is really run: none is skipped from the extension list alone.
        os.environ.update(PIGLIT_NO_FAST_SKIP="1", PIGLIT_SOURCE_DIR=str(PIGLIT))
        warnings.filterwarnings("ignore", "Fast Skipping Disabled")
    return importlib.import_module(f"framework.{module}")


def list_file(name: str) -> Path:
    return HERE / "lists" / f"{name}.tests"


def read_lists(lists: Iterable[str]) -> list[str]:
    return [name for each in lists for name in list_file(each).read_text().splitlines()]


def read_known_failures() -> dict[str, str]:
    return verdict.read_known_failures(HERE / "known-failures", set(read_lists(LISTS)))


def read_profile(profile: str) -> str:
    return gzip.decompress((PIGLIT / "tests" / f"{profile}.xml.gz").read_bytes()).decode()


def all_names() -> list[str]:
    return sorted({unescape(match[1]) for profile in PROFILES for match in TEST_START.finditer(read_profile(profile))})


def load_tests(names: list[str]) -> dict[str, Any]:
    """Parse only the wanted tests: piglit's profiles hold nearly 60,000."""
    make_test = framework("profile").make_test
    tests = dict.fromkeys(names)
    for profile in PROFILES:
        if all(tests.values()):
            break
        text = read_profile(profile)
        for match in TEST_START.finditer(text):
            name = unescape(match[1])
            if name in tests:
                end = text.index("</Test>", match.end()) + len("</Test>")
                tests[name] = make_test(ElementTree.fromstring(text[match.start():end]))
    missing = [name for name, test in tests.items() if not test]
    if missing:
        raise SetupError(f"this piglit lacks {len(missing)} of the tests, such as {missing[0]}")
    return tests


def run_tests(names: list[str], driver: Driver, displays: list[str], timeout: int) -> Run:
    tests = load_tests(names)
    for name, test in tests.items():
        for start, environment in TEST_ENVIRONMENTS.items():
            if name.startswith(start):
                test.env.update(environment)
    framework("options").OPTIONS.env["PIGLIT_PLATFORM"] = "mixed_glx_egl"
    free_displays: queue.SimpleQueue[str] = queue.SimpleQueue()
    for display in displays:
        free_displays.put(display)

    def run_one(test: Any) -> Outcome:
        display = free_displays.get()
        test.env.update(driver.environment, DISPLAY=display)
        test.cwd, test.timeout = folder, timeout
        if "glx" in getattr(test, "exclude_platforms", []):
            test.env["PIGLIT_PLATFORM"] = "x11_egl"
        test.result.time.start = time.time()
        try:
            test.run()
        except json.JSONDecodeError as error:
            test.result.result, test.result.exception = "crash", str(error)
        finally:
            free_displays.put(display)
        test.result.time.end = time.time()
        return Outcome(test.result)

    memory = threading.Lock()

    def run_in_turn(name: str) -> Outcome:
        if not name.startswith(HUNGRY_TESTS):
            return run_one(tests[name])
        with memory:
            return run_one(tests[name])

    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(len(displays)) as pool:
        return verdict.collect(zip(tests, pool.map(run_in_turn, tests)), len(tests))


def save(run: Run, name: str, folder: Path) -> None:
    """Write the run as piglit does, for its summaries."""
    backend = framework("backends.json")
    results = framework("results").TestrunResult()
    results.name, results.results_version = name, backend.CURRENT_JSON_VERSION
    results.tests.update((test, outcome.result) for test, outcome in run.items())
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "results.json").write_text(json.dumps(results, default=backend.piglit_encoder))


def write_html(results: list[Path], folder: Path) -> Path:
    subprocess.run([sys.executable, "/usr/bin/piglit", "summary", "html", "--overwrite", "--exclude-details=pass",
                    folder, *results], check=True)
    return folder / "index.html"
