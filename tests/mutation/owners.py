"""Which opcode or native function a piece of the client belongs to, where there is just one."""

import re
from collections import defaultdict

from faults import Mutant
from source import Source

Key = tuple[str, str]  # a file and a definition in it
Names = frozenset[str]

# A row of the table that decodes opcodes, or of the one that dispatches native functions.
_ROW = re.compile(r"\[SW_((?:OP|CALL)_\w+)\] = (?:\{\.step = SW_STEP_(\w+)|(\w+),)")


def _entry_points(sources: list[Source]) -> dict[str, Names]:
    """The two directions of a branch share one function, so either name is right for it."""
    names = defaultdict(set)
    for source in sources:
        for name, step, function in _ROW.findall(source.text):
            names[function or f"step_{step}"].add(name)
    return {function: frozenset(found) for function, found in names.items()}


def _users(sources: list[Source]) -> dict[Key, set[Key]]:
    homes = defaultdict(list)
    for source in sources:
        for definition in source.definitions:
            homes[definition.name].append(source.path)
    users = defaultdict(set)
    for source in sources:
        for definition in source.definitions:
            for word in {token.text for token in definition.tokens} - {definition.name}:
                paths = homes.get(word, [])
                for path in [source.path] if source.path in paths else paths:
                    users[path, word].add((source.path, definition.name))
    return users


class Owners:
    """A definition belongs to a name if it is its entry point, or if all its users belong to it."""

    def __init__(self, sources: list[Source]) -> None:
        entry_points = _entry_points(sources)
        self._names: dict[Key, Names] = {
            (source.path, definition.name): entry_points[definition.name]
            for source in sources for definition in source.definitions
            if definition.name in entry_points
        }
        users = _users(sources)
        while found := self._inherit(users):
            self._names.update(found)

    def _inherit(self, users: dict[Key, set[Key]]) -> dict[Key, Names]:
        found = {}
        for key in users.keys() - self._names.keys():
            first, *others = {self._names.get(user) for user in users[key]}
            if first and not others:
                found[key] = first
        return found

    def of(self, mutant: Mutant) -> Names:
        """Empty for code that is shared."""
        row = _ROW.search("".join(mutant.source.line_around(mutant.edit.start, mutant.edit.start)))
        if row:
            return frozenset([row[1]])
        return self._names.get((mutant.source.path, mutant.definition.name), frozenset())
