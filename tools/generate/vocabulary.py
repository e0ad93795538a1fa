"""api/vocabulary_table.c: the commands and enums that each version and each extension brings, as gl.xml has it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from commands import BadLine, Table, expand_braces
from registry import Registry, significant_lines

# Each enum profile, with the `api` and the `profile` that gl.xml has for it.
PROFILES = {
    "PROFILE_COMPATIBILITY": ("gl", "compatibility"),
    "PROFILE_CORE": ("gl", "core"),
    "PROFILE_ES1": ("gles1", "common"),
    "PROFILE_ES2": ("gles2", "common"),
}
# The bound of api/base/vocabulary.h. Only masks and a few numbers that no command takes as an enum lie above.
ENUM_LIMIT = 0x10000

# The names that each feature brings to the contexts of one profile.
Grants = dict[str, set[str]]


def feature_name(element: ElementTree.Element) -> str:
    """As offer/versions.def and offer/extensions.def call a version or an extension."""
    if element.tag == "extension":
        return element.attrib["name"].removeprefix("GL_")
    return ("GL_" if element.attrib["api"] == "gl" else "ES_") + element.attrib["number"].replace(".", "_")


def names_in(element: ElementTree.Element, action: str, api: str, profile: str) -> set[str]:
    blocks = (block for block in element.iterfind(action)
              if block.get("api", api) == api and block.get("profile", profile) == profile)
    return {item.attrib["name"] for block in blocks for item in block if item.tag != "type"}


def registered_grants(registry: Registry, extensions: set[str], api: str, profile: str) -> Grants:
    grants: Grants = {}
    for version in registry.root.iterfind(f"feature[@api='{api}']"):
        # A removal holds for the earlier versions too, since forward-compatible contexts lack the same names.
        removed = names_in(version, "remove", api, profile)
        grants = {feature: names - removed for feature, names in grants.items()}
        grants[feature_name(version)] = names_in(version, "require", api, profile)
    for extension in registry.root.iterfind("extensions/extension"):
        if feature_name(extension) in extensions:
            grants[feature_name(extension)] = names_in(extension, "require", api, profile)
    return grants


def lenient_rows(path: Path, registry: Registry) -> Iterator[tuple[str, str, set[str]]]:
    """Each a profile, a feature and names."""
    for number, line in significant_lines(path):
        profile, feature, *patterns = line.split()
        names = {name for pattern in patterns for name in expand_braces(pattern)}
        for name in (name.removeprefix("-") for name in names):
            if name not in registry.enums and name.removeprefix("gl") not in registry.signatures:
                raise BadLine(f"{path}:{number}: error: {name} is not in gl.xml")
        for each in expand_braces(profile):
            if f"PROFILE_{each}" not in PROFILES:
                raise BadLine(f"{path}:{number}: error: {each} is no profile")
            for source in expand_braces(feature):
                yield f"PROFILE_{each}", source, names


def read_grants(registry: Registry, extension_table: Path, lenient: Path) -> dict[str, Grants]:
    """For each profile. An extension is in those where its row does not say NO."""
    rows = re.findall(r"^EXTENSION\((.*)\)", extension_table.read_text(), re.MULTILINE)
    columns = {name: least_versions for name, *least_versions in (re.split(r",\s*", row) for row in rows)}
    by_profile = {}
    for column, (name, (api, profile)) in enumerate(PROFILES.items()):
        extensions = {extension for extension, least_versions in columns.items() if least_versions[column] != "NO"}
        by_profile[name] = registered_grants(registry, extensions, api, profile)
    for name, feature, names in lenient_rows(lenient, registry):
        taken_away = {each[1:] for each in names if each.startswith("-")}
        by_profile[name][feature] = (by_profile[name].get(feature, set()) | names) - taken_away
    return by_profile


@dataclass(frozen=True, order=True)
class Word:
    """A command, or the value of an enum. All names of either stand or fall together."""

    is_command: bool
    text: str


def words_by_name(table: Table, registry: Registry) -> dict[str, Word]:
    words = {name: Word(False, f"0x{value:04X}") for name, value in registry.enums.items() if value < ENUM_LIMIT}
    for name, aliases in table.callable_names().items():
        words.update({"gl" + each: Word(True, f"COMMAND_{name}") for each in [name, *aliases]})
    return words


def source(table: Table, registry: Registry, by_profile: dict[str, Grants]) -> list[str]:
    words = words_by_name(table, registry)
    profiles: dict[tuple[str, Word], set[str]] = defaultdict(set)
    for profile, grants in by_profile.items():
        for feature, names in grants.items():
            for name in names & words.keys():
                profiles[feature, words[name]].add(profile)

    given = {word for _, word in profiles}
    for name in table.callable_names():
        if words["gl" + name] not in given:
            raise BadLine(f"error: no version or extension has gl{name}")

    runs: dict[tuple[str, str, bool], list[str]] = defaultdict(list)
    for (feature, word), names in sorted(profiles.items()):
        runs[feature, " | ".join(f"BIT({name})" for name in sorted(names)), word.is_command].append(word.text)
    return [
        '#include "api/base/vocabulary.h"',
        '#include "api/commands.h"',
        "",
        '_Static_assert((int)COMMAND_COUNT <= MAX_COMMANDS, "struct vocabulary needs more room");',
        "",
        "const struct vocabulary_run vocabulary_runs[] = {",
        *(f"    {{FEATURE_{feature}, {mask}, {str(is_command).lower()}, {len(run)}}},"
          for (feature, mask, is_command), run in runs.items()),
        "    {0},",
        "};",
        "",
        "const uint16_t vocabulary_words[] = {",
        *(f"    {', '.join(run)}," for run in runs.values()),
        "};",
    ]
