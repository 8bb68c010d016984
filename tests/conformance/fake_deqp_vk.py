#!/usr/bin/env python3
"""Stands in for deqp-vk. The last part of a case's name, up to a dash, says what the case does.

The cases are those of names.txt beside the program, and each start is noted in starts.jsonl.
"""

import fnmatch
import json
import os
import signal
import sys
from pathlib import Path

DRAW = "ferry: vkCmdDraw: Ferry runs no shaders"
REFUSAL = "ferry: vkCmdCopyImage: VUID-vkCmdCopyImage-srcImage-01548: unlike sizes"

# Ferry's lines, and then the suite's verdict if it gets that far.
BEHAVIOURS: dict[str, tuple[list[str], str | None]] = {
    "pass": ([], "Pass (Pass)"),
    "warn": ([], "QualityWarning (Slow)"),
    "fail": ([], "Fail (Wrong \x1b[31mtexel\nat (1, 2))"),
    "lost": ([], "DeviceLost (VK_ERROR_DEVICE_LOST)"),
    "no_r8": ([], "NotSupported (VK_FORMAT_R8_UNORM is missing at vktA.cpp:10)"),
    "no_r16": ([], "NotSupported (VK_FORMAT_R16_UNORM is missing at vktB.cpp:20)"),
    "no_sparse": ([], "NotSupported (No sparse binding)"),
    "draw": ([DRAW, REFUSAL], "Fail (VK_ERROR_UNKNOWN)"),
    "quote": (["layer: Ferry runs no shaders"], "Fail (Wrong)"),
    "refused": ([REFUSAL, REFUSAL], "Pass (Pass)"),
    "crash_at_exit": ([], "Pass (Pass)"),
    "crash": ([], None),
    "draw_and_crash": ([DRAW], None),
    "exit": ([], None),
    "hang": ([], None),
    "hang_once": ([], "Pass (Pass)"),
}


def run(cases: list[str], home: Path) -> None:
    crash_at_exit = False
    for case in cases:
        action = case.rpartition(".")[2].partition("-")[0]
        if action == "absent":
            continue
        messages, verdict = BEHAVIOURS[action]
        print(f"\nTest case '{case}'..", flush=True)
        for message in messages:
            print(message, file=sys.stderr, flush=True)
        if action == "hang" or (action == "hang_once" and not (home / "hung").exists()):
            (home / "hung").write_text(str(os.getpid()))
            signal.pause()
        if action == "exit":
            sys.exit(0)
        if verdict is None:
            os.kill(os.getpid(), signal.SIGKILL)
        print(f"  {verdict}", flush=True)
        crash_at_exit |= action == "crash_at_exit"
        if action == "lost":
            break
    print("\nDONE!\n\nTest run totals:", flush=True)
    if crash_at_exit:
        os.kill(os.getpid(), signal.SIGKILL)


def main() -> None:
    home = Path(sys.argv[0]).parent
    options = dict(argument.removeprefix("--deqp-").split("=", 1) for argument in sys.argv[1:])
    settings = {name: value for name, value in os.environ.items() if name.startswith(("VK_", "FERRY_"))}
    with (home / "starts.jsonl").open("a") as starts:
        print(json.dumps(options | settings), file=starts)

    if options.get("runmode") == "stdout-caselist":
        for name in (home / "names.txt").read_text().split():
            if any(fnmatch.fnmatch(name, pattern) for pattern in options["case"].split(",")):
                print(f"GROUP: {name.rpartition('.')[0]}\nTEST: {name}")
    elif Path(os.environ["VK_DRIVER_FILES"]).read_text() == "broken":
        sys.exit("FATAL ERROR: VK_ERROR_INCOMPATIBLE_DRIVER")
    else:
        run(Path(options["caselist-file"]).read_text().split(), home)


if __name__ == "__main__":
    main()
