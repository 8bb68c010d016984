"""Prints how many test cases passed and failed by Meson's testlog.json, and then the name of each that was skipped.

Cases are read from cmocka's usual output or from TAP. A program that names no case is one case. One that crashed, timed
out or failed without naming a failed case adds a failure.
"""
import json
import re
import sys
from pathlib import Path

PASSED = re.compile(r"^(?:\[       OK \] |ok \d+ (?!.*# SKIP))", re.MULTILINE)
SKIPPED = re.compile(r"^(?:\[  SKIPPED \] (?!.*test\(s\))|ok \d+ (?=.*# SKIP))(.*)", re.MULTILINE)
# cmocka names a failed or skipped case twice, and once more counts them.
FAILED = re.compile(r"^(?:\[  FAILED  \] (?!.*test\(s\))|not ok )(.*)", re.MULTILINE)


def tally(result: str, output: str) -> tuple[int, int]:
    passed, failed = len(PASSED.findall(output)), len(set(FAILED.findall(output)))
    if result not in ("OK", "SKIP", "EXPECTEDFAIL"):
        return passed, max(failed, 1)
    if result == "OK" and not (passed or failed or SKIPPED.search(output)):
        return 1, 0
    return passed, failed


def main() -> None:
    programs = [json.loads(line) for line in Path(sys.argv[1]).read_bytes().splitlines()]
    outputs = [program["stdout"] + "\n" + program.get("stderr", "") for program in programs]
    counts = [tally(program["result"], output) for program, output in zip(programs, outputs)]
    skipped = {name for output in outputs for name in SKIPPED.findall(output)}
    skipped |= {program["name"] for program in programs if program["result"] == "SKIP"}
    print(f"{sum(passed for passed, _ in counts)} {sum(failed for _, failed in counts)}", *sorted(skipped), sep="\n")


if __name__ == "__main__":
    main()
