"""Objecting when a model is given what `and`, `or`, `not` or a chain left of a comparison between variables.

A truth test alone is never a mistake, so it is only noted. The objection comes when its outcome arrives as a condition:
an error if no reading of the code gives that condition, and a warning if "the same variable" may have been meant.
"""

import sys
import threading
import warnings
from types import FrameType

from prs.model.truth_tests import TruthTest, Use, current_step, is_argument, makes_its_own_truth, truth_test_at

DROPPED = (
    "`and`, `or` or a chain like `a == b == c` has dropped a part of this condition",
    "List the comparisons, as in [a == b, b == c], or use prs.clause() for `or`",
)
MESSAGES = {
    Use.FIRST_OPERAND: DROPPED,
    Use.LAST_OPERAND: DROPPED,
    Use.NEGATION: ("`not` has made a plain truth value of this condition", "Negate it with `~`"),
    Use.CONTAINERS: ("comparing lists gives no constraint for each pair", "Compare them item by item, or as arrays"),
    Use.MEMBERSHIP: ("`in` gives a plain truth value", "Use prs.clause([a == b, a == c])"),
    Use.CALL: ("a function like `all` or `any` gives a plain truth value", "Use a list, or prs.clause() for `any`"),
}


class Recent(threading.local):
    def __init__(self) -> None:
        self.tests: dict[tuple[int, int, bool], TruthTest] = {}  # since the last `add`, by code, offset and answer


recent = Recent()


def is_ours(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).startswith("prs.")


def users_frame() -> tuple[FrameType, int]:
    """The innermost one outside PRS, and its stack level as seen from the caller."""
    frame, level = sys._getframe(1), 1
    while is_ours(frame) and frame.f_back:
        frame, level = frame.f_back, level + 1
    return frame, level


def note_test(frame: FrameType | None, truth: bool) -> TruthTest | None:
    """Returns the test if the comparison lives on as the value of an expression that it cut short."""
    if frame is None:
        return None
    key = (id(frame.f_code), frame.f_lasti, truth)
    if key in recent.tests or is_ours(frame) or not (test := truth_test_at(frame.f_code, frame.f_lasti, truth)):
        return None
    if test.use is Use.FIRST_OPERAND:
        return test
    recent.tests[key] = test
    return None


def maker_of_new() -> TruthTest | None:
    """The test, if any, whose expression will have the constraint that is now being made as its value."""
    tests = [test for test in recent.tests.values() if test.maker]
    if not tests:
        return None
    frame, _ = users_frame()
    span = current_step(frame).span
    return next((test for test in tests if test.code == frame.f_code and test.maker and test.maker.span == span), None)


def check_given(plain: bool | None, is_required: bool) -> None:
    """For a condition that bears no mark itself. `plain` is its value, if it is a plain truth value."""
    frame, _ = users_frame()
    call = current_step(frame).span
    for test in recent.tests.values():
        is_direct = test.code == frame.f_code and is_argument(test, call)
        if test.use is Use.LAST_OPERAND:
            is_slip = is_direct
        elif plain is None or test.maker or test.result not in (plain, None):
            is_slip = False
        elif test.use in (Use.NEGATION, Use.CONTAINERS):
            is_slip = is_direct or not makes_its_own_truth(frame.f_code, call)
        else:
            is_slip = is_direct and (is_required or test.use is Use.CALL)
        if is_slip:
            report(test)
            return


def report(test: TruthTest) -> None:
    fault, remedy = MESSAGES[test.use]
    cause = f"on line {test.span[0][0]} Python took `==` or `!=` to ask whether two things are the same one"
    message = f"{fault}, because {cause}. {remedy}"
    if test.is_temporary:
        raise TypeError(message)
    warnings.warn(message, stacklevel=users_frame()[1])
