"""Stored resources, and the memory that shows one of them."""

from collections.abc import Sequence
from dataclasses import dataclass

from .areas import Area
from .profile import Profile
from .words import pack, round_up, unpack

Application = tuple[int, ...]
GROWTH_BYTES = 4096


@dataclass(eq=False)
class Resource:
    application: Application
    hash: bytes | None
    name: bytes | None
    type: int
    content: bytes
    # Whether it has been used since the last reset, and the store's count of uses when it was.
    used: bool = False
    last_use: int = 0


class Store:
    def __init__(self, profile: Profile) -> None:
        self.sides = profile.sides
        self.capacity = profile.value("FV_RESOURCE_SIZE") * 1024
        # Oldest first.
        self.resources: list[Resource] = []
        self.uses = 0

    def of(self, application: Application) -> list[Resource]:
        return [each for each in self.resources if each.application == application]

    def use(self, resource: Resource) -> None:
        self.uses += 1
        resource.used, resource.last_use = True, self.uses

    def find(self, application: Application, hash: bytes | None,
             name: bytes | None) -> Resource | None:
        own = self.of(application)
        if not self.sides.same_name:
            own.reverse()
        named = [each for each in own if name is not None and each.name == name]
        wider = own + self.resources if name is None and self.sides.other_applications else own
        hashed = [each for each in wider if hash is not None and each.hash == hash]
        both = [each for each in named if each in hashed]
        found = both + named + hashed
        if hash is not None and name is not None:
            found = {"": found, "name-first": named + hashed,
                     "both-only": both}[self.sides.name_and_hash]
        return found[0] if found else None

    def twin(self, resource: Resource) -> Resource | None:
        return next((each for each in self.of(resource.application)
                     if (each.name, each.hash) == (resource.name, resource.hash)), None)

    def add(self, resource: Resource) -> bool:
        """False, with nothing changed, if no eviction would make room."""
        twin = self.twin(resource)
        kept = [each for each in self.resources if each is not twin]
        evictable = sorted((each for each in kept if each.hash is not None),
                           key=lambda each: each.last_use)
        while sum(len(each.content) for each in [*kept, resource]) > self.capacity:
            if not evictable:
                return False
            kept.remove(evictable.pop(0))
        self.resources = [*kept, resource]
        self.use(resource)
        resource.used = not self.sides.creation_use
        return True

    def start_period(self) -> None:
        for each in self.resources:
            each.used = False


class ResourceMemory(Area):
    def __init__(self, profile: Profile) -> None:
        self.sides = profile.sides
        self.order = profile.order
        self.width = 4 if self.sides.resource_width else 1
        self.show(None)

    def show(self, resource: Resource | None) -> None:
        self.resource = resource
        self.bytes = bytearray(resource.content if resource else b"")

    def size(self) -> int:
        room = GROWTH_BYTES if self.resource and self.sides.resource_growth else 0
        return round_up(len(self.bytes) + room, self.width) // self.width

    def read(self, offset: int, count: int) -> list[int]:
        data = bytes(self.bytes[offset * self.width:(offset + count) * self.width])
        return unpack(data.ljust(count * self.width, b"\0"), self.width, self.order)

    def write(self, offset: int, values: Sequence[int]) -> None:
        assert self.resource
        mask = (1 << 8 * self.width) - 1
        data = pack([value & mask for value in values], self.width, self.order)
        start = offset * self.width
        if not self.sides.resource_growth:
            data = data[:len(self.bytes) - start]
        self.bytes = self.bytes.ljust(start, b"\0")
        self.bytes[start:start + len(data)] = data
        if not self.sides.resource_writes or start + len(data) == len(self.bytes):
            self.resource.content = bytes(self.bytes)
