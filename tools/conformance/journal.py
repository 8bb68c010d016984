"""Keeps a run's results on disk as they come in, so that the run can be resumed."""

import fcntl
import json
from pathlib import Path

from .results import Outcome, Result, RunError


class Journal:
    """A context manager over a file of JSON lines, of which the last for a case counts. Not thread-safe."""

    def __init__(self, path: Path, resume: bool) -> None:
        self.results: dict[str, Result] = {}
        self._file = path.open("a+b")
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise RunError(f"another run is using {path.parent}; give this one its own --output") from error
        self._file.truncate(self._load(path) if resume else 0)

    def __enter__(self) -> "Journal":
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()

    def add(self, result: Result) -> None:
        self.results[result.case] = result
        record = {"case": result.case, "outcome": result.outcome.value, "detail": result.detail,
                  "messages": result.messages}
        self._file.write(json.dumps(record).encode() + b"\n")
        self._file.flush()

    def _load(self, path: Path) -> int:
        """Returns the size of the whole lines: a run that was killed may have left part of one."""
        size_B = 0
        self._file.seek(0)
        for number, line in enumerate(self._file, start=1):
            if not line.endswith(b"\n"):
                break
            try:
                record = json.loads(line)
                self.results[record["case"]] = Result(
                    record["case"], Outcome(record["outcome"]), record["detail"], tuple(record["messages"]))
            except (ValueError, KeyError, TypeError) as error:
                raise RunError(f"{path}:{number}: not a result, so the run cannot be resumed") from error
            size_B += len(line)
        return size_B
