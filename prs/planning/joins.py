"""Finding the bindings that satisfy a conjunction of atoms, as a database would: by hash joins."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter

from prs.planning.task import Atom, TooLargeError

MOST_BINDINGS = 1_000_000

Words = tuple[str, ...]
# For each word of an atom: BOUND, or else the first place that has the same parameter.
Pattern = tuple[int, ...]
BOUND = -1


def picker(places: Sequence[int]) -> Callable[[Words], Words]:
    if len(places) > 1:
        return itemgetter(*places)
    return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))


class Index:
    """From the bound words of a pattern to the values of its parameters."""

    def __init__(self, pattern: Pattern) -> None:
        self.key_of = picker([place for place, first in enumerate(pattern) if first == BOUND])
        self.values_of = picker([place for place, first in enumerate(pattern) if first == place])
        self.repeats = [(place, first) for place, first in enumerate(pattern) if first not in (BOUND, place)]
        self.matches: dict[Words, list[Words]] = {}
        self.size = 0

    def catch_up(self, facts: list[Atom]) -> None:
        for fact in facts[self.size :]:
            if all(fact[place] == fact[first] for place, first in self.repeats):
                self.matches.setdefault(self.key_of(fact), []).append(self.values_of(fact))
        self.size = len(facts)


class Database:
    def __init__(self, facts: Iterable[Atom]) -> None:
        self.facts: dict[str, list[Atom]] = defaultdict(list)  # by predicate
        self.indexes: dict[tuple[str, Pattern], Index] = {}
        self.extend(facts)

    def extend(self, facts: Iterable[Atom]) -> None:
        for fact in facts:
            self.facts[fact[0]].append(fact)

    def index(self, predicate: str, pattern: Pattern) -> Index:
        if (predicate, pattern) not in self.indexes:
            self.indexes[predicate, pattern] = Index(pattern)
        index = self.indexes[predicate, pattern]
        index.catch_up(self.facts[predicate])
        return index


class Bindings:
    """A table with a column for each bound parameter. A constant is a column too, which holds itself."""

    def __init__(self, constants: Iterable[str]) -> None:
        self.columns = {word: place for place, word in enumerate(dict.fromkeys(constants))}
        self.rows = [tuple(self.columns)]

    def picker(self, words: Iterable[str]) -> Callable[[Words], Words]:
        return picker([self.columns[word] for word in words])

    def index_for(self, atom: Atom, database: Database) -> Index:
        return database.index(atom[0], tuple(BOUND if word in self.columns else atom.index(word) for word in atom))

    def join(self, atom: Atom, database: Database) -> None:
        matches = self.index_for(atom, database).matches
        key_of = self.picker(word for word in atom if word in self.columns)
        extensions = [matches.get(key_of(row), ()) for row in self.rows]
        if sum(map(len, extensions)) > MOST_BINDINGS:
            raise TooLargeError(f"an action has more than {MOST_BINDINGS:,} bindings")
        self.rows = [row + values for row, found in zip(self.rows, extensions, strict=True) for values in found]
        for word in atom:
            self.columns.setdefault(word, len(self.columns))

    def join_all(self, atoms: Iterable[Atom], database: Database) -> None:
        """Next is always an atom that only filters, or else the one with the fewest matches a key."""

        def growth(atom: Atom) -> float:
            if all(word in self.columns for word in atom):
                return 0
            index = self.index_for(atom, database)
            return index.size / max(1, len(index.matches))

        waiting = list(atoms)
        while waiting and self.rows:
            waiting.remove(atom := min(waiting, key=growth))
            self.join(atom, database)
