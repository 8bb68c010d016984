"""Writes the small valid files that the parsers' fuzz targets start from: samples.py PATH..., each named in SAMPLES."""
import struct
import sys
from pathlib import Path


def dds(fourcc: bytes, pixels_b: int, dx10: bytes = b'') -> bytes:
    """8 x 8 texels in two levels."""
    masks = (0, 0, 0, 0, 0) if fourcc else (32, 0xff0000, 0xff00, 0xff, 0xff000000)
    header = struct.pack('<4s7I44x', b'DDS ', 124, 0x21007, 8, 8, 0, 0, 2)
    header += struct.pack('<2I4s5I', 32, 0x4 if fourcc else 0x41, fourcc, *masks) + struct.pack('<I16x', 0x401008)
    return header + dx10 + bytes(pixels_b)


def ktx2(vk_format: int, layers: int, levels_b: list[int]) -> bytes:
    """8 x 8 texels."""
    descriptor = struct.pack('<3I4B', 16, 0, 2, 1, 1, 2, 0)
    entries = (b'KTXorientation\0rd\0', b'KTXswizzle\0bgr1\0')
    metadata = b''.join(struct.pack('<I', len(entry)) + entry + bytes(-len(entry) % 4) for entry in entries)
    start = 80 + 24 * len(levels_b)
    data = b'\xabKTX 20\xbb\r\n\x1a\n' + struct.pack('<9I', vk_format, 1, 8, 8, 0, layers, 1, len(levels_b), 0)
    data += struct.pack('<4I16x', start, len(descriptor), start + len(descriptor), len(metadata))
    for level, size in enumerate(levels_b):
        data += struct.pack('<3Q', start + len(descriptor) + len(metadata) + sum(levels_b[level + 1:]), size, size)
    return data + descriptor + metadata + bytes(sum(levels_b))


SAMPLES = {
    'masks.dds': dds(b'', 320),
    'bc1.dds': dds(b'DXT1', 40),
    'bc7_array.dds': dds(b'DX10', 160, struct.pack('<5I', 98, 3, 0, 2, 1)),
    'ascii.hashes': b'ferry-hashes 1\n000002 8x4 R8_UNORM 0123456789abcdef 0\n2-1 1x1 D16 0123456789abcdef 3\n',
    'utf16.hashes': 'ferry-hashes 1\r\n# note\r\n1 8X4 R8_UNORM 0123456789ABCDEF 0'.encode('utf-16'),
    'rgba8.ktx2': ktx2(37, 0, [256, 64]),
    'astc_array.ktx2': ktx2(157, 2, [128, 32, 32]),
}

if __name__ == '__main__':
    for path in map(Path, sys.argv[1:]):
        path.write_bytes(SAMPLES[path.name])
