"""Usage: embed.py HEADER FILE...  Writes each file as a C string, named after the file."""
import json
import sys
from pathlib import Path


def main(header: str, *sources: str) -> None:
    with open(header, "w") as output:
        for path in map(Path, sources):
            lines = "\n".join(json.dumps(line) for line in path.read_text().splitlines(keepends=True))
            output.write(f"static const char {path.name.replace('.', '_')}[] =\n{lines};\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
