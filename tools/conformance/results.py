"""What can come of a case, and of the run as a whole."""

from dataclasses import dataclass
from enum import Enum


class RunError(Exception):
    """The run cannot go on. The text is for the user."""


class Outcome(Enum):
    PASS = "pass"
    WARNING = "warning"
    UNSUPPORTED = "unsupported"
    DRAW = "draw"
    FAIL = "fail"
    CRASH = "crash"
    HANG = "hang"

    @property
    def is_failure(self) -> bool:
        return self in (Outcome.FAIL, Outcome.CRASH, Outcome.HANG)


@dataclass(frozen=True, slots=True)
class Result:
    case: str
    outcome: Outcome
    detail: str = ""
    # The first of Ferry's lines for each VUID that the case drew from it.
    messages: tuple[str, ...] = ()
