"""Holds the given C files to the ladders of folders in docs/architecture.md: nothing points up, by include or name."""
import re
import sys
from pathlib import Path

MANUAL = Path("docs/architecture.md")

# The tools are ordinary clients, which share only these with the driver.
SHARED_WITH_TOOLS = ("include/", "formats/format.h", "formats/ycbcr.h")
# These may use anything.
OUTSIDE = ("tests", "examples")

DEFINITION = re.compile(r"^(?!static|typedef|extern)\w[^;(){}=#]*?\b([a-z]\w*)(?:\[\w*\] *=| =|\([^;{}]*\)\s*\{)", re.M)
COMMENT_OR_STRING = re.compile(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"', re.S)


def read_ladder() -> list[str]:
    """The first column of the section's tables, which go from the bottom up."""
    section = MANUAL.read_text(encoding="utf-8").split("## The ladder\n")[1].split("\n## ")[0]
    return re.findall(r"^\| `([\w/]+)` \|", section, re.M)


def may_use(ladder: list[str], user: Path, used: Path) -> bool:
    if user.parts[0] in OUTSIDE:
        return True
    if user.parts[0] == "tools" and used.parts[0] != "tools":
        return str(used).startswith(SHARED_WITH_TOOLS) or used == Path("formats/format.c")
    return str(used.parent) in ladder[:ladder.index(str(user.parent)) + 1]


def includes_of(path: Path) -> list[str]:
    return re.findall(r'^\s*#\s*include\s+"([^"]+)"', path.read_text(encoding="utf-8"), re.M)


def include_complaints(ladder: list[str], path: Path) -> list[str]:
    found = []
    for name in includes_of(path):
        if ".." in Path(name).parts or not Path(name).is_file():
            found.append(f'{path}: "{name}" is not a path from the root')
        elif not may_use(ladder, path, Path(name)):
            found.append(f'{path}: "{name}" is not below {path.parent}/')
    return found


def name_complaints(ladder: list[str], code: dict[Path, str]) -> list[str]:
    """A declaration, with `extern` or without, of something that only a higher folder defines."""
    homes: dict[str, list[Path]] = {}
    for path, text in code.items():
        for name in DEFINITION.findall(text) if path.suffix == ".c" else []:
            homes.setdefault(name, []).append(path)
    found = []
    for path, text in code.items():
        declarations = re.findall(r"^\s*extern\b[^;]*;|^(?!static|typedef)\w[^;(){}=#]*\(", text, re.M)
        for name in sorted(set(re.findall(r"\b(\w+)\s*[(\[,;]", " ".join(declarations))) & homes.keys()):
            if not any(may_use(ladder, path, home) for home in homes[name]):
                found.append(f"{path}: {name} is defined in {homes[name][0]}, which is not below {path.parent}/")
    return found


def complaints(paths: list[Path]) -> list[str]:
    ladder = read_ladder()
    product = [path for path in paths if path.parts[0] not in OUTSIDE]
    unlisted = {str(path.parent) for path in product} - set(ladder)
    if unlisted:
        return [f"{folder}/ has no place in {MANUAL}" for folder in sorted(unlisted)]
    texts = {path: path.read_text(encoding="utf-8") for path in product}
    found = [line for path in paths for line in include_complaints(ladder, path)]
    return found + name_complaints(ladder, {path: COMMENT_OR_STRING.sub("", texts[path]) for path in product})


if __name__ == "__main__":
    sys.exit("\n".join(complaints([Path(name) for name in sys.argv[1:]])) or None)
