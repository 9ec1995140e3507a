"""The program that the memory and frame rows give to every client."""

WORDS = 2000
OPCODES_PER_FRAME = 1000

# Twelve words, of which ten run whichever way the branch goes.
BLOCK = """\
        load    [{word}], r{a}
        add     r{a}, r{a}, r255
        mul     r{b}, r{a}, r{b}
        or      r{b}, r{b}, r255
        blt     r{a}, r254, .low{n}
        sub     r{a}, r{a}, r254
        bra     .join{n}
.low{n}
        add     r{b}, r{b}, r{a}
        max     r{b}, r{b}, r{a}
.join{n}
        store   [{word}], r{a}
        and     r{b}, r{b}, r254
        add     r253, r253, r{b}
"""
BLOCK_WORDS, BLOCK_OPCODES = 12, 10


def blocks(count: int) -> str:
    return "".join(
        BLOCK.format(n=n, word=16 + 2 * n, a=16 + 2 * n, b=17 + 2 * n) for n in range(count)
    )


def text() -> str:
    """on_frame does the work of a frame, and on_start, which runs once, makes up the length."""
    each_frame = OPCODES_PER_FRAME // BLOCK_OPCODES
    at_start = WORDS // BLOCK_WORDS + 1 - each_frame
    return (
        f"on_start:\n        move r255, 1\n        move r254, 1023\n{blocks(at_start)}        ret\n"
        f"on_frame:\n{blocks(each_frame)}        ret\n"
    )
