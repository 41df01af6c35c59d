"""What Python was doing when it asked a comparison for its truth value, as the caller's bytecode tells.

`a == b` is false for two different variables, so that `in` and dicts work. The same call of `__bool__` serves an honest
`if a == b` and a mistaken `a == b == c`, and only the instruction that made it tells them apart. A pattern that is not
known here counts as honest, so a new version of Python can cost a warning and never a program.
"""

import dis
import functools
from bisect import bisect_right
from enum import Enum, auto
from types import CodeType, FrameType
from typing import NamedTuple

Span = tuple[tuple[int, int], tuple[int, int]]  # of source text, from one line and column to another
PADDING = ("EXTENDED_ARG", "NOP", "NOT_TAKEN", "TO_BOOL")
LISTING = ("BUILD_LIST", "BUILD_TUPLE", "LIST_APPEND")


class Use(Enum):
    FIRST_OPERAND = auto()  # `and`, `or` or a chain stopped, and has the comparison as its value
    LAST_OPERAND = auto()  # it went on, and forgot the comparison
    NEGATION = auto()
    CONTAINERS = auto()  # two lists, tuples or dicts were compared
    MEMBERSHIP = auto()
    CALL = auto()  # such as `all`, `any` or `list.index`


class Step(NamedTuple):
    offset: int
    name: str
    argument: int | str | None
    span: Span | None


class TruthTest(NamedTuple):
    use: Use
    code: CodeType
    span: Span  # of the expression whose value rests on the test
    result: bool | None = None  # that value, where it is known to be a plain one
    maker: Step | None = None  # the instruction that makes that value, where it may be a new constraint
    is_temporary: bool = False  # whether the comparison has no name, and so no other use


@functools.lru_cache(maxsize=32)
def steps_of(code: CodeType) -> list[Step]:
    steps = []
    for instruction in dis.get_instructions(code):
        line, last_line, column, last_column = instruction.positions or (None,) * 4
        span = None
        if line is not None and last_line is not None and column is not None and last_column is not None:
            span = (line, column), (last_line, last_column)
        argument = instruction.argval if isinstance(instruction.argval, int | str) else None
        steps.append(Step(instruction.offset, instruction.opname, argument, span))
    return steps


def place_of(steps: list[Step], offset: int) -> int:
    """An offset may point into the cache that follows an instruction."""
    return bisect_right(steps, offset, key=lambda step: step.offset) - 1


def current_step(frame: FrameType) -> Step:
    steps = steps_of(frame.f_code)
    return steps[place_of(steps, frame.f_lasti)]


def lies_within(inner: Span | None, outer: Span | None) -> bool:
    return inner is not None and outer is not None and outer[0] <= inner[0] and inner[1] <= outer[1]


@functools.lru_cache(maxsize=1024)
def truth_test_at(code: CodeType, offset: int, truth: bool) -> TruthTest | None:
    """None for `if`, `while` and `assert`, which are honest."""
    steps = steps_of(code)
    place = place_of(steps, offset)
    before = [step.name for step in steps[max(0, place - 5) : place] if step.name not in PADDING]
    is_copy = before[-1:] == ["COPY"]  # how Python keeps an operand since 3.12
    step, after = [*(step for step in steps[place : place + 6] if step.name not in PADDING), steps[place]][:2]
    if step.span is None:
        return None
    if step.name.endswith("_OR_POP") or (step.name.startswith("POP_JUMP") and is_copy):
        if ("TRUE" in step.name) == truth:
            is_temporary = before[-1 - is_copy] == "COMPARE_OP"
            return TruthTest(Use.FIRST_OPERAND, code, step.span, is_temporary=is_temporary)
        rest = steps[place + 1 : place_of(steps, int(step.argument or 0))]
        makers = [each for each in rest if lies_within(each.span, step.span) and "JUMP" not in each.name]
        return TruthTest(Use.LAST_OPERAND, code, step.span, maker=makers[-1] if makers else None)
    if step.name.startswith("POP_JUMP") and before[-1:] == ["FOR_ITER"]:  # since 3.14, `all` and `any` are inlined
        calls = (each.span for each in steps[place:] if each.name == "CALL" and each.span)
        return TruthTest(Use.CALL, code, next((span for span in calls if span[0] == step.span[0]), step.span))
    if step.name == "UNARY_NOT":
        return TruthTest(Use.NEGATION, code, step.span, not truth)
    if step.name.startswith("POP_JUMP") or after.name.startswith("POP_JUMP"):
        return None
    if step.name == "COMPARE_OP" and after.name == "UNARY_NOT" and after.span:
        return TruthTest(Use.NEGATION, code, after.span)
    if step.name == "COMPARE_OP":
        result = {"==": False, "!=": True}.get(str(step.argument))
        return TruthTest(Use.CONTAINERS, code, step.span, result, step if result is None else None)
    if step.name == "CONTAINS_OP":
        return TruthTest(Use.MEMBERSHIP, code, step.span, bool(step.argument))
    return TruthTest(Use.CALL, code, step.span) if "CALL" in step.name else None


def steps_within(code: CodeType, call: Span | None) -> list[Step]:
    """Those that work out the call's arguments."""
    return [step for step in steps_of(code) if step.span != call and lies_within(step.span, call)]


@functools.lru_cache(maxsize=1024)
def is_argument(test: TruthTest, call: Span | None) -> bool:
    """Whether the tested expression is an argument of that call in the same code, or an item of one."""
    if test.span == call or not lies_within(test.span, call):
        return False
    around = [step for step in steps_within(test.code, call) if step.span != test.span]
    names = {step.name for step in around if lies_within(test.span, step.span)}
    return not names or (not names.isdisjoint(LISTING) and not any(map(is_operation, names)))


def is_operation(name: str) -> bool:
    return any(word in name for word in ("CALL", "COMPARE", "BINARY", "CONTAINS"))


@functools.lru_cache(maxsize=1024)
def makes_its_own_truth(code: CodeType, call: Span | None) -> bool:
    """Whether the arguments hold a comparison or a constant, from which a plain truth value may have come."""
    return any(step.name == "COMPARE_OP" or isinstance(step.argument, bool) for step in steps_within(code, call))
