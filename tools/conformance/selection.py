"""Decides which cases a run covers."""

import re
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .results import RunError


@dataclass(frozen=True)
class CaseSet:
    """The cases that start with one of the prefixes and match none of the exclusions."""

    prefixes: tuple[str, ...]
    exclusions: tuple[re.Pattern[str], ...]

    @classmethod
    def read(cls, path: Path) -> "CaseSet":
        lines = significant_lines(path)
        try:
            exclusions = tuple(re.compile(line[1:]) for line in lines if line.startswith("!"))
        except re.error as error:
            raise RunError(f"{path}: bad regular expression {error.pattern!r}: {error}") from error
        return cls(tuple(line for line in lines if not line.startswith("!")), exclusions)

    def __contains__(self, case: str) -> bool:
        return case.startswith(self.prefixes) and not any(pattern.search(case) for pattern in self.exclusions)

    def group_of(self, case: str) -> str:
        prefix = next(prefix for prefix in self.prefixes if case.startswith(prefix))
        return prefix.removeprefix("dEQP-VK.").rstrip(".")


def significant_lines(path: Path) -> list[str]:
    lines = (line.strip() for line in path.read_text(encoding="utf-8", errors="replace").splitlines())
    return [line for line in lines if line and not line.startswith("#")]


def named_in(cases: list[str], path: Path) -> list[str]:
    """Keeps the cases that a file names in its first column, as the file of failures does."""
    names = {line.split()[0] for line in significant_lines(path)}
    if unknown := names.difference(cases):
        raise RunError(f"{path}: {min(unknown)} is not a case of the set")
    return [case for case in cases if case in names]


def sample(cases: Iterable[str], one_in: int) -> list[str]:
    """Picks by name alone, so a case stays in the sample whatever else is selected.

    Taking every Nth case instead would fall in step with the suite's loops over formats and layouts.
    """
    return [case for case in cases if zlib.crc32(case.encode()) % one_in == 0]
