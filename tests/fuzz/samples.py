"""Writes the small valid files that the parsers' fuzz targets start from: samples.py PATH..., each named in SAMPLES."""
import struct
import sys
import zlib
from pathlib import Path


def dds(fourcc: bytes, pixels_b: int, dx10: bytes = b'', flags: int = 0x41) -> bytes:
    """8 x 8 texels in two levels."""
    masks = (0, 0, 0, 0, 0) if fourcc else (32, 0xff0000, 0xff00, 0xff, 0xff000000)
    header = struct.pack('<4s7I44x', b'DDS ', 124, 0x21007, 8, 8, 0, 0, 2)
    header += struct.pack('<2I4s5I', 32, 0x4 if fourcc else flags, fourcc, *masks) + struct.pack('<I16x', 0x401008)
    return header + dx10 + bytes(pixels_b)


def ktx1(order: str, gl: tuple[int, ...], faces: int, levels_b: list[int]) -> bytes:
    """3 x 3 texels."""
    entry = b'KTXorientation\0S=r,T=u\0\0'
    data = b'\xabKTX 11\xbb\r\n\x1a\n'
    data += struct.pack(order + '14I', 0x04030201, *gl, 3, 3, 0, 0, faces, len(levels_b), 4 + len(entry), len(entry))
    return data + entry + b''.join(struct.pack(order + 'I', size) + bytes(size * faces) for size in levels_b)


def zeros(size: int, scheme: int) -> bytes:
    """As KTX2 packs them. The Zstandard frame has one block, which repeats a byte."""
    frame = b'\x28\xb5\x2f\xfd\0\0' + struct.pack('<I', size << 3 | 3)
    return {0: bytes(size), 2: frame, 3: zlib.compress(bytes(size))}[scheme]


def ktx2(vk_format: int, layers: int, levels_b: list[int], scheme: int = 0) -> bytes:
    """8 x 8 texels."""
    descriptor = struct.pack('<3I4B', 16, 0, 2, 1, 1, 2, 0)
    entries = (b'KTXorientation\0rd\0', b'KTXswizzle\0bgr1\0')
    metadata = b''.join(struct.pack('<I', len(entry)) + entry + bytes(-len(entry) % 4) for entry in entries)
    start = 80 + 24 * len(levels_b)
    data = b'\xabKTX 20\xbb\r\n\x1a\n' + struct.pack('<9I', vk_format, 1, 8, 8, 0, layers, 1, len(levels_b), scheme)
    data += struct.pack('<4I16x', start, len(descriptor), start + len(descriptor), len(metadata))
    rest = descriptor + metadata
    for size in levels_b:
        data += struct.pack('<3Q', start + len(rest), len(zeros(size, scheme)), size)
        rest += zeros(size, scheme)
    return data + rest


TEXTURES = ('ferry-textures 1\n"caf\xe9 \\x22\U0001f9f1" 8x4x2 R8_UNORM 0123456789abcdef 0123456789abcdef\n'
            '1x1 A8 layers=6 0123456789abcdef # note\n')

SAMPLES = {
    'utf8.textures': TEXTURES.encode(),
    'utf16.textures': TEXTURES.encode('utf-16'),
    'masks.dds': dds(b'', 320),
    'bc1.dds': dds(b'DXT1', 40),
    'bc7_array.dds': dds(b'DX10', 160, struct.pack('<5I', 98, 3, 0, 2, 1)),
    'ascii.hashes': b'ferry-hashes 1\n000002 8x4 R8_UNORM 0123456789abcdef 0\n2-1 1x1 D16 0123456789abcdef 3\n',
    'utf16.hashes': 'ferry-hashes 1\r\n# note\r\n1 8X4 R8_UNORM 0123456789ABCDEF 0'.encode('utf-16'),
    'palette.dds': dds(b'', 1024 + 80, flags=0x20),
    'volume.astc': b'\x13\xab\xa1\x5c\4\4\1\10\0\0\5\0\0\2\0\0' + bytes(128),
    'rgb8.ktx1': ktx1('<', (0x1401, 1, 0x1907, 0x8051, 0x1907), 1, [36, 4]),
    'big_cube.ktx1': ktx1('>', (0x8363, 2, 0x1907, 0x8d62, 0x1907), 6, [24, 4]),
    'zlib.ktx2': ktx2(1000156009, 2, [1024], 3),
    'zstandard.ktx2': ktx2(37, 0, [256, 64], 2),
    'rgba8.ktx2': ktx2(37, 0, [256, 64]),
    'astc_array.ktx2': ktx2(157, 2, [128, 32, 32]),
}

if __name__ == '__main__':
    for path in map(Path, sys.argv[1:]):
        path.write_bytes(SAMPLES[path.name])
