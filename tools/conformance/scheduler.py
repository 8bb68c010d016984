"""Spreads cases over several deqp-vk processes, and shows how far they have come."""

import math
import sys
import threading
import time
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from datetime import timedelta

from .journal import Journal
from .suite import Suite

# deqp-vk takes up to seconds to start, which a batch has to dwarf.
MAX_BATCH_CASES = 5000
# Groups differ a hundredfold in cost; with several batches each, jobs end at about the same time.
BATCHES_PER_JOB = 4


class Progress:
    """One line on standard error: redrawn on a terminal, and repeated now and then elsewhere."""

    def __init__(self, total: int) -> None:
        self.done: set[str] = set()
        self.failed: set[str] = set()
        self._total = total
        self._start_s = time.monotonic()
        self._is_terminal = sys.stderr.isatty()
        self.interval_s = 0.5 if self._is_terminal else 30.0

    def show(self, is_last: bool = False) -> None:
        elapsed = timedelta(seconds=round(time.monotonic() - self._start_s))
        line = f"{len(self.done)}/{self._total} cases, {len(self.failed)} failed, {elapsed}"
        print(line, end="\r" if self._is_terminal and not is_last else "\n", file=sys.stderr, flush=True)


def split_into_batches(cases: list[str], jobs: int) -> list[list[str]]:
    """Neighbours stay together, since deqp-vk builds only the groups that a batch names."""
    batch_count = 1 if jobs == 1 else jobs * BATCHES_PER_JOB
    size = max(1, min(MAX_BATCH_CASES, math.ceil(len(cases) / batch_count)))
    return [cases[start:start + size] for start in range(0, len(cases), size)]


def run_cases(suite: Suite, cases: list[str], jobs: int, journal: Journal) -> None:
    """Puts a result for each case in the journal. No process is left behind, whatever is raised."""
    progress = Progress(len(cases))
    lock = threading.Lock()
    stop = threading.Event()

    def run_batch(batch: list[str]) -> None:
        for result in suite.run(batch, stop):
            with lock:
                journal.add(result)
                progress.done.add(result.case)
                if result.outcome.is_failure:
                    progress.failed.add(result.case)

    pool = ThreadPoolExecutor(jobs)
    try:
        running = {pool.submit(run_batch, batch) for batch in split_into_batches(cases, jobs)}
        while running:
            finished, running = wait(running, progress.interval_s, FIRST_EXCEPTION)
            for future in finished:
                future.result()
            if running:
                progress.show()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
        progress.show(is_last=True)
