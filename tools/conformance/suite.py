"""Drives deqp-vk: lists its cases, and runs batches of them to the end."""

import hashlib
import os
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .process import Process
from .results import Outcome, Result, RunError
from .transcript import Transcript

LEAN_LOGGING = [
    "--deqp-log-images=disable",
    "--deqp-log-shader-sources=disable",
    "--deqp-log-decompiled-spirv=disable",
    "--deqp-log-flush=disable",
    f"--deqp-log-filename={os.devnull}",
]

# deqp-vk exits with 1 when a case has failed.
ORDERLY_STATUSES = (0, 1)


def list_cases(deqp: Path, prefixes: tuple[str, ...], cache_folder: Path) -> list[str]:
    """The names that start with one of the prefixes, in the suite's order. Each binary is asked once."""
    stat = deqp.stat()
    key = hashlib.sha256(repr((deqp, stat.st_size, stat.st_mtime_ns, prefixes)).encode()).hexdigest()
    cache = cache_folder / f"cases-{key[:16]}.txt"
    if not cache.exists():
        cases = ask_for_cases(deqp, prefixes)
        cache_folder.mkdir(parents=True, exist_ok=True)
        draft = cache.with_suffix(f".{os.getpid()}")
        draft.write_text("\n".join(cases), encoding="utf-8")
        draft.replace(cache)
    return cache.read_text(encoding="utf-8").split()


def ask_for_cases(deqp: Path, prefixes: tuple[str, ...]) -> list[str]:
    patterns = ",".join(f"{prefix}*" for prefix in prefixes)
    listing = subprocess.run(
        [str(deqp), "--deqp-runmode=stdout-caselist", f"--deqp-case={patterns}", *LEAN_LOGGING],
        cwd=deqp.parent, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
    cases = [line.removeprefix("TEST: ") for line in listing.stdout.splitlines() if line.startswith("TEST: ")]
    if listing.returncode != 0 or not cases:
        raise RunError(f"{deqp} did not list its cases (status {listing.returncode})\n{listing.stderr[-1000:]}")
    return cases


@dataclass(frozen=True)
class Suite:
    deqp: Path
    icd: Path
    loader: Path | None
    timeout_s: float
    log_folder: Path | None

    def run(self, cases: list[str], stop: threading.Event) -> Iterator[Result]:
        """Yields a result for every case, starting deqp-vk again whenever it ends early.

        A case may get a second result, which replaces the first.
        """
        pending = dict.fromkeys(cases)
        while pending:
            count_before = len(pending)
            for result in self._run_once(list(pending), stop):
                pending.pop(result.case, None)
                yield result
            if len(pending) == count_before:
                yield from (Result(case, Outcome.FAIL, "deqp-vk lists it but does not run it") for case in pending)
                return

    def _run_once(self, cases: list[str], stop: threading.Event) -> Iterator[Result]:
        transcript = Transcript()
        # deqp-vk keeps its shader cache in the working folder, so each process gets its own.
        with tempfile.TemporaryDirectory(prefix="ferry-conformance-") as folder:
            with self._start(cases, Path(folder)) as process:
                try:
                    for line in process.lines(stop):
                        if result := transcript.read(line):
                            process.renew_deadline()
                            yield result
                    if transcript.is_complete and process.status in ORDERLY_STATUSES:
                        return
                    outcome, detail = Outcome.CRASH, process.describe_end()
                except TimeoutError as error:
                    outcome, detail = Outcome.HANG, str(error)
        if not (result := transcript.blame(outcome, detail)):
            raise RunError("\n  ".join([f"deqp-vk started no case on {self.icd}: {detail}", *transcript.last_lines]))
        yield result

    def _start(self, cases: list[str], folder: Path) -> Process:
        case_list = folder / "cases.txt"
        case_list.write_text("".join(f"{case}\n" for case in cases), encoding="utf-8")
        command = [str(self.deqp), f"--deqp-caselist-file={case_list}", f"--deqp-archive-dir={self.deqp.parent}"]
        command += [f"--deqp-log-filename={self.log_folder / cases[0]}.qpa"] if self.log_folder else LEAN_LOGGING
        if self.loader:
            # By path, not by LD_LIBRARY_PATH: the loader's neighbours must not replace the system's libraries.
            command.append(f"--deqp-vk-library-path={self.loader}")
        return Process(command, self._environment(), folder, self.timeout_s)

    def _environment(self) -> dict[str, str]:
        return os.environ | {
            "VK_DRIVER_FILES": str(self.icd),
            "VK_ICD_FILENAMES": str(self.icd),
            "VK_LOADER_LAYERS_DISABLE": "~implicit~",
            # A draw is only recognised if Ferry reports each one.
            "FERRY_DRAWS": "fail",
            "FERRY_LOG": "warn",
        }
