"""When an LP file makes no sense at some token, a name that the format cannot hold is often the cause."""

import re

from prs.formats.mip.lp_tokens import Token
from prs.formats.text import Text, quote

# What such a name looks like as a word of its own, and what is wrong with it.
FAULTY_NAMES = {
    r"[^:]+:[^-+:].*": "a name cannot hold a colon",
    r"[^\\]+\\[^*].*": "a name cannot hold a backslash, which starts a comment",
    r"[^-+\d.].*[*^<>=][^-+].*": "a name cannot hold any of * ^ < > =",
}
NUMERIC_NAME = r"[.\d].*"


def advice_on_names(text: Text, token: Token) -> str:
    """An ending for the message, which is empty if no word on the token's line looks like such a name."""
    line = next((line for number, line in text.lines() if number == token.line), "")
    words = [word for word in re.split(r"(?<!\S)\\", line)[0].split() if len(word) < 300]
    for word in words:
        if token.text and (token.text in word or "\\" in word):
            for pattern, fault in FAULTY_NAMES.items():
                if re.fullmatch(pattern, word):
                    return f"; {fault}, as in {quote(word)}"
    if token.kind == "number" or (token.kind == "name" and any(is_numeric_name(word, token) for word in words)):
        return "; a name cannot start with a digit or be a number"
    return ""


def is_numeric_name(word: str, token: Token) -> bool:
    return word.endswith(token.text) and re.fullmatch(NUMERIC_NAME, word) is not None
