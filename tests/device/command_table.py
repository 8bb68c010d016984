#!/usr/bin/env python3
"""Writes the list of Vulkan's commands, each with the version or extension that brings it, from the registry."""

import re
import sys
from xml.etree import ElementTree

LEVELS = {"VkInstance": "INSTANCE", "VkPhysicalDevice": "PHYSICAL_DEVICE", "VkDevice": "DEVICE", "VkQueue": "DEVICE",
          "VkCommandBuffer": "DEVICE"}


def main() -> None:
    registry = ElementTree.parse(sys.argv[1])
    levels = {}
    for command in registry.findall("commands/command"):
        name = command.get("name") or command.findtext("proto/name")
        alias = command.get("alias")
        levels[name] = levels[alias] if alias else LEVELS.get(command.findtext("param/type", ""), "GLOBAL")

    print('#include "tests/device/direct.h"\n\nconst struct command commands[] = {')
    for origin in registry.findall("feature") + registry.findall("extensions/extension"):
        version = re.fullmatch(r"VK_(?:\w+_)?VERSION_1_(\d)", origin.attrib["name"])
        source = f"NULL, {version[1]}" if version else f'"{origin.attrib["name"]}", 0'
        for block in origin.findall("require"):
            conditional = int(bool({"extension", "feature", "depends"} & block.attrib.keys()))
            for name in (command.attrib["name"] for command in block.findall("command")):
                print(f'    {{"{name}", LEVEL_{levels[name]}, {source}, {conditional}}},')
    print("    {0},\n};")


if __name__ == "__main__":
    main()
