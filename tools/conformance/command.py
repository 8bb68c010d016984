"""The command line of scripts/conformance."""

import argparse
import os
import re
import signal
import sys
from pathlib import Path

from .journal import Journal
from .report import printable, write_report
from .results import RunError
from .scheduler import run_cases
from .selection import CaseSet, named_in, sample
from .suite import Suite, list_cases

PACKAGE = Path(__file__).resolve().parent
CHECKOUT = PACKAGE.parents[1]
# Debian's own loader is too old for api.get_device_proc_addr.
CHROMIUM_LOADER = Path("/usr/lib/chromium/libvulkan.so.1")

EXIT_FAILURES = 1
EXIT_ERROR = 2
EXIT_INTERRUPTED = 130

EPILOG = f"""
A case that records a draw or a dispatch is counted as "draw", and is no failure unless it crashes or hangs.
FERRY_CHECKS and Ferry's other settings are passed on, except FERRY_DRAWS and FERRY_LOG.
Exit status: {EXIT_FAILURES} if a case failed, crashed or hung; {EXIT_ERROR} if the run could not be made;
{EXIT_INTERRUPTED} if it was interrupted."""


def existing_file(text: str) -> Path:
    if not os.path.isfile(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a file")
    return Path(text).absolute()


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def shard(text: str) -> slice:
    match = re.fullmatch(r"(\d+)/(\d+)", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(f"{text!r} is not I/N with I from 1 to N")
    return slice(int(match[1]) - 1, None, int(match[2]))


def expression(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"{text!r} is not a regular expression: {error}") from error


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Runs the transfer set of the Vulkan conformance suite on Ferry.", epilog=EPILOG)
    parser.add_argument("deqp", type=existing_file, metavar="DEQP_VK", help="the suite's deqp-vk program")

    add = parser.add_argument_group("choosing cases").add_argument
    add("--set", type=existing_file, default=PACKAGE / "transfer-set.txt", metavar="FILE",
        help="another definition of the set (default: tools/conformance/transfer-set.txt)")
    add("--cases", type=existing_file, metavar="FILE", help="only the cases in a file, such as a run's failures.txt")
    add("--filter", type=expression, metavar="REGEX", help="only the cases whose names contain a match")
    add("--sample", type=positive, default=1, metavar="N", help="about one case in N, always the same ones")
    add("--shard", type=shard, default=slice(None), metavar="I/N", help="part I of N equal parts, from 1")
    add("--list", action="store_true", help="print the chosen cases instead of running them")

    add = parser.add_argument_group("running").add_argument
    add("--icd", type=existing_file, default=str(CHECKOUT / "icd.json"), metavar="FILE",
        help="the driver's manifest (default: this checkout's icd.json)")
    add("--loader", type=existing_file, default=CHROMIUM_LOADER if CHROMIUM_LOADER.exists() else None, metavar="FILE",
        help="the Vulkan loader (default: that of chromium-common if installed, or else the system's)")
    add("-j", "--jobs", type=positive, default=len(os.sched_getaffinity(0)), metavar="N",
        help="processes to run at once (default: one for each CPU)")
    add("--timeout", type=positive, default=120, metavar="SECONDS",
        help="the time after which a case has hung (default: %(default)s)")
    add("-o", "--output", type=Path, default=CHECKOUT / "build" / "conformance", metavar="FOLDER",
        help="where results go (default: build/conformance)")
    add("--resume", action="store_true", help="keep the results in the output folder, and run only the other cases")
    add("--logs", action="store_true", help="keep the suite's own logs there, with images; slow, meant for a few cases")
    return parser.parse_args()


def choose_cases(arguments: argparse.Namespace, case_set: CaseSet) -> list[str]:
    cache_folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ferry"
    cases = [case for case in list_cases(arguments.deqp, case_set.prefixes, cache_folder) if case in case_set]
    if arguments.cases:
        cases = named_in(cases, arguments.cases)
    if arguments.filter:
        cases = [case for case in cases if arguments.filter.search(case)]
    cases = sample(cases, arguments.sample)[arguments.shard]
    if not cases:
        raise RunError("no case of the set is selected")
    return cases


def run(arguments: argparse.Namespace, case_set: CaseSet, cases: list[str]) -> int:
    output = arguments.output.absolute()
    output.mkdir(parents=True, exist_ok=True)
    log_folder = output if arguments.logs else None
    suite = Suite(arguments.deqp, arguments.icd, arguments.loader, arguments.timeout, log_folder)
    with Journal(output / "results.jsonl", arguments.resume) as journal:
        try:
            run_cases(suite, [case for case in cases if case not in journal.results], arguments.jobs, journal)
        except KeyboardInterrupt:
            print("Interrupted. The same command with --resume goes on from here.", file=sys.stderr)
        results = [journal.results[case] for case in cases if case in journal.results]
        write_report(results, case_set, output)
    if len(results) < len(cases):
        return EXIT_INTERRUPTED
    return EXIT_FAILURES if any(result.outcome.is_failure for result in results) else 0


def main() -> int:
    arguments = parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        case_set = CaseSet.read(arguments.set)
        cases = choose_cases(arguments, case_set)
        if not arguments.list:
            return run(arguments, case_set, cases)
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        print("\n".join(cases))
        return 0
    except (RunError, OSError) as error:
        print(printable(f"conformance: {error}"), file=sys.stderr)
        return EXIT_ERROR
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED
