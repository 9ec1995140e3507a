"""The switches: each names the other sides of one clause of an open point, or of a free choice.

The empty string follows the ruling. The code that reads a switch says what its sides do. Wherever
a ruling has something raise, "ignore" carries on and "other" raises a different exception.
"""

import random
from dataclasses import dataclass, field, fields

FREE = "free"


def others(ruling: str, *sides: str) -> str:
    return field(default="", metadata={"ruling": ruling, "sides": sides})


@dataclass(frozen=True)
class Sides:
    # Execution unit
    rounding: str = others("O1", "floor", "euclid")
    multicall_rounding: str = others("O1", "floor")
    zero_divisor: str = others("O2", "zero", "ignore", "other", "zero-and-raise")
    division_overflow: str = others("O3", "saturate", "raise")
    shift_count: str = others("O4", "saturate", "low-byte", "signed")
    fixed_product: str = others("O5", "32-bit")
    fixed_shift: str = others("O5", "modulo-32", "saturate")
    backward_range: str = others("O6", "negative", "first", "raise", "swapped")
    address_register: str = others("O7", "read-each-time")
    increment: str = others("O7", "from-old-value", "lost")
    unknown_opcode: str = others("O8", "ignore", "return", "other")
    pc_outside: str = others("O8", "return", "other", "wrap")
    constant_outside: str = others("O8", "ignore", "other")
    call_index: str = others("O8", "wrap", "ignore", "other")
    cleared_program: str = others("O8", "returns")
    stack_size: str = others("O9", "larger", "one-less", "in-bytes", "unlimited")
    stack_overflow: str = others("O9", "other", "return")
    stack_underflow: str = others("O9", "ignore", "other")
    event_stack: str = others("O9", "shared", "separate")
    native_stack_word: str = others("O9", "none")
    event_depth: str = others("O9", "unlimited", "shallow")
    cycle_limit: str = others("O10", "one-less", "one-more", "coarse")
    first_cycle_limit: str = others("O10", "lower", "highest")
    cycle_limit_read: str = others("O10", "live")
    zero_cycle_limit: str = others("O10", "literal", "default")
    cycle_counter: str = others("O10", "unavailable", "never-reset")
    fixed_operands: str = others("O40", "syntax")
    result_cycles: str = others("O45", "shared")

    # Memory
    narrow_load: str = others("O11", "signed")
    bank_size: str = others("O12", "larger", "rounded")
    bank_fill: str = others("O12", "dirty")
    no_width: str = others("O12", "8-bit", "raise")
    bad_mapping: str = others("O12", "ignore", "other", "wrap")
    out_of_memory: str = others("O12", "ignore", "other")
    partial_access: str = others("O13", "up-to-fault")
    fault_address: str = others("O13", "first", "last")
    negative_length: str = others("O13", "empty")
    empty_access: str = others("O13", "checked")
    data_outside: str = others("O14", "ignore", "clip", "other", "close")
    sendback_outside: str = others("O14", "ignore", "clip", "other", "close")
    app_id_write: str = others("O15", "ignore", "by-call-packet")
    connected_write: str = others("O15", "raise")
    copy_widths: str = others("O16", "bytes", "raise")
    copy_overlap: str = others("O16", "forward", "backward")
    sort_keys: str = others("O17", "unsigned")
    sendback_start: str = others("O18", "everything", "zeros")
    sendback_echo: str = others("O18", "none")
    sendback_again: str = others("O18", "both", "ignore")
    sendback_removal: str = others("O18", "exact", "overlapping")
    sendback_remap: str = others("O18", "kept")
    bank_width: str = others("O41", "32-bit", "at-least-16")
    payload: str = others("O41", "word-each", "word-each-out")
    resource_width: str = others("O41", "32-bit")
    wide_content: str = others("O42", "byte-each", "other-order")
    last_element: str = others("O42", "zeroed")
    bank_carry: str = others("O45", "none")

    # Events, exceptions and the connection
    first_vectors: str = others("O19", "send-event", "zeroed", "noop")
    event_arguments: str = others("O20", "from-r0", "three")
    send_event_r0: str = others("O21", "timer")
    user_event_count: str = others("O21", "clamp", "ignore")
    exception_pc: str = others("O22", "at-opcode")
    exception_blanks: str = others("O22", "stale", "all-ones")
    exception_call: str = others("O22", "top-bit")
    multicall_blame: str = others("O22", "multicall")
    fatal: str = others("O23", "carry-on", "reconnect", "freeze")
    timer_arming: str = others("O24", "crossing", "either-write", "from-the-start")
    timer_behind: str = others("O24", "waits", "unsigned")
    packets: str = others("O25", "frame-between", "once-a-frame")
    loop_order: str = others("O25", "vblank-first", "eager-sendback")
    frame_rate: str = others("O25", "120", "60", "20")
    retry: str = others("O26", "slow")
    netstate_events: str = others("O26", "via-disconnected", "connecting-only")
    netstate_override: str = others("O26", "code-only", "any-write")
    reconnect_reset: str = others("O26", "on-connecting-again")
    greetings: str = others("O26", "two")
    ip_order: str = others("O26", "reversed")
    reset_banks: str = others("O27", "always", "always-anew")
    reset_vectors: str = others("O27", "noop", "zeroed", "zeroed-by-every-reset")
    reset_zero_page: str = others("O27", "kept")
    reset_sendback: str = others("O27", "kept")
    reset_multicall: str = others("O27", "kept")
    reset_timer: str = others("O27", "kept")
    reset_io: str = others("O27", "kept", "more")
    reset_running_code: str = others("O27", "runs-on")
    ns_reset: str = others("O27", "memory-only")
    unknown_packet: str = others("O28", "raise", "close", "exit")
    debug_packet: str = others("O28", "answer", "close")
    malformed_packet: str = others("O28", "skip", "raise", "exit", "salvage")
    blocked_code: str = others("O44", "queued")
    code_without_eu: str = others("O44", "raise", "not-found")
    highest_offset: str = others("O45", "ignore")

    # Native functions
    unknown_call_key: str = others("O29", "number", "first-argument")
    multicall_registers: str = others("O30", "left")
    multicall_exception: str = others("O30", "runs-on")
    negative_count: str = others("O30", "raise")
    multicall_unset: str = others("O30", "ignore", "other")
    multicall_nested: str = others("O30", "ignore", "refused-early")
    zero_divider: str = others("O30", "raise", "zero")
    multicall_target: str = others("O43", "vector-index", "top-bit-needed", "top-bit-kept")
    name_and_hash: str = others("O31", "name-first", "both-only")
    same_name: str = others("O31", "oldest")
    nameless: str = others("O31", "ignore", "other")
    created_again: str = others("O31", "ignore")
    creation_result: str = others("O31", "given")
    load_past_end: str = others("O32", "error", "zero-fill")
    load_target: str = others("O32", "error", "other")
    undecodable: str = others("O32", "not-found", "raise")
    store_full: str = others("O32", "ignore", "other")
    unlisted_results: str = others("O33", "none", "failures-only")
    unlisted_keys: str = others("O33", "all-ones")
    wrong_content: str = others("O33", "not-found", "raise")
    package_result: str = others("O33", "first")
    package_exception: str = others("O33", "stops")
    package_depth: str = others("O33", "unlimited", "shallow")
    sound_registers: str = others("O34", "no-gap")
    sound_length: str = others("O34", "samples")
    bad_media: str = others("O34", "ignore", "other")
    width_list: str = others("O35", "bytes")
    tile_rows: str = others("O35", "one", "running")
    feature_key: str = others("O36", "position")
    feature_flag: str = others("O36", "all-ones")
    feature_list: str = others("O36", "first-item")
    feature_absent: str = others("O36", "all-ones", "raise")
    text_encoding: str = others("O37", "latin-1")
    text_limit: str = others("O37", "without-zero")
    key_names: str = others("O38", "number-first")
    any_key: str = others("O38", "highest")
    memory_key: str = others("O38", "8-byte")
    session_key: str = others("O38", "seed-reversed", "seed-xored")
    cipher_mode: str = others("O38", "ecb", "unchained")
    plain_packets: str = others("O38", "skip", "close")
    session_end: str = others("O38", "plain-result", "no-result")
    session_reset: str = others("O38", "ends")
    rsa: str = others("O39", "oaep", "pem")
    hash_check: str = others("O42", "ignore", "raise")
    missing_image: str = others("O44", "other")
    empty_resource: str = others("O46", "dirty")
    resource_writes: str = others("O46", "when-complete")
    resource_growth: str = others("O46", "grows")
    removal_reach: str = others("O46", "every-application")
    resource_memory: str = others("O46", "any-use", "bank-pinned")
    reset_resource_memory: str = others("O46", "kept")
    unused_period: str = others("O46", "full-reset")
    creation_use: str = others("O46", "none")

    # What no text fixes. A client that takes these alone passes with --strict.
    data_split: str = others(FREE, "small", "single")
    empty_data: str = others(FREE, "sent")
    sendback_extent: str = others(FREE, "whole", "first-to-last")
    free_words: str = others(FREE, "junk")
    unused_param: str = others(FREE, "junk")
    missing_arguments: str = others(FREE, "zeroed")
    result_function: str = others(FREE, "top-bit")
    equal_keys: str = others(FREE, "reversed")
    feature_order: str = others(FREE, "reversed", "shuffled")
    feature_padding: str = others(FREE, "aligned")
    custom_features: str = others(FREE, "some")
    limits: str = others(FREE, "unstated", "zero-sizes")
    optional_natives: str = others(FREE, "noop")
    absent_natives: str = others(FREE, "not-found")
    clock: str = others(FREE, "milliseconds", "near-wrap", "once-a-frame")
    latency: str = others(FREE, "varies")
    byte_counts: str = others(FREE, "at-socket")
    input_registers: str = others(FREE, "read-only")
    io_gaps: str = others(FREE, "illegal")
    debugging: str = others(FREE, "on-connecting")
    first_sram: str = others(FREE, "dirty")
    stray_events: str = others(FREE, "external")
    other_applications: str = others(FREE, "searched")
    lazy_images: str = others(FREE, "lazy")
    entropy: str = others(FREE, "none")
    nagle: str = others(FREE, "on")
    writes: str = others(FREE, "pieces")
    closing: str = others(FREE, "abrupt")


