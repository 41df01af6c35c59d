"""From PDDL text to nested lists of words, which remember where they stood so that a message can name the line."""

import re

from prs.formats.text import Text, quote
from prs.problem.errors import InputError

# By the word that introduces them. Requirements are not here: many domains declare more than they use.
UNSUPPORTED = {
    word: feature
    for feature, words in {
        "nondeterministic effects": "oneof",
        "probabilistic effects": "probabilistic",
        "axioms of PDDL 1.2": ":axiom",
        "numeric fluents": "increase decrease assign scale-up scale-down < <= > >= = + - * /",
        "durative actions": ":durative-action",
        "processes and events": ":process :event",
        "preferences": "preference is-violated",
        "trajectory constraints": ":constraints",
        "hierarchical tasks": ":hierarchy :task :method :htn",
    }.items()
    for word in words.split()
}
# A dash that begins a word stands alone, as in `?x -type`, unless it is a sign.
TOKEN = re.compile(r"[()]|-(?=[a-z])|\??[^\s()?]+|\?")
NAME = re.compile(r"[a-z][a-z0-9_-]*")
NAME_RULE = "a name is a letter from a to z, then such letters, digits, - and _"
DEEPEST = 100


class Placed:
    text: Text
    line: int

    def error(self, message: str) -> InputError:
        """A `{}` in the message stands for the word, or for the first one of the list."""
        first = self[0] if isinstance(self, Group) and self else self
        return self.text.error(self.line, message.replace("{}", quote(first if isinstance(first, str) else "(")))

    def unexpected(self) -> InputError:
        if isinstance(self, Group) and self.head in UNSUPPORTED:
            return self.refusal(UNSUPPORTED[self.head])
        return self.error("unexpected {}")

    def refusal(self, feature: str) -> InputError:
        return self.error(f"{feature} are not supported: found {{}}")


class Word(Placed, str):
    pass


class Group(Placed, list["Word | Group"]):
    depth = 0

    @property
    def head(self) -> str:
        return self[0] if self and isinstance(self[0], Word) else ""

    def operands(self, count: int) -> list["Node"]:
        if len(self) != count + 1:
            raise self.error(f"{{}} takes {count} operand{'s' * (count != 1)}, not {len(self) - 1}")
        return self[1:]


Node = Word | Group


def as_group(node: Node) -> Group:
    if isinstance(node, Word):
        raise node.error("expected '(', found {}")
    return node


def as_name(node: Node, prefix: str = "") -> Word:
    """The prefix of a variable is a question mark."""
    if isinstance(node, Group) or node.startswith("?") != bool(prefix):
        raise node.error(
            f"expected a {'variable' if prefix else 'name'}, found " + ("{}" if isinstance(node, Word) else "'('")
        )
    if not NAME.fullmatch(node, len(prefix)):
        raise node.error(f"unexpected {{}}: {NAME_RULE}")
    return node


def nested_lists(text: Text) -> Group:
    """PDDL ignores case, so the words are in lower case."""
    unclosed, last_line = [Group()], 1
    for number, line in enumerate(text.data[:-1].decode(errors="replace").lower().split("\n"), 1):
        for token in TOKEN.findall(line.partition(";")[0]):
            last_line = number
            if len(unclosed) == 1 and (token != "(" or unclosed[0]):
                raise text.error(number, f"unexpected {quote(token)}")
            if token == ")":
                unclosed.pop()
                continue
            if token == "and" and not unclosed[-1] and unclosed[-2].head == "and":
                unclosed[-2].pop()  # programs write long conjunctions as nested pairs
                unclosed[-1] = unclosed[-2]
                continue
            node = Group() if token == "(" else Word(token)
            node.text, node.line = text, number
            unclosed[-1].append(node)
            if isinstance(node, Group):
                node.depth = unclosed[-1].depth + 1
                unclosed.append(node)
                if node.depth > DEEPEST:
                    raise text.error(number, "a formula is nested too deeply")
    if len(unclosed) > 1:
        raise text.error(last_line, "the file ends before its last ')'")
    return unclosed[0]


def parse(text: Text, kind: str) -> tuple[Word, list[Group]]:
    """The name and the sections of a `domain` or a `problem`."""
    if not (lists := nested_lists(text)):
        raise text.error(1, f"the file holds no {kind}")
    definition = as_group(lists[0])
    if definition.head != "define" or len(definition) < 2:
        raise definition.error(f"expected '(define ({kind} NAME)'")
    title, *sections = map(as_group, definition[1:])
    if title.head != kind:
        raise title.error(
            f"expected a {kind}, found " + (f"a {title.head}" if title.head in ("domain", "problem") else "{}")
        )
    return as_name(title.operands(1)[0]), sections


def typed_list(nodes: list[Node]) -> list[tuple[Node, list[Word]]]:
    """The items of a list like `a b - t c`, each with its types: none, one, or those of an `either`."""
    typed: list[tuple[Node, list[Word]]] = []
    waiting, rest = [], iter(nodes)
    for node in rest:
        if node != "-":
            waiting.append(node)
            continue
        if (kind := next(rest, None)) is None:
            raise node.error("a type must follow {}")
        kinds = kind[1:] if isinstance(kind, Group) and kind.head == "either" and kind[1:] else [kind]
        typed += [(item, [as_name(kind) for kind in kinds]) for item in waiting]
        waiting = []
    return typed + [(item, []) for item in waiting]
