"""Sums results up: counts by group, tallies of reasons and messages, and the list of failures."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

from .results import Outcome, Result
from .selection import CaseSet
from .transcript import FERRY_DRAW, topic_of

SUMMARY_ROWS = 20
SOURCE_LOCATION = re.compile(r" at [\w./-]+:\d+$")
FORMAT_NAME = re.compile(r"VK_FORMAT_(?!FEATURE_)\w+")
CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    return CONTROL_CHARACTER.sub(lambda match: f"\\x{ord(match[0]):02x}", text)


def group_table(results: list[Result], case_set: CaseSet) -> list[str]:
    groups: defaultdict[str, Counter[Outcome]] = defaultdict(Counter)
    for result in results:
        groups[case_set.group_of(result.case)][result.outcome] += 1
    total = Counter(result.outcome for result in results)

    rows = [["group", "cases", *(outcome.value for outcome in Outcome), "passed"]]
    for name, counts in [*sorted(groups.items()), ("total", total)]:
        share = counts[Outcome.PASS] / max(counts.total(), 1)
        rows.append([name, str(counts.total()), *(str(counts[outcome]) for outcome in Outcome), f"{share:.1%}"])
    name_width, *widths = (max(map(len, column)) for column in zip(*rows))
    return ["  ".join([name.ljust(name_width), *map(str.rjust, cells, widths)]) for name, *cells in rows]


def tally(entries: Iterable[tuple[str, str]]) -> list[str]:
    """Counts (heading, case) pairs by heading, commonest first, and names a case for each."""
    cases: defaultdict[str, list[str]] = defaultdict(list)
    for heading, case in entries:
        cases[heading].append(case)
    ranking = sorted(cases, key=lambda heading: (-len(cases[heading]), heading))
    return [f"{len(cases[heading]):7}  {heading}\t{cases[heading][0]}" for heading in ranking]


def unsupported_tally(results: list[Result]) -> list[str]:
    """Reasons that differ only in a format, or in the line that gave them, count as one."""
    return tally((FORMAT_NAME.sub("VK_FORMAT_*", SOURCE_LOCATION.sub("", result.detail)), result.case)
                 for result in results if result.outcome is Outcome.UNSUPPORTED)


def message_tally(results: list[Result]) -> list[str]:
    """Leaves out the cases that draw, whose further messages follow from the refused recording."""
    return tally((topic, result.case) for result in results if result.outcome is not Outcome.DRAW
                 for topic in map(topic_of, result.messages) if topic != FERRY_DRAW)


def failure_list(results: list[Result]) -> list[str]:
    return ["\t".join([result.case, result.outcome.value, result.detail, *result.messages])
            for result in results if result.outcome.is_failure]


def write_report(results: list[Result], case_set: CaseSet, folder: Path) -> None:
    """Writes each section to a file in the folder, and prints its first rows and columns."""
    for title, name, rows, columns in [
        ("Not supported", "unsupported.txt", unsupported_tally(results), 1),
        ("Cases with a message from Ferry", "messages.txt", message_tally(results), 2),
        ("Failures", "failures.txt", failure_list(results), 3),
    ]:
        write_rows(folder / name, rows)
        if rows:
            print(f"{title} ({min(len(rows), SUMMARY_ROWS)} of {len(rows)} rows in {folder / name})")
            for row in rows[:SUMMARY_ROWS]:
                print(printable("  ".join(row.split("\t")[:columns])))
            print()
    table = group_table(results, case_set)
    write_rows(folder / "groups.txt", table)
    print("\n".join(table))


def write_rows(path: Path, rows: list[str]) -> None:
    path.write_text("".join(f"{printable(row)}\n" for row in rows), encoding="utf-8")
