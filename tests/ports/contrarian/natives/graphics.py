"""Images, of which only the geometry can be seen over the wire."""

import struct
import zlib

from ..faults import Fault, object_to
from ..machine import Image, Machine, Native
from ..words import MASK, signed
from .multicall import divide
from .resources import failure, look_up

PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
PALETTE_BYTES = 256 * 4
MOST_TILES = 1 << 20


def require(condition: bool) -> None:
    if not condition:
        raise Fault("EXCP_NATIVE_CALL")


def require_size(machine: Machine, width: int, height: int) -> None:
    require(max(width, height) <= machine.profile.value("FV_MAX_IMAGE_WIDTH"))


def decode_png(machine: Machine, file: bytes) -> Image | None:
    if not file.startswith(PNG_SIGNATURE) or not machine.profile.has("FV_IMAGE_FORMATS"):
        return None
    chunks: dict[bytes, bytes] = {}
    at = len(PNG_SIGNATURE)
    try:
        while b"IEND" not in chunks:
            size, kind = struct.unpack_from(">I4s", file, at)
            body, checksum = struct.unpack_from(f">{size}sI", file, at + 8)
            if zlib.crc32(kind + body) != checksum:
                return None
            chunks[kind] = chunks.get(kind, b"") + body
            at += size + 12
        width, height = struct.unpack_from(">II", chunks[b"IHDR"])
        zlib.decompress(chunks[b"IDAT"])
    except (struct.error, zlib.error, KeyError):
        return None
    require_size(machine, width, height)
    return Image(width, height, False, [width])


def image_in(machine: Machine, slot: int) -> Image | None:
    image = machine.images.get(slot)
    if not isinstance(image, bytes):
        return image
    decoded = decode_png(machine, image)
    if decoded:
        machine.images[slot] = decoded
    return decoded


def create_image(machine: Machine) -> None:
    slot, pixels, palette, width, height, flags = machine.r[:6]
    require(slot < machine.profile.value("FV_IMAGE_SLOTS"))
    require_size(machine, width, height)
    machine.memory.read_bytes(pixels, width * height * (1 if palette else 4))
    if palette:
        machine.memory.read_bytes(palette, PALETTE_BYTES)
    is_target = bool(flags & machine.const["IMG_RENDERTARGET"])
    machine.images[slot] = Image(width, height, is_target, [width])


def create_image_from_resource(machine: Machine) -> None:
    slot, hash_at, name_at, flags = machine.r[:4]
    if slot >= machine.profile.value("FV_IMAGE_SLOTS"):
        object_to(machine.sides.bad_media, "EXCP_NATIVE_CALL")
        return
    found = look_up(machine, hash_at, name_at)
    if not found:
        machine.result("RC_ERR_RES_NOT_FOUND", slot)
        return
    is_lazy = machine.sides.lazy_images and flags & machine.const["IMG_LAZY"]
    image = found.content if is_lazy else decode_png(machine, found.content)
    if image is None or found.type != machine.const["RTYPE_PNG"]:
        machine.result(failure(machine.sides.undecodable), slot)
        return
    machine.images[slot] = image
    machine.result("RC_SUCCESS", slot)


def set_render_target(machine: Machine) -> None:
    image = image_in(machine, machine.r[0])
    if machine.r[0] != MASK and not (image and image.is_target):
        object_to(machine.sides.bad_media, "EXCP_NATIVE_CALL")


def define_tiling(machine: Machine) -> None:
    slot, width, height, count, flags = machine.r[:5]
    image = image_in(machine, slot)
    if not image:
        raise Fault("EXCP_NATIVE_CALL")
    if flags & machine.const["TS_WIDTHPTR"]:
        widths = (list(machine.memory.read_bytes(width, count)) if machine.sides.width_list
                  else machine.memory.load(width, count))
        rows = rows_of(machine, widths, image.width)
    else:
        require(width > 0 and count <= MOST_TILES)
        widths = [width] * count
        rows = -(-count // max(image.width // width, 1))
    require(max(widths, default=0) <= image.width and 0 < max(rows, 1) * height <= image.height)
    image.tile_widths = widths


def rows_of(machine: Machine, widths: list[int], edge: int) -> int:
    if machine.sides.tile_rows == "one":
        require(sum(widths) <= edge)
    if machine.sides.tile_rows:
        return -(-sum(widths) // max(edge, 1))
    rows, x = 1, 0
    for width in widths:
        rows, x = (rows + 1, width) if x + width > edge else (rows, x + width)
    return rows


def place(machine: Machine, x: int, y: int) -> None:
    divide(machine, signed(x), signed(machine.io["IO_XDIVIDER"]))
    divide(machine, signed(y), signed(machine.io["IO_YDIVIDER"]))


def render_image(machine: Machine) -> None:
    slot, tile, x, y = machine.r[:4]
    image = image_in(machine, slot)
    if not image:
        object_to(machine.sides.missing_image, "EXCP_NATIVE_CALL")
    elif tile >= len(image.tile_widths):
        object_to(machine.sides.bad_media, "EXCP_NATIVE_CALL")
        machine.r[0] = 0
    else:
        place(machine, x, y)
        machine.r[0] = image.tile_widths[tile]


NATIVES: dict[str, Native] = {
    "CALL_CLEAR_AREA": lambda machine: place(machine, machine.r[0], machine.r[1]),
    "CALL_CREATE_IMAGE": create_image, "CALL_CREATE_IMAGE_FR": create_image_from_resource,
    "CALL_SET_RENDER_TARGET": set_render_target, "CALL_DEFINE_IMAGE_TILING": define_tiling,
    "CALL_RENDER_IMAGE": render_image,
}
