#!/usr/bin/env python3
"""Writes the tests' own format table, from the Vulkan registry and the specification's rules for format names."""

import re
import sys
from xml.etree import ElementTree

# The registry of the oldest supported headers lacks the formats of VK_KHR_maintenance5.
NEWER_SIZES = {"A1B5G5R5_UNORM_PACK16_KHR": 2, "A8_UNORM_KHR": 1}
VENDOR_FORMATS = re.compile(r".*_(IMG|NV|ARM|EXT)$|A1B5G5R5_UNORM_PACK16$|A8_UNORM$")
NUMERIC = re.compile(r"_([US](?:NORM|SCALED|INT|FLOAT)|SRGB)")
SLOTS = {"R": 0, "G": 1, "B": 2, "A": 3, "D": 0, "S": 0}
DEPTH_FORMATS = {"16": "D16_UNORM", "24": "X8_D24_UNORM_PACK32", "32": "D32_SFLOAT"}


def channels(name: str) -> str:
    """A name lists a packed word's fields from the highest bit, and bytes or words from the lowest address."""
    fields = [(letter, int(bits)) for letter, bits in re.findall(r"([A-Z])(\d+)", NUMERIC.split(name)[0])]
    packing = re.search(r"PACK(\d+)", name)
    places = {}
    position = 0
    for letter, bits in fields:
        word = int(packing[1]) if packing else 0
        shift = position // word * word + word - position % word - bits if word else position
        if letter in SLOTS:
            places[SLOTS[letter]] = f"{{{shift}, {bits}}}"
        position += bits
    return ", ".join(places.get(slot, "{0, 0}") for slot in range(4))


def planes(name: str, entry: ElementTree.Element) -> list[tuple[str, str, str, str]]:
    """Gives the aspect, the format in a buffer, and the two divisors of each part that is copied on its own."""
    found = [(f"PLANE_{plane.attrib['index']}", plane.attrib["compatible"].removeprefix("VK_FORMAT_"),
              plane.attrib["widthDivisor"], plane.attrib["heightDivisor"]) for plane in entry.findall("plane")]
    if depth := re.search(r"(?:^|_)D(\d+)", name):
        found.append(("DEPTH", DEPTH_FORMATS[depth[1]], "1", "1"))
    if name.endswith("S8_UINT"):
        found.append(("STENCIL", "S8_UINT", "1", "1"))
    return found or [("COLOR", name, "1", "1")]


def row(name: str, entry: ElementTree.Element) -> str:
    width, height, _ = entry.get("blockExtent", "1,1,1").split(",")
    parts = planes(name, entry)
    compressed = "compressed" in entry.attrib
    ycbcr = bool(re.search(r"_4(20|22|44)_|4PACK16", name))
    plain = len(parts) == 1 and width == "1"
    listed = ", ".join(f"{{VK_IMAGE_ASPECT_{aspect}_BIT, VK_FORMAT_{held}, {x}, {y}}}" for aspect, held, x, y in parts)
    return (f'    {{VK_FORMAT_{name}, "{name}", {NUMERIC.findall(name)[0]}, {entry.attrib["blockSize"]}, {width}, '
            f'{height}, {compressed:d}, {ycbcr:d}, {{{channels(name) if plain else "{0, 0}"}}}, {len(parts)}, '
            f'{{{listed}}}}},')


def main(registry: str) -> None:
    entries = {entry.attrib["name"].removeprefix("VK_FORMAT_"): entry
               for entry in ElementTree.parse(registry).findall("formats/format")}
    entries |= {name: ElementTree.Element("format", blockSize=str(size)) for name, size in NEWER_SIZES.items()}
    rows = [row(name, entry) for name, entry in entries.items() if not VENDOR_FORMATS.match(name)]
    print('#include "tests/reference/format_info.h"', "const struct format_info format_infos[] = {", *rows, "};",
          "const size_t format_info_count = ARRAY_SIZE(format_infos);", sep="\n")


if __name__ == "__main__":
    main(sys.argv[1])
