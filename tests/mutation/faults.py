"""The kinds of fault, and every place in a source file where one fits."""

import hashlib
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Callable, Iterable, Iterator, Sequence

from source import Definition, Source, Token, list_items, scan

BOUNDARIES = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
OPERATORS = {
    "+": "-", "-": "+", "*": "+", "/": "*", "%": "/", "&": "|", "|": "&", "^": "|", "<<": ">>",
    ">>": "<<", "&&": "||", "||": "&&", "==": "!=", "!=": "==", "+=": "=", "-=": "+=", "|=": "=",
    "&=": "|=", "^=": "|=", "*=": "=",
}
OPPOSITES = {"true": "false", "false": "true", "!": "", "~": "", "++": "--", "--": "++"}
TYPES = {
    "uint8_t": ["int8_t", "uint32_t"], "int8_t": ["uint8_t"],
    "uint16_t": ["int16_t", "uint8_t"], "int16_t": ["uint16_t", "int8_t"],
    "uint32_t": ["int32_t", "uint16_t"], "int32_t": ["uint32_t", "int16_t"],
    "uint64_t": ["uint32_t"], "int64_t": ["uint64_t", "int32_t"], "size_t": ["uint8_t"],
}
LOOKALIKES = [
    ("x", "y"), ("width", "height"), ("from", "to"), ("first", "last"), ("low", "high"),
    ("a", "b", "k"), ("N0", "N1", "N2", "B0"), ("PC_N0", "PC_N1"), ("MINUS_N0", "MINUS_B0"),
    ("name", "hash"), ("top", "floor"), ("SW_READ", "SW_WRITE"), ("break", "continue"),
]
NOT_A_CALL = {"if", "for", "while", "switch", "return", "sizeof"}
ASSIGNMENTS = {"=", "+=", "-=", "*=", "/=", "|=", "&=", "^=", "<<=", ">>=", "++", "--"}
CLAUSE_ENDS = {"&&", "||", "?", ":", ",", ";", "=", "return"}
# Passed to nearly every function, and of a type that no other argument has.
CONTEXTS = {"client", "cpu", "op", "world", "machine", "store", "error"}


@dataclass(frozen=True)
class Edit:
    kind: str
    start: int
    end: int
    replacement: str


@dataclass(frozen=True)
class Mutant:
    id: str
    source: Source
    definition: Definition
    edit: Edit

    @property
    def text(self) -> str:
        whole = self.source.text
        return whole[:self.edit.start] + self.edit.replacement + whole[self.edit.end:]

    @property
    def line(self) -> int:
        return self.source.line_number(self.edit.start)

    @property
    def change(self) -> str:
        return _describe(self.source, self.edit)


@dataclass(frozen=True)
class Site:
    """One token, in its surroundings."""

    source: Source
    definition: Definition
    at: int

    @property
    def tokens(self) -> tuple[Token, ...]:
        return self.definition.tokens

    def text(self, offset: int = 0) -> str:
        at = self.at + offset
        return self.tokens[at].text if 0 <= at < len(self.tokens) else ""

    def is_binary(self) -> bool:
        token = self.tokens[self.at]
        return (self.source.text[token.start - 1] + self.source.text[token.end]).isspace()

    def replace(self, kind: str, replacement: str) -> Edit:
        return self.replace_span(kind, self.at, self.at, replacement)

    def replace_span(self, kind: str, first: int, last: int, replacement: str) -> Edit:
        return Edit(kind, self.tokens[first].start, self.tokens[last].end, replacement)


def _operators(site: Site) -> Iterator[Edit]:
    if site.text() in BOUNDARIES:
        yield site.replace("boundary", BOUNDARIES[site.text()])
    elif site.text() in OPERATORS and site.is_binary():
        yield site.replace("operator", OPERATORS[site.text()])
    elif site.text() in OPPOSITES:
        yield site.replace("negation", OPPOSITES[site.text()])


def _constants(site: Site) -> Iterator[Edit]:
    number = re.fullmatch(r"(0x[0-9A-F]+|[0-9]+)(U?L*)", site.text())
    if number:
        value = int(number[1], 16 if "x" in number[1] else 10)
        for near in (value + 1, value - 1) if value > 0 else (1,):
            yield site.replace("constant", f"{near}{number[2]}")


