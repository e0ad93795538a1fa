"""What the benchmark runs: each workload can be timed, and can draw a frame to compare."""

import abc
import dataclasses
import io
import json
import os
import re
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import traces
from drivers import MESA, Driver
from pictures import Picture, read_pnm
from processes import running

SIZE = "1280x720"
TIMEOUT = 600
RECORDING_SECONDS = (4, 10, 25)  # on a slow machine, a game is still loading after the first
ENOUGH_FRAMES = 40

# glmark2's own default list.
GLMARK2_SCENES = {
    "build": "build:use-vbo=false",
    "build-vbo": "build:use-vbo=true",
    **{f"texture-{kind}": f"texture:texture-filter={kind}" for kind in ("nearest", "linear", "mipmap")},
    **{f"shading-{kind}": f"shading:shading={kind}" for kind in ("gouraud", "blinn-phong-inf", "phong", "cel")},
    **{f"bump-{kind}": f"bump:bump-render={kind}" for kind in ("high-poly", "normals", "height")},
    "effect2d-edge": "effect2d:kernel=0,1,0;1,-4,1;0,1,0;",
    "effect2d-blur": "effect2d:kernel=1,1,1,1,1;1,1,1,1,1;1,1,1,1,1;",
    "pulsar": "pulsar:light=false:quads=5:texture=false",
    "desktop-blur": "desktop:blur-radius=5:effect=blur:passes=1:separable=true:windows=4",
    "desktop-shadow": "desktop:effect=shadow:windows=4",
    **{f"buffer-{name}": f"buffer:columns=200:update-dispersion=0.9:update-fraction=0.5:{options}"
       for name, options in (("map", "interleave=false:update-method=map"),
                             ("subdata", "interleave=false:update-method=subdata"),
                             ("interleaved", "interleave=true:update-method=map"))},
    "ideas": "ideas:speed=duration",
    **{name: name for name in ("jellyfish", "terrain", "shadow", "refract")},
    **{f"conditionals-{fragment}-{vertex}": f"conditionals:fragment-steps={fragment}:vertex-steps={vertex}"
       for fragment, vertex in ((0, 0), (5, 0), (0, 5))},
    **{f"function-{kind}": f"function:fragment-complexity={kind}:fragment-steps=5" for kind in ("low", "medium")},
    **{f"loop-{name}": f"loop:fragment-steps=5:vertex-steps=5:{options}"
       for name, options in (("unrolled", "fragment-loop=false"),
                             ("constant", "fragment-uniform=false"),
                             ("uniform", "fragment-uniform=true"))},
}

SCREEN_SAVERS = ("antspotlight", "atunnel", "engine", "gears", "glmatrix", "lavalite", "molecule", "queens")
# The games take their size from a file in the home folder.
GAME_SETTINGS = {
    "neverball": r"mkdir ~/.neverball; printf 'width 1280\nheight 720\nfullscreen 0\n' > ~/.neverball/neverballrc",
    "chromium-bsu": r"printf 'screenWidth 1280\nscreenHeight 720\n' > ~/.chromium-bsu",
}


class WorkloadError(Exception):
    pass


@dataclass(frozen=True)
class Settings:
    scenes: Path  # the bench-scenes program
    folder: Path  # for traces and logs
    seconds: float
    scale: float


def output_of(command: list[str], driver: Driver) -> bytes:
    try:
        answer = subprocess.run(command, env={**os.environ, **driver.environment}, capture_output=True,
                                timeout=TIMEOUT)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise WorkloadError(str(error)) from error
    if answer.returncode:
        complaint = answer.stderr.decode(errors="replace").strip()[-300:]
        raise WorkloadError(f"{command[0]} ended with status {answer.returncode} on {driver.name}: {complaint}")
    return answer.stdout


def find(pattern: str, output: bytes) -> str:
    found = re.search(pattern, output.decode(errors="replace"))
    if not found:
        raise WorkloadError(f"the output has no {pattern!r}")
    return found[1]


def check_renderer(renderer: str, driver: Driver) -> None:
    if not renderer.startswith(driver.renderer):
        raise WorkloadError(f"the renderer is {renderer}, not {driver.renderer}")


def run_scenes(settings: Settings, driver: Driver, *arguments: str) -> dict[str, float]:
    figures = json.loads(output_of([str(settings.scenes), *arguments], driver))
    if "renderer" in figures:
        check_renderer(figures.pop("renderer"), driver)
    return {name: float(value) for name, value in figures.items()}


def first_frame(settings: Settings, driver: Driver) -> tuple[float, float]:
    """The seconds from the start of a process to its first frame read back, and its peak memory in bytes."""
    start = time.monotonic()
    figures = run_scenes(settings, driver, "first-frame")
    return figures["finished_at"] - start, figures["peak_kibibytes"] * 1024


@dataclass
class Workload(abc.ABC):
    group: str
    name: str
    settings: Settings

    @abc.abstractmethod
    def frame_seconds(self, driver: Driver) -> float:
        ...

    @abc.abstractmethod
    def picture(self, driver: Driver) -> Picture:
        ...

    def needs_es(self) -> bool:
        return False

    def file(self, suffix: str) -> Path:
        return self.settings.folder / (self.name.replace("/", "-") + suffix)


@dataclass
class Scene(Workload):
    scene: str
    bytes_moved: float  # in a frame, or 0 if memory is not what limits it

    def frame_seconds(self, driver: Driver) -> float:
        options = str(self.settings.seconds), str(self.settings.scale)
        return run_scenes(self.settings, driver, "time", self.scene, *options)["frame_seconds"]

    def picture(self, driver: Driver) -> Picture:
        picture = read_pnm(io.BytesIO(output_of([str(self.settings.scenes), "picture", self.scene], driver)))
        if not picture:
            raise WorkloadError(f"{driver.name} gave no picture")
        return picture


@dataclass
class Replay(Workload):
    """A program's frames depend on the clock, so pictures come from a trace. It is recorded on Mesa, and kept."""

    program: traces.Program

    def record(self, trace: Path) -> None:
        for seconds in RECORDING_SECONDS:
            trace.unlink(missing_ok=True)
            traces.record(self.program, trace, MESA.environment, seconds)
            if traces.count_frames(trace) >= ENOUGH_FRAMES:
                break

    def trace(self) -> Path:
        trace = self.file(".trace")
        if not trace.exists():
            self.record(trace)
        return trace

    def frame_seconds(self, driver: Driver) -> float:
        output = output_of(["apitrace", "replay", "--benchmark", str(self.trace())], driver)
        return 1 / float(find(r"average of (\S+) fps", output))

    def picture(self, driver: Driver) -> Picture:
        trace = self.trace()
        # The signal that ends a recording may cut the last frame short.
        frame = min(traces.count_frames(trace) - 1, 30)
        if frame < 1:
            trace.unlink(missing_ok=True)
            raise WorkloadError("no frame was recorded")
        return traces.replay(trace, driver.environment, self.file(f".{driver.name}.log"), frame, 1, TIMEOUT)[0]


@dataclass
class Glmark2(Replay):
    def needs_es(self) -> bool:
        return self.program.api == "egl"

    def command(self, limit: str) -> list[str]:
        return [*self.program.command[:-1], f"{self.program.command[-1]}:{limit}"]

    def record(self, trace: Path) -> None:
        output_of(["apitrace", "trace", "--api", self.program.api, "--output", str(trace),
                   *self.command("nframes=4")], MESA)

    def frame_seconds(self, driver: Driver) -> float:
        output = output_of(self.command(f"duration={self.settings.seconds}"), driver)
        check_renderer(find(r"GL_RENDERER: *(.*)", output), driver)
        return float(find(r"FrameTime: (\S+) ms", output)) / 1000


@dataclass
class Gears(Replay):
    def frame_seconds(self, driver: Driver) -> float:
        """glxgears reports every five seconds, and never ends."""
        output = b""
        with self.file(f".{driver.name}.log").open("wb") as log, \
                running([*self.program.command, "-info"], driver.environment, log, capture=True) as process:
            watchdog = threading.Timer(TIMEOUT, process.kill)
            watchdog.start()
            try:
                while b" FPS" not in output and process.stdout and (line := process.stdout.readline()):
                    output += line
            finally:
                watchdog.cancel()
        check_renderer(find(r"GL_RENDERER *= (.*)", output), driver)
        return 1 / float(find(r"= *(\S+) FPS", output))


def at_full_size(program: traces.Program) -> traces.Program:
    path = program.command[0]
    if program.name in GAME_SETTINGS:
        return dataclasses.replace(program, command=("sh", "-c", f"{GAME_SETTINGS[program.name]}; exec {path}"))
    return dataclasses.replace(program, command=(path, "-geometry", SIZE))


def all_workloads(settings: Settings) -> list[Workload]:
    workloads: list[Workload] = [
        Glmark2("glmark2", f"{tool}/{name}", settings, traces.Program(tool, api, (tool, "-s", SIZE, "-b", scene)))
        for tool, api in (("glmark2", "gl"), ("glmark2-es2", "egl")) for name, scene in GLMARK2_SCENES.items()]
    workloads.append(
        Gears("glmark2", "glxgears", settings, traces.Program("glxgears", "gl", ("glxgears", "-geometry", SIZE))))

    installed = {program.name: program for program in traces.installed_programs()}
    for name in (*GAME_SETTINGS, *SCREEN_SAVERS):
        if name in installed:
            workloads.append(Replay("replays", f"replay/{name}", settings, at_full_size(installed[name])))
        else:
            print(f"{name} is not installed, and is left out")

    for scene in map(json.loads, output_of([str(settings.scenes), "list"], MESA).splitlines()):
        workloads.append(
            Scene("scenes", f"scene/{scene['name']}", settings, scene["name"], scene["bytes"] * settings.scale))
    return workloads
