"""Telling the headings of an LP file from names that are spelled like them.

No word is reserved, and tools write a variable `bin` or `end` as it is. In the objective, the rows and the bounds, the
words on either side decide. A list of integers or binaries has no grammar, so there the file's layout and spelling do,
and a word that could well be either is refused.
"""

import re
from typing import NamedTuple

from prs.formats.mip.builder import Builder
from prs.formats.text import quote
from prs.problem.errors import InputError

SECTIONS = {
    "minimise": r"min(?:imi[sz]e|imum)?",
    "maximise": r"max(?:imi[sz]e|imum)?",
    "rows": r"subject\s+to|such\s+that|s\.t\.|st\.?|lazy\s+constraints(?:\s+[0-9]\s*$)?",
    "cuts": r"user\s+cuts",
    "bounds": r"bounds?",
    "sets": r"sos",
    "functions": r"general\s+constraints",
    "unsupported": r"semi-continuous|semis?|pwl(?:obj)?",
    "integers": r"generals?|gen|integers?",
    "binaries": r"binary|binaries|bin",
    "end": r"end",
}
# The compiled scanner leaves a line to Python if it holds one of these, the names that a heading can start with.
FIRST_WORDS = (
    *("min", "minimise", "minimize", "minimum", "max", "maximise", "maximize", "maximum"),
    *("subject", "such", "s.t.", "st", "st.", "lazy", "user"),
    *("bound", "bounds", "semi", "semis", "sos", "pwl", "pwlobj"),
    *("general", "generals", "gen", "integer", "integers", "binary", "binaries", "bin", "end"),
)
OBJECTIVES = ("minimise", "maximise")
RARE = ("sets", "functions", "unsupported")
LISTS = ("integers", "binaries", *RARE)
KEYWORDS = "|".join(f"(?P<{kind}>{words})" for kind, words in SECTIONS.items())
HEADING = re.compile(rf"(?<!\S)(?=[begilmpsu])(?:{KEYWORDS})(?![^\s:])", re.IGNORECASE)
STARTS_A_STATEMENT = re.compile(r"[-+.0-9]|[^-+<>=:\s]+(?:\s*[-+<>=:]|\s+(?P<free>free)(?!\S))", re.IGNORECASE)
STARTS_A_BOUND = re.compile(r"[-+]\s*([.0-9][-+.0-9e]*|inf|infinity)\s*[<>=]", re.IGNORECASE)
OPERATORS = ("+", "-", "<", ">", "=", ":", "*", "^")


class Keyword(NamedTuple):
    kind: str  # a key of SECTIONS
    word: str
    line: int
    indent: int  # of its line
    starts_line: bool
    ends_line: bool
    following: str  # the start of the rest of its line, or else of the next line
    nearby_indent: int  # the larger one of the lines before and after

    def spelling(self) -> tuple[bool, ...]:
        """What the headings of one file's lists have in common."""
        return self.word.islower(), self.word.isupper(), len(self.word) > 3, self.word[-1] in "sS"


