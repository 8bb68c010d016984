#!/usr/bin/env python3
"""Holds the driver and the command to all that each release offered, as its list in this folder has it.

usage: released_test.py LIBRARY FERRY EXAMPLE [--list]
With --list it prints such a list instead. A line is a name and a number: a mask, whose bits stay set, or a digest.
"""

import ctypes as c
import hashlib
import re
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

LIBRARY, FERRY, EXAMPLE = (Path(sys.argv.pop(1)).resolve() for _ in range(3))
FORMAT_PROPERTIES_2, FORMAT_PROPERTIES_3, FEATURES_2 = 1000059002, 1000360000, 1000059000
SETTINGS = ["--simd scalar", "--threads 3", "--draws fail", "--draws skip", "--checks safe", "--checks strict",
            "--capture out --png 1,3-4,8-", "--png off", "--png all", "--stress noncoherent,poison,pitch,delay",
            "--stress all", "--fail alloc:99,map:99,submit:99,present:99", "--log off", "--log warn", "--log trace",
            "--errors errors.txt"]

driver = c.CDLL(str(LIBRARY))
driver.vk_icdGetInstanceProcAddr.restype = c.c_void_p
driver.vk_icdNegotiateLoaderICDInterfaceVersion(c.byref(c.c_uint32(5)))


def function(instance, name):
    address = driver.vk_icdGetInstanceProcAddr(instance, name.encode())
    return address and c.CFUNCTYPE(c.c_int)(address)


def structure(kind, chained=None, members=b""):
    return c.create_string_buffer(struct.pack("IP", kind, c.addressof(chained) if chained else 0) + members, 1024)


def extensions(enumerate_them, *owner):
    count, rows = c.c_uint32(999), (c.c_char * 260 * 999)()
    assert enumerate_them(*owner, None, c.byref(count), rows) == 0
    return [row.value for row in rows[:count.value]]


def numbers(core_count, count_per_extension):
    """Every value that an enumeration may have."""
    return [*range(core_count), *(10**9 + 1000 * n + i for n in range(700) for i in range(count_per_extension))]


def survey_driver():
    offered = extensions(function(None, "vkEnumerateInstanceExtensionProperties"))
    names = (c.c_char_p * len(offered))(*offered)
    application = structure(0, members=struct.pack("PIPII", 0, 0, 0, 0, 1 << 22 | 3 << 12))
    info = structure(1, members=struct.pack("IPIPIP", 0, c.addressof(application), 0, 0, len(names),
                                            c.addressof(names)))
    instance, physical = c.c_void_p(), c.c_void_p()
    assert function(None, "vkCreateInstance")(info, None, c.byref(instance)) == 0
    assert function(instance, "vkEnumeratePhysicalDevices")(instance, c.byref(c.c_uint32(1)), c.byref(physical)) == 0

    for name in offered + extensions(function(instance, "vkEnumerateDeviceExtensionProperties"), physical):
        yield f"extension {name.decode()}", 1
    for name in sorted(set(re.findall(r"\bvk[A-Z]\w+", LIBRARY.read_text("latin-1"), re.ASCII))):
        yield f"function {name}", int(bool(function(instance, name)))
    get_features = function(instance, "vkGetPhysicalDeviceFeatures2")
    for kind in numbers(60, 10):
        features = structure(kind)
        get_features(physical, features if kind == FEATURES_2 else structure(FEATURES_2, features))
        yield f"features {kind}", sum(on << i for i, on in enumerate(struct.unpack_from("99I", features, 16)))
    get_format = function(instance, "vkGetPhysicalDeviceFormatProperties2")
    for number in numbers(200, 40):
        masks = structure(FORMAT_PROPERTIES_3)
        get_format(physical, number, structure(FORMAT_PROPERTIES_2, masks))
        yield f"format {number}", int.from_bytes(masks[16:40], "little")


def survey_command(folder):
    def ferry(*arguments):
        return subprocess.run([FERRY, *arguments], cwd=folder, check=True, capture_output=True, text=True).stdout

    for command in "run", "blit", "demo":
        for flag in re.findall(r"^ +(--[a-z-]+)", ferry(command, "--help"), re.MULTILINE):
            yield f"flag {command} {flag}", 1
    for setting in SETTINGS:
        ferry("run", *setting.split(), "--expect", "hashes.txt", "--update", "--", EXAMPLE)
        digest = hashlib.sha256((folder / "hashes.txt").read_bytes()).hexdigest()
        yield f"digest of the hash file with {setting}", int(digest[:16], 16)


def survey():
    with tempfile.TemporaryDirectory() as folder:
        return {name: value for name, value in (*survey_driver(), *survey_command(Path(folder))) if value}


class Releases(unittest.TestCase):
    def test_all_that_was_released_is_still_there(self):
        today = survey()
        lines = [line for path in Path(__file__).parent.glob("*.txt") for line in path.read_text().splitlines()]
        self.assertGreater(len(lines), 500)
        for line in lines:
            name, _, value = line.rpartition(" ")
            released, now = int(value, 16), today.get(name, 0)
            with self.subTest(name):
                self.assertEqual(hex(now if name.startswith("digest") else now & released), hex(released))


if __name__ == "__main__":
    if sys.argv[1:] == ["--list"]:
        print(*(f"{name} {value:x}" for name, value in survey().items()), sep="\n")
    else:
        unittest.main()
