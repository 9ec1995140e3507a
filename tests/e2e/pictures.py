"""PNG files as rows of 0xAARRGGBB numbers, without the library that the product uses."""

import struct
import zlib

SIGNATURE = b"\x89PNG\r\n\x1a\n"
RGB, RGBA = 2, 6


def chunk(name, content):
    checksum = zlib.crc32(name + content)
    return struct.pack(">I", len(content)) + name + content + struct.pack(">I", checksum)


def make_png(rows):
    lines = b"".join(
        b"\0" + b"".join(struct.pack(">I", (pixel & 0xFFFFFF) << 8 | pixel >> 24) for pixel in row)
        for row in rows
    )
    header = struct.pack(">II5B", len(rows[0]), len(rows), 8, RGBA, 0, 0, 0)
    return (SIGNATURE + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(lines))
            + chunk(b"IEND", b""))


def predict(kind, left, above, corner):
    paeth = min((left, above, corner), key=lambda value: abs(left + above - corner - value))
    return (0, left, above, (left + above) // 2, paeth)[kind]


def read_png(path):
    """Of an 8-bit RGB file, which is what a screenshot is."""
    data, packed, at = path.read_bytes(), b"", len(SIGNATURE)
    width, _, depth, colour = struct.unpack_from(">IIBB", data, at + 8)
    assert (depth, colour) == (8, RGB)
    while at < len(data):
        size, name = struct.unpack_from(">I4s", data, at)
        packed += data[at + 8:at + 8 + size] if name == b"IDAT" else b""
        at += 12 + size
    rows, above = [], bytes(3 + 3 * width)
    for kind, filtered in struct.iter_unpack(f"B{3 * width}s", zlib.decompress(packed)):
        line = bytearray(3)
        for i, byte in enumerate(filtered):
            line.append((byte + predict(kind, line[i], above[i + 3], above[i])) % 256)
        colours = struct.iter_unpack("3s", line[3:])
        rows.append([int.from_bytes(b"\xff" + colour, "big") for (colour,) in colours])
        above = line
    return rows