def _types(site: Site) -> Iterator[Edit]:
    for other in TYPES.get(site.text(), []):
        yield site.replace("type", other)


def _conditions(site: Site) -> Iterator[Edit]:
    if site.text() == "if":
        first, last = site.at + 2, scan(site.tokens, site.at + 2, set()) - 1
        condition = site.source.text[site.tokens[first].start:site.tokens[last].end]
        yield site.replace_span("negation", first, last, f"!({condition})")
        yield site.replace_span("condition", first, last, "false")
    elif site.text() in ("&&", "||"):
        last = scan(site.tokens, site.at + 1, CLAUSE_ENDS) - 1
        yield site.replace_span("condition", site.at, last, "")
        before = scan(site.tokens, site.at - 1, CLAUSE_ENDS, -1)
        if site.tokens[before].text != site.text():
            yield site.replace_span("condition", before + 1, site.at, "")


def _is_declaration(words: list[str]) -> bool:
    return words[0].isidentifier() and (words[1].isidentifier() or words[1] == "*")


def _statements(site: Site) -> Iterator[Edit]:
    if not site.definition.is_function or site.text(-1) not in (";", "{", "}", ":"):
        return
    before, _ = site.source.line_around(site.tokens[site.at].start, site.tokens[site.at].end)
    last = scan(site.tokens, site.at, {";"})
    words = [token.text for token in site.tokens[site.at:last + 1]]
    if before.strip() or words[-1] != ";" or len(words) < 2:
        return
    leaves = words[0] in ("return", "break", "continue") and len(words) == 2
    acts = words[0] not in NOT_A_CALL and not _is_declaration(words) and (
        words[1] == "(" or not ASSIGNMENTS.isdisjoint(words))
    if leaves or acts:
        yield site.replace_span("statement", site.at, last, ";")


def _arguments(site: Site) -> Iterator[Edit]:
    if site.text(1) != "(" or not site.text().isidentifier() or site.text() in NOT_A_CALL:
        return
    text = site.source.text
    spans = [(item[0].start, item[-1].end) for item in list_items(site.tokens, site.at + 1)]
    for (start, middle), (resume, end) in zip(spans, spans[1:]):
        left, right = text[start:middle], text[resume:end]
        if left != right and CONTEXTS.isdisjoint((left, right)):
            yield Edit("arguments", start, end, right + text[middle:resume] + left)


def _rotate(groups: Iterable[Sequence[str]]) -> dict[str, str]:
    """Maps each name to the next in its group."""
    following: dict[str, str] = {}
    for group in groups:
        if len(group) > 1:
            following.update(zip(group, [*group[1:], group[0]]))
    return following


def confusable_names(protocol_names: Iterable[str]) -> dict[str, str]:
    """For each name that is easily taken for another, that other."""
    families = defaultdict(list)
    for name in protocol_names:
        families[name.partition("_")[0]].append("SW_" + name)
    return _rotate([*LOOKALIKES, *families.values()])


def _describe(source: Source, edit: Edit) -> str:
    before, after = source.line_around(edit.start, edit.end)
    old = source.text[edit.start:edit.end]
    return " ".join(f"{before}[[{old} => {edit.replacement}]]{after}".split())


def _edits(site: Site, names: dict[str, str]) -> Iterator[Edit]:
    finders: list[Callable[[Site], Iterator[Edit]]] = [
        _operators, _constants, _types, _conditions, _statements, _arguments]
    for find in finders:
        yield from find(site)
    if site.text() in names:
        yield site.replace("name", names[site.text()])


def find_mutants(source: Source, names: dict[str, str]) -> Iterator[Mutant]:
    """An id is made from the changed line, not its number, so edits elsewhere leave it alone."""
    seen: Counter[tuple[str, str]] = Counter()
    for definition in source.definitions:
        for at in range(len(definition.tokens)):
            for edit in _edits(Site(source, definition, at), names):
                key = definition.name, _describe(source, edit)
                seen[key] += 1
                digest = hashlib.sha256(f"{key[1]} {seen[key]}".encode()).hexdigest()[:6]
                yield Mutant(f"{source.path}:{definition.name}:{digest}", source, definition, edit)
