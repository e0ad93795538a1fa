"""Check the order of libgl/'s folders and of the layers inside api/, and that no two types share a name.

Between folders the includes tell all. Inside api/ every file sees the whole context and its declarations, so
the functions and variables that a file names count too.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# Both lists go from the top to the bottom.
FOLDERS = [
    ["entry"], ["winsys"], ["api"], ["glsl", "arbprog"], ["offer"], ["core"], ["kernels"], ["ir"], ["format"], ["base"]
]
API_LAYERS = ["commands", "derive", "state", "objects", "formats", "base"]
DEPTH = {folder: depth for depth, layer in enumerate(FOLDERS) for folder in layer}

# The calls that go upward by design.
UPCALLS = {
    # Any layer may raise an error on the context that it was handed.
    "api_error", "api_bad_enum", "api_out_of_memory", "api_message",
    # Any command may find vertices pending, which must be drawn, or compiled, before it.
    "vertex_flush", "vertex_flush_list",
}

COMMENT_OR_STRING = re.compile(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"', re.DOTALL)
INCLUDE = re.compile(r'^\s*#\s*include "([^"/]+/[^"]+)"', re.MULTILINE)
# clang-format puts a definition at the start of a line, and a function's brace on a line of its own.
DEFINITION = re.compile(r"^(?!static|typedef)\w[\w *]*?\b(\w+)(?:\([^;{}]*\)\n\{|(?:\[\w*\])* =)", re.MULTILINE)
STATIC = re.compile(r"^static [^=;{]*?\b(\w+)(?:\([^(]|\[| =)", re.MULTILINE)
NAME = re.compile(r"(?<![.\w])(?<!->)(?<!struct )(?<!enum )[A-Za-z_]\w*")
TYPE_DEFINITION = re.compile(r"^(?:struct|union|enum) (\w+) \{", re.MULTILINE)
PIPELINE_WRITE = re.compile(
    r"ctx->pipeline(?:\.\w+|\[[^;]*?\])*\s*(?:[-+*/|&^]?=(?!=)|\+\+|--)"
    r"|(?:\+\+|--|mem(?:set|cpy|move)\()ctx->pipeline\b"
    r"|^(?!\s*const |.*\bdevice_\w+\(|.*\bdevice, ).*(?<!&)&ctx->pipeline\b",
    re.MULTILINE,
)


@dataclass
class Source:
    path: str  # from libgl/
    includes: list[str]
    code: str  # without comments and strings


def read_sources(root: Path) -> Iterator[Source]:
    for path in sorted(root.glob("*/**/*")):
        if path.suffix in (".c", ".h", ".def"):
            text = path.read_text()
            yield Source(str(path.relative_to(root)), INCLUDE.findall(text), COMMENT_OR_STRING.sub("", text))


def folder_faults(source: Source) -> Iterator[str]:
    folder = source.path.split("/")[0]
    for included in (path.split("/")[0] for path in source.includes):
        if included != folder and DEPTH.get(included, -1) <= DEPTH[folder]:
            yield f"{source.path}: {folder}/ may not include {included}/"


def part_of(path: str) -> str:
    """A file's layer, or its topic under commands/. The headers at the top of api/ are for the window systems."""
    folders = path.split("/")[1:-1]
    return "/".join(folders[:2] if folders[:1] == ["commands"] else folders[:1]) or "commands"


def api_depth(part: str) -> int:
    return API_LAYERS.index(part.split("/")[0])


def uses(source: Source, definers: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Each header and name of api/ that a file needs, with the part that provides it."""
    for path in source.includes:
        # The generated api/commands.h only declares, like any header that a lower layer has.
        if path.startswith("api/") and path != "api/commands.h":
            yield path, part_of(path)
    if source.path.endswith(".h"):
        # A header may declare what it likes. Only its inline functions and macros use anything.
        code = "".join(re.findall(r"^\{$.*?^\}$|^#define(?:\\\n|[^\n])*\n", source.code, re.MULTILINE | re.DOTALL))
    else:
        code = source.code
    for name in sorted(set(NAME.findall(code)) - set(STATIC.findall(source.code)) - UPCALLS):
        if name in definers:
            yield name, definers[name]


def api_faults(sources: list[Source]) -> Iterator[str]:
    definers = {name: part_of(source.path) for source in sources if source.path.endswith(".c")
                for name in DEFINITION.findall(source.code)}
    needs: dict[str, dict[str, str]] = {}
    for source in sources:
        part = part_of(source.path)
        if part != "derive" and PIPELINE_WRITE.search(source.code):
            yield f"{source.path}: only derive/ may write ctx->pipeline"
        for used, provider in uses(source, definers):
            if provider == part:
                continue
            if api_depth(provider) < api_depth(part):
                yield f"{source.path}: {part}/ may not use {used}, of {provider}/"
            else:
                needs.setdefault(part, {}).setdefault(provider, f"{source.path} uses {used}")
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
        yield "topics form a circle: " + "; ".join(needs[a][b] for a, b in zip(circle, circle[1:]))


def name_faults(sources: list[Source]) -> Iterator[str]:
    first_use: dict[str, str] = {}
    for source in sources:
        for name in TYPE_DEFINITION.findall(source.code):
            if first_use.setdefault(name, source.path) != source.path:
                yield f"{source.path}: {first_use[name]} has a type called {name} too"


def faults(root: Path) -> list[str]:
    sources = list(read_sources(root))
    return [
        *(fault for source in sources for fault in folder_faults(source)),
        *api_faults([source for source in sources if source.path.startswith("api/")]),
        *name_faults(sources),
    ]


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or None)
