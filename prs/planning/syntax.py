"""From PDDL text to a syntax tree, by the grammar of the `pddl` library.

The library's own objects are not used, because they forget the lines that messages need.
"""

import re
from functools import cache

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken
from pddl.parser import GRAMMAR_FILE, PARSERS_DIRECTORY

from prs.formats.text import Text, quote
from prs.problem.errors import InputError

Node = Tree[Token]

# By the word that introduces them. Requirements like :adl are not here: many STRIPS domains declare more than they use.
UNSUPPORTED = {
    word: feature
    for feature, words in {
        "disjunctive conditions": "or imply",
        "quantifiers": "forall exists",
        "conditional effects": "when",
        "nondeterministic effects": "oneof",
        "probabilistic effects": "probabilistic :probabilistic-effects",
        "derived predicates": ":derived :axiom :domain-axioms",
        "numeric fluents and action costs": ":functions increase decrease assign scale-up scale-down < <= > >=",
        "object fluents": ":object-fluents",
        "plan metrics": ":metric",
        "durative actions": ":durative-action :durative-actions :duration-inequalities :continuous-effects",
        "timed initial literals": ":timed-initial-literals",
        "processes and events": ":process :event :time",
        "preferences": "preference :preferences",
        "trajectory constraints": ":constraints",
        "hierarchical tasks": ":hierarchy :task :method :htn",
    }.items()
    for word in words.split()
}
WORD = re.compile(r"[^\s();]+|[()]")
PLAIN_WORD = re.compile(r"[?:]?[a-z][a-z0-9_-]*|[-=]")
NAME_RULE = "a name is a letter from a to z, then such letters, digits, - and _"


@cache
def parser() -> Lark:
    grammar = GRAMMAR_FILE.read_text()
    return Lark(grammar, parser="lalr", import_paths=[str(PARSERS_DIRECTORY)], start=["domain", "problem"])


def refusal(text: Text, line: int | None, word: str) -> InputError:
    return text.error(line, f"{UNSUPPORTED[word]} are not supported: found {quote(word)}")


def parse(text: Text, kind: str) -> Node:
    """The kind is `domain` or `problem`. PDDL ignores case, so the tree is in lower case."""
    source = text.data[:-1].decode(errors="replace").lower()
    try:
        return parser().parse(source, start=kind)
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            problem = "the file ends before its last ')'" if error.token.start_pos else f"the file holds no {kind}"
            raise text.error(error.line, problem) from None
        raise syntax_error(text, source, error.pos_in_stream or 0, kind) from None


def syntax_error(text: Text, source: str, position: int, kind: str) -> InputError:
    """The grammar takes some keywords for predicates and stumbles later, so the list's head is suspect too."""
    line = source.count("\n", 0, position) + 1
    previous = head = word = ""
    for match in WORD.finditer(source, source.rfind("\n", 0, position) + 1):
        previous, word = word, match[0]
        head = word if previous == "(" else head
        if match.end() > position:
            break
    for suspect in (word, head):
        if suspect in UNSUPPORTED:
            return refusal(text, line, suspect)
    if previous == "(" and word in {"domain", "problem"} - {kind}:
        return text.error(line, f"expected a {kind}, found a {word}")
    hint = "" if word in "()" or PLAIN_WORD.fullmatch(word) else f": {NAME_RULE}"
    return text.error(line, f"unexpected {quote(word)}{hint}")


def branches(node: Node, *rules: str) -> list[Node]:
    """The children that those rules made, or that any rule made."""
    return [child for child in node.children if isinstance(child, Tree) and (not rules or child.data in rules)]


def words(node: Node) -> list[Token]:
    """All the tokens below it, without parentheses."""
    return [token for token in node.scan_values(lambda value: isinstance(value, Token)) if token not in ("(", ")")]
