"""Runs clang-tidy on all CPUs, skipping each file that passed before with the same inputs.

usage: tidy.py BUILD_FOLDER FILE...
"""
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from includes import includes_of


def with_headers(source: Path) -> list[Path]:
    found = [source]
    for path in found:
        found.extend(header for header in map(Path, includes_of(path)) if header.is_file() and header not in found)
    return found


class Tidy:
    def __init__(self, build: Path) -> None:
        self.build = build
        self.version = subprocess.check_output(["clang-tidy", "--version"])
        self.commands: dict[Path, str] = {}
        entries = json.loads((build / "compile_commands.json").read_bytes())
        for entry in entries:
            entry["command"] = re.sub(r" -mmem\w+-strategy=\S+", "", entry["command"])  # GCC's alone
            source = Path(entry["directory"], entry["file"]).resolve()
            self.commands[source] = self.commands.get(source, "") + entry["command"]
        (build / "tidy").mkdir(exist_ok=True)
        (build / "tidy" / "compile_commands.json").write_text(json.dumps(entries))

    def fingerprint(self, source: Path) -> str:
        digest = hashlib.sha256(self.version + self.commands.get(source.resolve(), "").encode())
        settings = [folder / ".clang-tidy" for folder in source.parents if (folder / ".clang-tidy").is_file()]
        for path in settings + with_headers(source):
            digest.update(path.read_bytes())
        return digest.hexdigest()

    def passes(self, source: Path) -> bool:
        stamp, fingerprint = self.build / "tidy" / f"{source}.passed", self.fingerprint(source)
        if stamp.is_file() and stamp.read_text() == fingerprint:
            return True
        run = subprocess.run(["clang-tidy", "--quiet", "-p", self.build / "tidy", source], capture_output=True,
                             text=True)
        if run.returncode != 0:
            print(run.stdout or run.stderr, end="", flush=True)
            return False
        stamp.parent.mkdir(parents=True, exist_ok=True)
        stamp.write_text(fingerprint)
        return True


def main() -> int:
    tidy = Tidy(Path(sys.argv[1]))
    sources = [Path(name) for name in sys.argv[2:] if name.endswith(".c")]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return list(pool.map(tidy.passes, sources)).count(False) > 0


if __name__ == "__main__":
    sys.exit(main())