RULING: dict[str, str] = {switch.name: switch.metadata["ruling"] for switch in fields(Sides)}
CHOICES: dict[str, tuple[str, ...]] = {
    switch.name: switch.metadata["sides"] for switch in fields(Sides)
}

# The switches, or single sides, that a plain run does not tell from the ruling.
UNSEEN = [
    # They differ only in time, on which no verdict may rest.
    "packets", "frame_rate", "loop_order=eager-sendback", "retry", "reconnect_reset",
    # It would take over a million opcodes, and so seconds on a slow device.
    "zero_cycle_limit=default",
    # The connection closes, as the ruling says; it does not say what follows.
    "malformed_packet=exit",
    # The harness lets a client's own DebugPackets pass.
    "debug_packet=answer",
    # It shows as O27: the timer is not disarmed by a reset.
    "timer_arming=from-the-start",
    # These show with --strict, with no execution unit, and with --attended.
    "negative_count", "code_without_eu", "text_encoding", "text_limit",
]

# A vector is skipped on a client that lacks what it needs, and then tests none of the other
# switches. These rule out whole areas, and these a few vectors each.
WIDE_GATES = ["bank_width", "payload", "resource_width", "multicall_target", "limits"]
NARROW_GATES = [
    "stack_size", "fixed_operands", "bank_size", "timer_arming", "timer_behind", "reset_vectors",
    "unlisted_results", "unlisted_keys", "wrong_content", "sound_registers", "bad_media",
    "width_list", "feature_key", "key_names", "memory_key", "session_key", "cipher_mode",
    "session_end", "hash_check", "empty_resource", "resource_writes",
]
MOST_SIDES = max(map(len, CHOICES.values()))
LEFT_OUT: list[list[str]] = [WIDE_GATES, [], WIDE_GATES + NARROW_GATES]
CROWDS = MOST_SIDES * len(LEFT_OUT)


def crowd(number: int) -> dict[str, str]:
    """Crowds 4 to 7 take every switch at once, and every side between them.

    Crowds 0 to 3 are those without the wide gates, and 8 to 11 without any gates.
    """
    tier, turn = divmod(number, MOST_SIDES)
    return {name: sides[turn % len(sides)] for name, sides in CHOICES.items()
            if name not in LEFT_OUT[tier]}


def random_subset(seed: int) -> dict[str, str]:
    chance = random.Random(seed)
    share = chance.choice([0.1, 0.25, 0.5])
    return {name: chance.choice(sides) for name, sides in CHOICES.items()
            if chance.random() < share}
