"""A child process whose output is read line by line, against a deadline."""

import os
import select
import signal
import subprocess
import threading
import time
from collections.abc import Iterator
from pathlib import Path

POLL_INTERVAL_S = 0.1


class Stopped(Exception):
    """The run was told to stop while the process was alive."""


class Process:
    """A context manager; the process does not outlive it."""

    def __init__(self, command: list[str], environment: dict[str, str], folder: Path, timeout_s: float) -> None:
        # One pipe for both streams keeps Ferry's lines inside the case that caused them.
        # A session of its own keeps Ctrl-C from the process, where it would look like a crash.
        self._child = subprocess.Popen(
            command, env=environment, cwd=folder, start_new_session=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self._timeout_s = timeout_s
        self.renew_deadline()

    def __enter__(self) -> "Process":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._child.returncode is None:
            os.killpg(self._child.pid, signal.SIGKILL)
        self._child.communicate()

    def renew_deadline(self) -> None:
        self._deadline_s = time.monotonic() + self._timeout_s

    def lines(self, stop: threading.Event) -> Iterator[str]:
        """Yields the output until the process has ended. Raises TimeoutError at the deadline, or Stopped."""
        assert self._child.stdout
        pipe = self._child.stdout.fileno()
        partial = b""
        while True:
            self._check(stop)
            if select.select([pipe], [], [], POLL_INTERVAL_S)[0]:
                chunk = os.read(pipe, 1 << 16)
                if not chunk:
                    break
                *whole, partial = (partial + chunk).split(b"\n")
                yield from (line.decode(errors="replace") for line in whole)
        yield partial.decode(errors="replace")
        while self._child.poll() is None:
            self._check(stop)
            time.sleep(POLL_INTERVAL_S / 10)

    @property
    def status(self) -> int:
        """The exit status, or minus the number of the fatal signal. Known once lines() has ended."""
        return self._child.returncode

    def describe_end(self) -> str:
        return f"exit status {self.status}" if self.status >= 0 else f"{signal.strsignal(-self.status)}"

    def _check(self, stop: threading.Event) -> None:
        if stop.is_set():
            raise Stopped
        if time.monotonic() > self._deadline_s:
            raise TimeoutError(f"no result in {self._timeout_s:g} s")
