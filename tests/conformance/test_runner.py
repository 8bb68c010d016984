#!/usr/bin/env python3
"""Runs scripts/conformance as a user would, against a fake deqp-vk."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
RUNNER = HERE.parents[1] / "scripts" / "conformance"
GROUP = "dEQP-VK.api.buffer."


class RunnerTest(unittest.TestCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.output = self.home / "output"
        self.icd = self.home / "icd.json"
        self.icd.write_text("{}")
        self.deqp = self.home / "deqp-vk"
        shutil.copy(HERE / "fake_deqp_vk.py", self.deqp)

    def offer(self, *names):
        (self.home / "names.txt").write_text("\n".join(name if "." in name else GROUP + name for name in names))

    def start(self, *options, **settings):
        return subprocess.Popen(
            [sys.executable, RUNNER, self.deqp, "--icd", self.icd, "--output", self.output, "-j1", *options],
            env=os.environ | {"XDG_CACHE_HOME": str(self.home)} | settings,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    def run_runner(self, *options, status=0, **settings):
        runner = self.start(*options, **settings)
        printed, errors = runner.communicate()
        self.assertEqual(runner.returncode, status, errors)
        self.assertNotIn("Traceback", errors)
        return errors if status == 2 else printed

    def listed(self, *options):
        return self.run_runner("--list", *options).split()

    def rows(self, name):
        return (self.output / name).read_text().splitlines()

    def outcomes(self):
        return {row["case"].removeprefix(GROUP): row["outcome"] for row in map(json.loads, self.rows("results.jsonl"))}

    def starts(self):
        return [json.loads(line) for line in (self.home / "starts.jsonl").read_text().splitlines()]

    def test_draws_warnings_and_unsupported_cases_are_counted_but_do_not_fail(self):
        self.offer("draw", "pass", "warn", "no_r8", "dEQP-VK.memory.mapping.pass")
        table = [line.split() for line in self.run_runner().splitlines()[-4:]]
        self.assertEqual(table, [
            "group cases pass warning unsupported draw fail crash hang passed".split(),
            "api.buffer 4 1 1 1 1 0 0 0 25.0%".split(),
            "memory.mapping 1 1 0 0 0 0 0 0 100.0%".split(),
            "total 5 2 1 1 1 0 0 0 40.0%".split()])
        self.assertEqual(self.rows("failures.txt"), [])

    def test_run_goes_on_after_every_kind_of_failure(self):
        expected = {"crash": "crash", "pass-1": "pass", "exit": "crash", "lost": "fail", "draw_and_crash": "crash",
                    "quote": "fail", "absent": "fail", "fail": "fail", "pass-2": "pass", "crash_at_exit": "crash"}
        self.offer(*expected)
        self.run_runner(status=1)
        self.assertEqual(self.outcomes(), expected)
        self.assertEqual([row.split("\t")[:2] for row in self.rows("failures.txt")],
                         [[GROUP + name, outcome] for name, outcome in expected.items() if outcome != "pass"])

    def test_hung_case_is_ended_and_the_next_one_runs(self):
        self.offer("hang", "pass")
        self.run_runner("--timeout", "3", status=1)
        self.assertEqual(self.outcomes(), {"hang": "hang", "pass": "pass"})

    def test_failures_are_plain_text_and_can_be_run_again(self):
        self.offer("pass", "fail")
        self.assertIn("Wrong \\x1b[31mtexel", self.run_runner(status=1))
        self.run_runner("--cases", self.output / "failures.txt", status=1)
        self.assertEqual(self.outcomes(), {"fail": "fail"})

    def test_reasons_and_vuids_are_tallied_once_a_case(self):
        self.offer("no_sparse", "no_r8", "no_r16", "refused-1", "draw", "refused-2")
        self.run_runner()
        self.assertEqual(self.rows("unsupported.txt"), [
            f"      2  VK_FORMAT_* is missing\t{GROUP}no_r8", f"      1  No sparse binding\t{GROUP}no_sparse"])
        self.assertEqual(self.rows("messages.txt"), [f"      2  VUID-vkCmdCopyImage-srcImage-01548\t{GROUP}refused-1"])

    def test_several_jobs_run_each_case_once(self):
        self.offer(*(f"pass-{number}" for number in range(21)))
        self.run_runner("--jobs", "2")
        self.assertEqual((len(self.rows("results.jsonl")), len(self.outcomes())), (21, 21))

    def test_interrupted_run_holds_its_folder_leaves_no_process_and_resumes(self):
        self.offer("pass-1", "hang_once", "pass-2")
        runner = self.start()
        hung = self.home / "hung"
        while not (hung.exists() and hung.read_text() and self.rows("results.jsonl")):
            self.assertIsNone(runner.poll())
            time.sleep(0.01)
        try:
            self.assertIn("another run", self.run_runner(status=2))
        finally:
            runner.terminate()
            runner.communicate()
        self.assertEqual(runner.returncode, 130)
        self.assertFalse(Path("/proc", hung.read_text()).exists())

        with (self.output / "results.jsonl").open("a") as journal:
            journal.write('{"case": "cut sho')
        self.assertEqual(self.run_runner("--resume").splitlines()[-1].split()[:3], ["total", "3", "3"])
        self.assertEqual([json.loads(row)["case"] for row in self.rows("results.jsonl")], self.listed())

    def test_set_leaves_out_other_groups_and_its_exclusions(self):
        kept = ["dEQP-VK.api.driver_properties.name_is_not_empty", "dEQP-VK.api.maintenance5.format"]
        self.offer(*kept, "dEQP-VK.api.buffer_view.create", "dEQP-VK.api.driver_properties.driver_id_match",
                   "dEQP-VK.synchronization2.op.single_queue.fence.write_ssbo_compute_read_copy_buffer.buffer_16384")
        self.assertEqual(self.listed(), kept)

    def test_sample_is_independent_of_the_filter_and_shards_partition_it(self):
        self.offer(*(f"pass-{number}" for number in range(2000)))
        sample = self.listed("--sample", "10")
        self.assertAlmostEqual(len(sample), 200, delta=50)
        self.assertEqual(self.listed("--sample", "10", "--filter", "7$"), [case for case in sample if case[-1] == "7"])
        shards = [self.listed("--sample", "10", "--shard", part) for part in ("1/2", "2/2")]
        self.assertCountEqual(shards[0] + shards[1], sample)

    def test_case_list_is_cached_until_the_program_changes(self):
        self.offer("pass-1")
        self.listed()
        self.offer("pass-2")
        self.assertEqual(self.listed(), [GROUP + "pass-1"])
        os.utime(self.deqp, (0, 0))
        self.assertEqual(self.listed(), [GROUP + "pass-2"])

    def test_suite_gets_the_driver_the_loader_and_the_settings(self):
        self.offer("pass")
        loader = self.home / "libvulkan.so.1"
        loader.touch()
        self.run_runner("--loader", loader, "--logs", FERRY_CHECKS="strict", FERRY_LOG="off")
        expected = {"VK_ICD_FILENAMES": str(self.icd), "vk-library-path": str(loader), "FERRY_CHECKS": "strict",
                    "FERRY_LOG": "warn", "log-filename": f"{self.output}/{GROUP}pass.qpa"}
        self.assertEqual({name: self.starts()[-1][name] for name in expected}, expected)

    def test_driver_that_does_not_load_ends_the_run_with_the_suites_words(self):
        self.offer("pass")
        self.icd.write_text("broken")
        self.assertIn("VK_ERROR_INCOMPATIBLE_DRIVER", self.run_runner(status=2))

    def test_bad_options_are_explained(self):
        self.offer("pass")
        for options, complaint in [
            (["--shard", "0/2"], "I from 1 to N"),
            (["--sample", "0"], "above 0"),
            (["--filter", "("], "not a regular expression"),
            (["--filter", "nothing"], "no case"),
            (["--cases", self.icd], "not a case of the set"),
            (["--icd", self.home], "not a file"),
        ]:
            with self.subTest(options):
                self.assertIn(complaint, self.run_runner(*options, status=2))


if __name__ == "__main__":
    unittest.main()
