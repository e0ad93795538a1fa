"""The real programs, and how apitrace records and replays them."""

import json
import os
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from pictures import Picture, read_pnm
from processes import running, signal_group, without_network

# The first two need the network, and the last is no screen saver.
LEFT_OUT = ("sonar", "mapscroller", "xscreensaver-")

# Programs then choose only what Tessera offers too.
OLDER_MESA = {"MESA_GL_VERSION_OVERRIDE": "2.1", "MESA_GLES_VERSION_OVERRIDE": "2.0",
              "MESA_GLSL_VERSION_OVERRIDE": "120"}


class TraceError(Exception):
    pass


@dataclass(frozen=True)
class Program:
    name: str
    api: str  # as apitrace names it
    command: tuple[str, ...]


def installed_programs() -> list[Program]:
    programs = [
        Program("neverball", "gl", ("/usr/games/neverball",)),
        Program("chromium-bsu", "gl", ("/usr/games/chromium-bsu", "--window", "--noaudio", "--vidmode", "0")),
    ]
    listing = subprocess.run(["dpkg", "--listfiles", "xscreensaver-gl"], capture_output=True, text=True)
    for path in map(Path, sorted(listing.stdout.splitlines())):
        if path.parent == Path("/usr/libexec/xscreensaver") and not path.name.startswith(LEFT_OUT):
            programs.append(Program(path.name, "egl", (str(path), "-geometry", "320x240")))
    return [program for program in programs if Path(program.command[0]).exists()]


def record(program: Program, trace: Path, environment: dict[str, str], seconds: float) -> None:
    """Runs the program with no network and an empty home folder."""
    command = without_network(["apitrace", "trace", "--api", program.api, "--output", str(trace), *program.command])
    with tempfile.TemporaryDirectory() as home, trace.with_suffix(".record.log").open("wb") as log:
        # A forked screen saver that cannot start this helper exits through apitrace, which ruins the trace.
        Path(home, "xscreensaver-getimage").symlink_to("/bin/true")
        settings = {**environment, **OLDER_MESA, "HOME": home, "PATH": f"{os.environ['PATH']}:{home}",
                    "SDL_AUDIODRIVER": "dummy"}
        with running(command, settings, log, capture=False) as process:
            time.sleep(seconds)
            signal_group(process, signal.SIGTERM)
            time.sleep(0.5)  # for apitrace's handler to write out the rest


def count_frames(trace: Path) -> int:
    answer = subprocess.run(["apitrace", "info", str(trace)], capture_output=True, text=True)
    try:
        return int(json.loads(answer.stdout)["FramesCount"])
    except (ValueError, KeyError):
        return 0


def replay(trace: Path, environment: dict[str, str], log_path: Path, interval: int, count: int,
           timeout: float) -> list[Picture]:
    """One frame in every `interval`, but not the very first, which is drawn while the window takes its size."""
    command = ["apitrace", "replay", "--snapshot-prefix=-", f"--snapshot-interval={interval}", str(trace)]
    frames: list[Picture] = []
    with log_path.open("wb") as log, running(command, environment, log, capture=True) as process:
        watchdog = threading.Timer(timeout, signal_group, (process, signal.SIGKILL))
        watchdog.start()
        try:
            while len(frames) <= count and process.stdout and (frame := read_pnm(process.stdout)):
                frames.append(frame)
        finally:
            watchdog.cancel()
    if len(frames) <= count:
        raise TraceError(f"the replay ended early; see {log_path}")
    return frames[1:]
