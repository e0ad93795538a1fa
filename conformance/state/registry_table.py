"""Writes the rows of registry.h from gl.xml and lenient.txt. It shares no code with the driver's generator."""

import re
import sys
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

PROFILES = {"COMPATIBILITY": "gl", "CORE": "gl", "ES1": "gles1", "ES2": "gles2"}


def expand(pattern: str) -> list[str]:
    match = re.fullmatch(r"(.*?)\{(.*?)\}(.*)", pattern)
    if not match:
        return [pattern]
    return [name for choice in match[2].split(",") for name in expand(match[1] + choice + match[3])]


def read_sources(root: ElementTree.Element, lenient: str) -> dict[str, set[str]]:
    sources: dict[str, set[str]] = defaultdict(set)
    for profile, api in PROFILES.items():
        foreign = "compatibility" if profile == "CORE" else "core"
        for feature in [*root.iterfind(f"feature[@api='{api}']"), *root.iterfind("extensions/extension")]:
            source = feature.get("number", feature.attrib["name"])
            for item in feature.iterfind("remove/*") if profile == "CORE" else []:
                name = item.attrib["name"]
                sources[name] = {each for each in sources[name] if not each.startswith("CORE/")}
            for block in feature.iterfind("require"):
                if block.get("api", api) == api and block.get("profile") != foreign:
                    for item in block:
                        sources[item.attrib["name"]].add(f"{profile}/{source}")
    for profiles, feature_name, patterns in re.findall(r"^([^#\s]+) +(\w+) +(.*)", lenient, re.MULTILINE):
        version = re.fullmatch(r"(?:GL|ES)_(\d)_(\d)", feature_name)
        source = f"{version[1]}.{version[2]}" if version else "GL_" + feature_name
        for name in (name for pattern in patterns.split() for name in expand(pattern)):
            change = set.difference_update if name.startswith("-") else set.update
            change(sources[name.lstrip("-")], {f"{profile}/{source}" for profile in expand(profiles)})
    return sources


def kind_of(parameter: ElementTree.Element) -> str:
    text = "".join(parameter.itertext())
    if "*" in text or "[" in text:
        return "p"
    return "e" if "GLenum" in text else "" if re.search("float|double|clamp[fd]", text) else "i"


def main(gl_xml: str, lenient: str, output: str) -> None:
    root = ElementTree.parse(gl_xml).getroot()
    sources = read_sources(root, Path(lenient).read_text())
    rows = []
    for command in root.iterfind("commands/command"):
        name = command.findtext("proto/name", "")
        kinds = "".join(map(kind_of, command.iterfind("param")))
        rows.append(f'COMMAND("{name}", "{" ".join(sorted(sources[name]))}", "{kinds}")')
    for block in root.iterfind("enums"):
        for enum in block.iterfind("enum"):
            name, value = enum.attrib["name"], int(enum.attrib["value"], 0)
            groups = enum.get("group", "").replace(",", " ")
            if block.get("type") != "bitmask" and 0 <= value <= 0xFFFF:
                rows.append(f'ENUM("{name}", "{" ".join(sorted(sources[name]))}", {value}, "{groups}")')
    Path(output).write_text("\n".join([*rows, ""]))


main(*sys.argv[1:])