class Headings:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.current = Keyword("", "", 0, 0, True, True, "", 0)
        self.seen: set[str] = set()

    def accept(self, keyword: Keyword, previous: str) -> bool:
        """Whether it is a heading. `previous` is the kind of the token before it."""
        is_heading = self.is_heading(keyword, previous)
        if is_heading:
            self.current = keyword
            self.seen.add(keyword.kind)
        return is_heading

    def is_heading(self, keyword: Keyword, previous: str) -> bool:
        words = keyword.word.lower().split()
        if not self.seen or words == ["semi-continuous"]:
            return True
        if len(words) > 1:
            if keyword.kind in RARE and not keyword.starts_line and self.is_variable(keyword.word.split()[1]):
                raise self.ambiguity(keyword)
            return self.current.kind not in LISTS or not all(map(self.is_variable, keyword.word.split()))
        if keyword.following.startswith(":"):
            return self.is_heading_with_colon(keyword, previous)
        if keyword.kind == "end" and not keyword.following:
            return True
        if self.current.kind in ("sets", "functions"):
            return previous in ("number", "close", self.current.kind) and not keyword.following.startswith("=")
        if self.current.kind in LISTS:
            return self.ends_list(keyword, previous)
        return self.ends_statements(keyword, previous)

    def is_variable(self, word: str) -> bool:
        return word in self.builder.columns

    def is_heading_with_colon(self, keyword: Keyword, previous: str) -> bool:
        """Most often it is a label."""
        if keyword.word.lower() == "s.t.":
            return "rows" not in self.seen and previous not in OBJECTIVES
        if keyword.kind in OBJECTIVES or previous in OBJECTIVES or keyword.indent or not keyword.starts_line:
            return False
        body = keyword.following[1:].strip()
        return keyword.ends_line and (
            not body or keyword.kind in ("rows", "bounds") or not STARTS_A_STATEMENT.match(body)
        )

    def ends_statements(self, keyword: Keyword, previous: str) -> bool:
        """In the objective, the rows or the bounds."""
        section, following = self.current.kind, keyword.following
        if previous in ("sign", "relation", "other"):
            return False
        if previous in ("name", "terms", "close") and section != "bounds":
            return True
        if following.startswith(("+", "-")):
            return self.is_heading_before_sign(keyword)
        if following.startswith(OPERATORS) or (section == "bounds" and self.is_made_free(keyword)):
            return False
        return section not in OBJECTIVES or not self.is_last_term(keyword)

    def is_made_free(self, keyword: Keyword) -> bool:
        """By the next word, which can also be a variable `free` at the top of a list."""
        word = next(iter(keyword.following.split()), "")
        if word.lower() != "free" or not self.is_variable(word):
            return word.lower() == "free"
        if self.is_variable(keyword.word) and not keyword.starts_line and keyword.kind in LISTS:
            raise self.ambiguity(keyword)
        return self.is_variable(keyword.word) and not keyword.ends_line

    def is_heading_before_sign(self, keyword: Keyword) -> bool:
        is_known = self.is_variable(keyword.word)
        if keyword.kind not in ("rows", "bounds") or keyword.kind == self.current.kind:
            return False
        if keyword.starts_line and keyword.ends_line:
            return not is_known or keyword.indent <= self.current.indent
        if keyword.kind == "rows":
            is_flush = keyword.starts_line and keyword.indent <= self.current.indent
            return keyword.word.lower() == "s.t." and is_flush and not is_known
        return not is_known and STARTS_A_BOUND.match(keyword.following) is not None

    def is_last_term(self, keyword: Keyword) -> bool:
        """Whether it ends the objective as a variable, with the true heading after it."""
        heading = HEADING.match(keyword.following)
        if not heading or keyword.following[heading.end() :].lstrip().startswith(("+", "<", ">", "=")):
            return not keyword.following
        is_indented = keyword.indent > self.current.indent
        return heading.lastgroup == "rows" or not keyword.starts_line or (is_indented and keyword.kind != "rows")

    def ends_list(self, keyword: Keyword, previous: str) -> bool:
        is_known = self.is_variable(keyword.word)
        if keyword.kind == "end":
            return not is_known and not self.closes_with_end()
        if keyword.kind in LISTS and not (keyword.kind in RARE and "::" in keyword.following):
            return self.is_heading_despite_variable(keyword, previous) if is_known else self.is_new_list(keyword)
        if statement := STARTS_A_STATEMENT.match(keyword.following):
            return not self.is_variable(statement["free"] or "") or (not is_known and keyword.kind == "bounds")
        return not is_known and keyword.kind not in OBJECTIVES and self.stands_like_a_heading(keyword)

    def closes_with_end(self) -> bool:
        return re.search(rb"(?i)\send\s*(\\.*\s*)*\0", self.builder.text.data[-1000:]) is not None

    def stands_like_a_heading(self, keyword: Keyword) -> bool:
        return keyword.starts_line or (keyword.line == self.current.line and keyword.kind != self.current.kind)

    def is_new_list(self, keyword: Keyword) -> bool:
        """The word is a heading, or a variable that no row uses."""
        if not self.stands_like_a_heading(keyword):
            return False
        is_flat = keyword.starts_line and keyword.indent == keyword.nearby_indent == self.current.indent
        if is_flat and keyword.kind != self.current.kind and keyword.spelling()[:3] != self.current.spelling()[:3]:
            message = f"{quote(keyword.word)} is read as a heading; if it is a variable, rename it"
            self.builder.warnings.append((keyword.line, message))
        return True

    def is_heading_despite_variable(self, keyword: Keyword, previous: str) -> bool:
        current = self.current
        if not self.stands_like_a_heading(keyword) or keyword.indent > current.indent:
            return False
        if keyword.starts_line and keyword.ends_line and keyword.indent < keyword.nearby_indent:
            return True
        if keyword.kind in self.seen or (current.ends_line and not keyword.ends_line):
            return False
        if self.builder.program.is_integer[self.builder.columns[keyword.word]]:
            if current.ends_line:
                raise self.ambiguity(keyword)
            return True
        is_last = keyword.following.lower() in ("", "end") and previous != current.kind and current.ends_line
        if is_last or keyword.kind in RARE or keyword.spelling() != current.spelling():
            return False
        raise self.ambiguity(keyword)

    def ambiguity(self, keyword: Keyword) -> InputError:
        message = f"{quote(keyword.word)} can be a heading here, or the variable of that name; rename the variable"
        return self.builder.text.error(keyword.line, message)
