#!/usr/bin/env python3
"""Holds Ferry's own Vulkan declarations against Khronos's newest headers, where those are installed."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PREFIXES = [os.environ.get("VULKAN_SDK"), os.environ.get("CONDA_PREFIX"), "/usr/local", "/usr"]
HEADERS = [path for prefix in PREFIXES if prefix for path in Path(prefix).glob("include/vulkan/vulkan_core.h")]
NEWEST = max(HEADERS, key=lambda path: int(re.search(r"VK_HEADER_VERSION (\d+)", path.read_text())[1]))


def structures(text):
    """The names of each structure's members."""
    text = re.sub(r"VULKAN_(IN|OUT)PUT", "sType; pNext", re.sub(r"/\*.*?\*/|\[\w+\]", "", text))
    return {name: re.findall(r"(\w+) *[,;]", body)
            for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", text, re.DOTALL)}


def evaluate(expressions, *flags):
    lines = "".join(f'printf("%s = %lld\\n", "{each}", (long long)({each}));\n' for each in expressions)
    source = f'#include "include/vulkan/api.h"\n#include <stddef.h>\n#include <stdio.h>\nint main(void) {{{lines}}}'
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["cc", f"-I{ROOT}", *flags, "-xc", "-", "-o", f"{folder}/probe"], input=source, text=True,
                       check=True)
        return subprocess.check_output(f"{folder}/probe", text=True).splitlines()


@unittest.skipUnless("VK_VERSION_1_4" in NEWEST.read_text(), "no headers of Vulkan 1.4: see scripts/test headers")
class Declarations(unittest.TestCase):
    maxDiff = None
    official = NEWEST.read_text()

    def test_every_value_size_and_offset_is_khronoss(self):
        ours = "".join(path.read_text() for path in ROOT.glob("include/vulkan/*.h"))
        known = set(re.findall(r"\w+", self.official))
        constants = re.findall(r"^(?:#define|   ) (VK_\w+)(?=[ ,])(?! \")", ours, re.MULTILINE)
        expressions = [name for name in constants if name in known]
        expressions += [f"sizeof({name})" for name in re.findall(r"(Vk\w+);", ours) if name in known]
        expressions += [f"offsetof({name}, {member}) << 16 | sizeof((({name} *)0)->{member})"
                        for name, members in structures(ours).items() if name in known for member in members]
        print("newer than these headers:", *(name for name in [*constants, *structures(ours)] if name not in known))
        self.assertGreater(len(expressions), 300)
        self.assertEqual(evaluate(expressions), evaluate(expressions, f"-I{NEWEST.parents[1]}"))

    def test_each_structure_of_features_is_a_run_of_the_list(self):
        table = (ROOT / "icd/device/feature_list.h").read_text().replace("\\\n", " ")
        features = re.findall(r"X\((\w+), +\w+\)", table)
        official = structures(self.official)
        for name, alias in re.findall(r"typedef (Vk\w+) (Vk\w+);", self.official):
            official.setdefault(alias, official.get(name))
        rows = re.findall(r"X\((\w+), +\w+, +(\w+), +(\w+)\)", table)
        self.assertGreater(len(rows), 50)
        for name, first, last in rows:
            if members := official.get(f"VkPhysicalDevice{name}"):
                self.assertEqual(features[features.index(first):features.index(last) + 1], members[2:], name)
            else:
                print("newer than these headers:", name)


if __name__ == "__main__":
    unittest.main()
