#!/usr/bin/env python3
"""The library as others see it: what it exports and needs, and what vulkaninfo makes of it under both loaders."""

import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

LIBRARY = os.path.abspath(sys.argv.pop(1))
LOADERS = {"the system's": "", "the newer": sys.argv.pop(1)}


def output(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def vulkaninfo(loader_folder, *arguments, cwd=None):
    return output("vulkaninfo", *arguments, cwd=cwd, env={**os.environ, "LD_LIBRARY_PATH": loader_folder})


class Library(unittest.TestCase):
    def test_only_the_loaders_entry_points_are_exported(self):
        self.assertCountEqual(output("nm", "-D", "--defined-only", "--format=just-symbols", LIBRARY).split(), [
            "vk_icdGetInstanceProcAddr", "vk_icdGetPhysicalDeviceProcAddr", "vk_icdNegotiateLoaderICDInterfaceVersion"])

    def test_only_the_c_library_is_needed(self):
        needed = re.findall(r"NEEDED +(\S+)", output("objdump", "-p", LIBRARY))
        self.assertEqual([name for name in needed if not name.startswith("ld-linux")], ["libc.so.6"])

    def test_nothing_that_ends_the_process_or_prints_to_standard_output_is_imported(self):
        imports = output("nm", "-D", "--undefined-only", "--format=just-symbols", "--without-symbol-versions", LIBRARY)
        self.assertFalse({"abort", "exit", "_exit", "__assert_fail", "printf", "puts", "stdout"} & set(imports.split()))

    def test_vulkaninfo_runs_to_its_end(self):
        for loader, folder in LOADERS.items():
            with self.subTest(loader):
                text = vulkaninfo(folder, "--show-formats")
                self.assertRegex(text, r"deviceName += Ferry\n")
                self.assertRegex(text, r"conformanceVersion:\n(\s+\w+ += 0\n){4}")
                self.assertIn("FORMAT_ASTC_12x12_SFLOAT_BLOCK", text)

    def test_vulkaninfo_writes_a_profile(self):
        for loader, folder in LOADERS.items():
            with self.subTest(loader), tempfile.TemporaryDirectory() as scratch:
                vulkaninfo(folder, "--json", "-o", "profile.json", cwd=scratch)
                device = json.loads(Path(scratch, "profile.json").read_text())["capabilities"]["device"]
                self.assertEqual(device["properties"]["VkPhysicalDeviceProperties"]["deviceName"], "Ferry")
                self.assertIn("VK_EXT_filter_cubic", device["extensions"])


if __name__ == "__main__":
    unittest.main()
