"""What kind of device this is: its numbers, byte order, features, limits and sides."""

import random
import re
from dataclasses import dataclass
from pathlib import Path

from .sides import Sides
from .words import Order, pack

MAGIC = 0x12345678
VERSION = 1
FLAGS = ["FV_HAS_PC_KEYBOARD", "FV_HAS_MOUSE", "FV_HAS_SIMPLE_JOYSTICK", "FV_HAS_SCREEN",
         "FV_HAS_EU", "FV_HAS_ENCRYPTION", "FV_HAS_SOUND", "FV_HAS_DEBUG_OUTPUT", "FV_HAS_GZIP"]
# The width in bytes, and the default.
NUMBERS = {
    "FV_SCREEN_BPP": (1, 16), "FV_MOUSE_BUTTONS": (1, 2), "FV_KEYBOARD_KEYS": (1, 200),
    "FV_ALPHA_BLEND": (1, 1),
    "FV_SCREEN_HEIGHT": (2, 208), "FV_SCREEN_WIDTH": (2, 176), "FV_MAX_PACKET_SIZE": (2, 5001),
    "FV_IMAGE_SLOTS": (2, 300), "FV_SOUND_SLOTS": (2, 5), "FV_MAX_IMAGE_WIDTH": (2, 500),
    "FV_DATA_SIZE": (4, 1000), "FV_PROGRAM_SIZE": (4, 70001), "FV_RESOURCE_SIZE": (4, 300),
    "FV_MEMORY_SIZE": (4, 8000), "FV_STACK_SIZE": (4, 300),
}
LISTS = {"FV_SOUND_FORMATS": "RTYPE_WAV", "FV_IMAGE_FORMATS": "RTYPE_PNG"}
LIMITS = ["FV_MAX_PACKET_SIZE", "FV_IMAGE_SLOTS", "FV_SOUND_SLOTS", "FV_MAX_IMAGE_WIDTH",
          "FV_DATA_SIZE", "FV_PROGRAM_SIZE", "FV_RESOURCE_SIZE", "FV_MEMORY_SIZE", "FV_STACK_SIZE"]
ZERO_IS_UNSPECIFIED = ["FV_DATA_SIZE", "FV_RESOURCE_SIZE"]
DEPENDENTS = {
    "FV_HAS_PC_KEYBOARD": ["FV_KEYBOARD_KEYS"],
    "FV_HAS_MOUSE": ["FV_MOUSE_BUTTONS"],
    "FV_HAS_EU": ["FV_PROGRAM_SIZE", "FV_STACK_SIZE"],
    "FV_HAS_SOUND": ["FV_SOUND_SLOTS", "FV_SOUND_FORMATS"],
    "FV_HAS_SCREEN": ["FV_SCREEN_BPP", "FV_ALPHA_BLEND", "FV_SCREEN_HEIGHT", "FV_SCREEN_WIDTH",
                      "FV_IMAGE_SLOTS", "FV_MAX_IMAGE_WIDTH", "FV_IMAGE_FORMATS"],
}
FEATURES = [*FLAGS, *NUMBERS, *LISTS]


def read_constants(path: Path) -> dict[str, int]:
    lines = re.findall(r"^(\w+) *= *(\w+)", path.read_text(), re.MULTILINE)
    return {name: int(value, 0) for name, value in lines}


@dataclass(frozen=True)
class Feature:
    id: int
    encoded: bytes
    # None for a flag.
    value: int | bytes | None


@dataclass(frozen=True)
class Profile:
    const: dict[str, int]
    order: Order
    sides: Sides
    without: list[str]
    values: dict[str, int]
    # What its user enters when asked for a line, if anything.
    typed: str | None

    def has(self, name: str) -> bool:
        return not any(name in [lack, *DEPENDENTS.get(lack, [])] for lack in self.without)

    def value(self, name: str) -> int:
        """It holds the client to this, whether or not the server is told."""
        return self.values.get(name, NUMBERS[name][1]) if self.has(name) else 0

    def words(self, *values: int) -> bytes:
        return pack(values, 4, self.order)

    def features(self) -> list[Feature]:
        unstated = LIMITS if self.sides.limits == "unstated" else []
        features = [self.feature(name) for name in FEATURES
                    if self.has(name) and name not in unstated]
        if self.sides.custom_features:
            # The content would read as a feature, to a server that failed to skip it.
            lure = bytes([self.const["FV_HAS_NUMPAD"], 0, self.const["FV_STACK_SIZE"]])
            features.insert(2, listed(self.const["FV_CUSTOM"], lure))
            if self.const["FV_CUSTOM"] < 0xFF:
                features.append(listed(0xFF, b""))
        if self.sides.feature_order == "reversed":
            features.reverse()
        if self.sides.feature_order == "shuffled":
            random.Random(0).shuffle(features)
        return features

    def feature(self, name: str) -> Feature:
        number = self.const[name]
        if name in FLAGS:
            return Feature(number, bytes([number]), None)
        if name in LISTS:
            return listed(number, bytes([self.const[LISTS[name]] & 0xFF]))
        unspecified = self.sides.limits == "zero-sizes" and name in ZERO_IS_UNSPECIFIED
        value = 0 if unspecified else self.value(name)
        return Feature(number, bytes([number]) + pack([value], NUMBERS[name][0], self.order), value)

    def greeting(self) -> bytes:
        """The body of the FeaturePacket."""
        body = self.words(MAGIC, VERSION)
        for feature in self.features():
            body += feature.encoded
            if self.sides.feature_padding:
                body += bytes(-len(body) % 4)
        return body


def listed(number: int, items: bytes) -> Feature:
    return Feature(number, bytes([number, len(items)]) + items, items)
