"""Just enough of C's syntax to find the places where a fault can go.

It relies on clang-format's layout, in which a binary operator has a space on each side.
"""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

CLIENT_SOURCES = ("core/client/**/*.[ch]", "core/media/*.[ch]", "core/cipher/*.[ch]",
                  "core/features.[ch]", "core/wire.[ch]")

_TOKEN = re.compile(
    r"""(?P<skipped> /\*.*?\*/ | //[^\n]* | ^\#(?:\\\n|[^\n])* )
      | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' | \w+
      | <<=? | >>=? | -> | \+\+ | -- | && | \|\| | [-+*/%&|^<>=!]= | \S""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
OPENING = {"(", "[", "{"}
CLOSING = {")", "]", "}"}


@dataclass(frozen=True)
class Token:
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


@dataclass(frozen=True)
class Definition:
    """A function, a table or an enumerator, with the tokens of its body or value."""

    name: str
    is_function: bool
    tokens: tuple[Token, ...]


@dataclass(frozen=True)
class Source:
    path: str
    text: str
    definitions: tuple[Definition, ...]

    def line_number(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def line_around(self, start: int, end: int) -> tuple[str, str]:
        """What shares a line with a piece of the text, before and after it."""
        return (self.text[self.text.rfind("\n", 0, start) + 1:start],
                self.text[end:self.text.index("\n", end)])


def tokenize(text: str) -> tuple[Token, ...]:
    return tuple(Token(found[0], found.start()) for found in _TOKEN.finditer(text)
                 if not found["skipped"])


def scan(tokens: tuple[Token, ...], start: int, stops: set[str], step: int = 1) -> int:
    """The first token from `start` on that is in `stops` or ends the enclosing brackets."""
    inward, outward = (OPENING, CLOSING) if step > 0 else (CLOSING, OPENING)
    depth = 0
    at = start
    while 0 <= at < len(tokens):
        text = tokens[at].text
        if depth == 0 and (text in stops or text in outward):
            break
        depth += (text in inward) - (text in outward)
        at += step
    return at


def list_items(tokens: tuple[Token, ...], opening: int) -> Iterator[tuple[Token, ...]]:
    """The parts between commas in the brackets that open at that token."""
    at = opening
    while tokens[at].text not in CLOSING:
        first, at = at + 1, scan(tokens, at + 1, {","})
        if at > first:
            yield tokens[first:at]


def _definitions_at(tokens: tuple[Token, ...], first: int, brace: int) -> Iterator[Definition]:
    head = [token.text for token in tokens[first:brace]]
    body = tokens[brace:scan(tokens, brace + 1, set()) + 1]
    if head[-1] == ")":
        parameters = scan(tokens, brace - 2, set(), -1)
        yield Definition(tokens[parameters - 1].text, True, body)
    elif head[-1] == "=":
        yield Definition(head[head.index("[" if "[" in head else "=") - 1], False, body)
    elif head == ["enum"]:
        for item in list_items(tokens, brace):
            yield Definition(item[0].text, False, item[1:])


def _definitions(tokens: tuple[Token, ...]) -> Iterator[Definition]:
    at = 0
    while (stop := scan(tokens, at, {";", "{"})) < len(tokens):
        if tokens[stop].text == "{":
            yield from _definitions_at(tokens, at, stop)
            stop = scan(tokens, stop + 1, set())
        at = stop + 1


def parse(path: str, text: str) -> Source:
    return Source(path, text, tuple(_definitions(tokenize(text))))


def read_client(root: Path) -> list[Source]:
    paths = sorted(path for pattern in CLIENT_SOURCES for path in root.glob(pattern))
    return [parse(path.relative_to(root).as_posix(), path.read_text()) for path in paths]
