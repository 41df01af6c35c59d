"""Expressions and constraints as text, in the user's own variables."""

from collections.abc import Iterable, Sequence

from prs.encode.encoder import UNEQUAL
from prs.formats.decimals import number_text
from prs.model.symbols import Form, SymbolTable
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL

SIGNS = {AT_LEAST: ">=", AT_MOST: "<=", EQUAL: "==", UNEQUAL: "!="}
INFIXES = ("compare", "&", "|", "^")


class Printer:
    def __init__(self, symbols: SymbolTable, codes: Iterable[int]) -> None:
        """It can print what is made of those literals."""
        self.symbols = symbols
        self.texts: dict[int, str] = {}
        for variable in symbols.nodes_within(codes, ()):
            self.texts[variable] = self.node(variable)

    def literal(self, code: int, is_alone: bool = False) -> str:
        if code >= 0:
            return "~" * (code & 1) + self.symbols.name_of(code >> 1)
        text, is_infix = self.texts[code >> 1], self.symbols.nodes[code >> 1].kind in INFIXES
        return "~" * (code & 1) + (f"({text})" if is_infix and (code & 1 or not is_alone) else text)

    def sum(self, terms: Sequence[int], constant: int = 0) -> str:
        parts = [
            (weight, (f"{number_text(abs(weight))}*" if abs(weight) != 1 else "") + self.literal(code))
            for weight, code in zip(terms[::2], terms[1::2], strict=True)
        ]
        if constant or not parts:
            parts.append((constant, number_text(abs(constant))))
        text = "".join(f" {'-' if weight < 0 else '+'} {part}" for weight, part in parts)
        return "-" * (parts[0][0] < 0) + text[3:]

    def comparison(self, terms: Sequence[int], relation: int, bound: int) -> str:
        return f"{self.sum(terms)} {SIGNS[relation]} {number_text(bound)}"

    def factor(self, form: Form) -> str:
        return self.sum(*form) if form.terms[::2] == (1,) and not form.constant else f"({self.sum(*form)})"

    def node(self, variable: int) -> str:
        kind, _, detail, _ = self.symbols.nodes[variable]
        operands = self.symbols.operands_of(variable)
        texts = [self.sum(*form) for form in operands]
        match kind:
            case "integer":
                return self.symbols.name_of(variable)
            case "compare":
                return self.comparison(operands[0].terms, detail, -operands[0].constant)
            case "&" | "|" | "^":
                return f" {kind} ".join(texts)
            case "*":
                return "*".join(map(self.factor, operands))
            case "bit":
                return f"bit {detail} of {texts[0]}"
            case "element":
                texts = [_listed(texts[:-1]), texts[-1]]
            case "all_different":
                texts = [_listed(texts)]
            case "table":
                texts = [_listed(texts), _listed(map(str, detail))]
            case "circuit":
                texts = [_listed(f"({arc[0]!r}, {arc[1]!r}, {text})" for arc, text in zip(detail, texts, strict=True))]
            case "no_overlap" | "cumulative":
                starts, durations, demands, presences = [texts[field:-1:4] for field in range(4)]
                rest = [_listed(demands), texts[-1]] if kind == "cumulative" else []
                rest += [f"present={_listed(presences)}"] if set(presences) - {"1"} else []
                texts = [_listed(starts), _listed(durations), *rest]
        return f"{kind}({', '.join(texts)})"


def _listed(texts: Iterable[str]) -> str:
    return f"[{', '.join(texts)}]"
