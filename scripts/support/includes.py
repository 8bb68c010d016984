"""Checks that the includes of the given C files are written from the root and point down only."""
import re
import sys
from pathlib import Path

DRIVER = ["icd", "src", "memory", "formats", "include"]

# What each top-level folder may include. Tools are ordinary clients, which share only the format table.
ALLOWED = {layer: [f"{lower}/" for lower in DRIVER[index:]] for index, layer in enumerate(DRIVER)}
ALLOWED["tools"] = ["tools/", "formats/format.h", "include/"]
ALLOWED["tests"] = [""]


def includes_of(path: Path) -> list[str]:
    return re.findall(r'^\s*#\s*include\s+"([^"]+)"', path.read_text(encoding="utf-8"), re.MULTILINE)


def complaints(path: Path) -> list[str]:
    allowed = ALLOWED.get(path.parts[0], [f"{path.parts[0]}/"])
    found = []
    for name in includes_of(path):
        if ".." in Path(name).parts or not Path(name).is_file():
            found.append(f'{path}: "{name}" is not a path from the root')
        elif not name.startswith(tuple(allowed)):
            found.append(f'{path}: "{name}" is out of reach; {path.parts[0]}/ may include {", ".join(allowed)}')
    return found


if __name__ == "__main__":
    sys.exit("\n".join(line for name in sys.argv[1:] for line in complaints(Path(name))) or None)
