"""Turns the interleaved output of one deqp-vk process and of Ferry into results."""

import re
from collections import deque
from dataclasses import replace

from .results import Outcome, Result

CASE_START = re.compile(r"Test case '(.+)'\.\.$")
CASE_END = re.compile(r"  (\w+) \((.*?)\)?$")
SESSION_END = "Test run totals:"
FERRY_PREFIX = "ferry:"
FERRY_DRAW = "Ferry runs no shaders"
VUID = re.compile(r"VUID-[\w:-]*\w")

OUTCOME_OF_STATUS = {
    "Pass": Outcome.PASS,
    "QualityWarning": Outcome.WARNING,
    "CompatibilityWarning": Outcome.WARNING,
    "CapabilityWarning": Outcome.WARNING,
    "NotSupported": Outcome.UNSUPPORTED,
    "Fail": Outcome.FAIL,
    "InternalError": Outcome.FAIL,
    "ResourceError": Outcome.FAIL,
    "DeviceLost": Outcome.FAIL,
    "Crash": Outcome.CRASH,
    "Timeout": Outcome.HANG,
}


def topic_of(message: str) -> str:
    """The heading under which one of Ferry's lines is tallied."""
    if FERRY_DRAW in message:
        return FERRY_DRAW
    vuid = VUID.search(message)
    return vuid[0] if vuid else "no VUID"


class Transcript:
    def __init__(self) -> None:
        self.is_complete = False
        self.last_lines: deque[str] = deque(maxlen=10)
        self._open_case: str | None = None
        self._last_result: Result | None = None
        self._messages: dict[str, str] = {}

    def read(self, line: str) -> Result | None:
        """Takes the next line, and gives a result if that line ends a case."""
        if not line:
            return None
        self.last_lines.append(line)
        if line.startswith(FERRY_PREFIX):
            self._messages.setdefault(topic_of(line), line)
        elif start := CASE_START.match(line):
            self._open_case = start[1]
            self._messages = {}
        elif line == SESSION_END:
            self.is_complete = True
        elif self._open_case and (end := CASE_END.match(line)) and end[1] in OUTCOME_OF_STATUS:
            outcome = Outcome.DRAW if FERRY_DRAW in self._messages else OUTCOME_OF_STATUS[end[1]]
            return self._close(self._open_case, outcome, end[2])
        return None

    def blame(self, outcome: Outcome, detail: str) -> Result | None:
        """Charges the end of the process to a case, or to none if no case has started.

        Between cases the last one is charged: what it left behind is the likeliest cause.
        A draw is no excuse here, since Ferry has to refuse one without crashing or hanging.
        """
        if self._open_case:
            return self._close(self._open_case, outcome, detail)
        if last := self._last_result:
            return replace(last, outcome=outcome, detail=f"{detail} after the case ended as {last.outcome.value}")
        return None

    def _close(self, case: str, outcome: Outcome, detail: str) -> Result:
        self._open_case = None
        self._last_result = Result(case, outcome, detail, tuple(self._messages.values()))
        return self._last_result
