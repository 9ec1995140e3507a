"""Creating, loading and removing resources, and packages."""

import gzip
import hashlib
import zlib

from .. import packets
from ..eu import NO_LIMIT
from ..faults import Abandon, Fault, object_to
from ..machine import Machine, Native
from ..memory import WRITE
from ..store import Resource
from ..words import MASK

HASH_BYTES = 16
PACKAGE_DEPTH = {"": 8, "shallow": 3, "unlimited": NO_LIMIT}
ERASED = b"\xFF"


def identity(machine: Machine, hash_at: int, name_at: int) -> tuple[bytes | None, bytes | None]:
    return (machine.memory.read_bytes(hash_at, HASH_BYTES) if hash_at else None,
            machine.memory.read_text(name_at) if name_at else None)


def look_up(machine: Machine, hash_at: int, name_at: int) -> Resource | None:
    if not hash_at and not name_at:
        object_to(machine.sides.nameless, "EXCP_NATIVE_CALL")
    found = machine.store.find(machine.io.app_id(), *identity(machine, hash_at, name_at))
    if found:
        machine.store.use(found)
        if machine.sides.resource_memory == "any-use":
            machine.resource_memory.show(found)
    return found


def failure(side: str) -> str:
    """The code for content that cannot be used."""
    if side == "raise":
        raise Fault("EXCP_NATIVE_CALL")
    return "RC_ERR_RES_NOT_FOUND" if side else "RC_ERROR"


def unlisted_result(machine: Machine, code: str, key: int) -> None:
    """Of a function for which the text lists none."""
    side = machine.sides.unlisted_results
    if not side or (side == "failures-only" and code != "RC_SUCCESS"):
        machine.result(code, MASK if machine.sides.unlisted_keys else key)


def create_resource(machine: Machine) -> None:
    sides, store = machine.sides, machine.store
    hash_at, name_at, content_at, size, kind = machine.r[:5]
    if not hash_at and not name_at:
        object_to(sides.nameless, "EXCP_NATIVE_CALL")
        return
    hash, name = identity(machine, hash_at, name_at)
    if content_at:
        content = machine.memory.read_bytes(content_at, size)
    else:
        content = (ERASED if sides.empty_resource else b"\0") * min(size, store.capacity + 1)
    if sides.hash_check and content_at and hash not in (None, hashlib.md5(content).digest()):
        object_to(sides.hash_check, "EXCP_NATIVE_CALL")
        return
    resource = Resource(machine.io.app_id(), hash, name, kind, content)
    twin = store.twin(resource)
    if twin and hash and sides.created_again:
        resource = twin
    elif not store.add(resource):
        object_to(sides.store_full, "EXCP_NATIVE_CALL")
        return
    machine.resource_memory.show(resource)
    if sides.creation_result:
        machine.result("RC_SUCCESS", hash_at)


def load_resource(machine: Machine) -> None:
    hash_at, name_at, target, offset, size = machine.r[:5]
    found = look_up(machine, hash_at, name_at)
    code = copy_out(machine, found, target, offset, size) if found else "RC_ERR_RES_NOT_FOUND"
    machine.result(code, target)


def copy_out(machine: Machine, resource: Resource, target: int, offset: int, size: int) -> str:
    sides, content = machine.sides, resource.content
    machine.resource_memory.show(resource)
    if resource.type == machine.const["RTYPE_GZIP"]:
        if not machine.profile.has("FV_HAS_GZIP") or not content:
            return failure(sides.undecodable)
        try:
            content = gzip.decompress(content)
        except (OSError, EOFError, zlib.error):
            return failure(sides.undecodable)
    if offset + size > len(content) and sides.load_past_end == "error":
        return "RC_ERROR"
    content = content[offset:offset + size] if size else content[offset:]
    if sides.load_past_end == "zero-fill":
        content = content.ljust(min(size, 4 * machine.memory.legal(target, size) + 1), b"\0")
    try:
        machine.memory.write_bytes(target, content)
    except Fault as fault:
        if sides.load_target == "error":
            return "RC_ERROR"
        object_to(sides.load_target, WRITE, fault.address)
    return "RC_SUCCESS"


def remove_resources(machine: Machine) -> None:
    hash, name = identity(machine, machine.r[0], machine.r[1])
    unused_only = machine.r[2] & machine.const["RR_UNUSED"]
    store = machine.store

    def matches(each: Resource) -> bool:
        if name is not None:
            return each.name == name and (hash is None or each.hash != hash)
        return hash in (None, each.hash)

    # Names are private to an application by the text itself.
    everywhere = machine.sides.removal_reach and name is None
    for each in store.resources.copy() if everywhere else store.of(machine.io.app_id()):
        if matches(each) and not (unused_only and each.used):
            store.resources.remove(each)


def load_package(machine: Machine) -> None:
    sides, hash_at = machine.sides, machine.r[0]
    if machine.calls.count(machine.calls[-1]) > PACKAGE_DEPTH[sides.package_depth]:
        raise Fault("EXCP_NATIVE_CALL")
    found = look_up(machine, hash_at, 0)
    if not found:
        unlisted_result(machine, "RC_ERR_RES_NOT_FOUND", hash_at)
        return
    stream = bytearray(found.content)
    contents = list(iter(lambda: packets.take(stream), None))
    if found.type != machine.const["RTYPE_PACKAGE"] or stream:
        unlisted_result(machine, failure(sides.wrong_content), hash_at)
        return
    if sides.package_result:
        unlisted_result(machine, "RC_SUCCESS", hash_at)
    unharmed = True
    for packet in contents:
        if unharmed or not sides.package_exception:
            unharmed &= machine.guard(lambda: packets.apply(machine, packet))
    if not sides.package_result:
        unlisted_result(machine, "RC_SUCCESS", hash_at)
    if not unharmed and machine.eu.depth:
        raise Abandon


NATIVES: dict[str, Native] = {
    "CALL_CREATE_RESOURCE": create_resource, "CALL_LOAD_RESOURCE": load_resource,
    "CALL_REMOVE_RESOURCES": remove_resources, "CALL_LOAD_PACKAGE": load_package,
}
