"""Leaving a kernel early, and the overflow checks of the checked build."""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.registry import cpu_target
from numba.extending import lower_builtin

from prs.native.kernels import CHECK_FAILED
from prs.native.library import CHECKED


def fail_if(builder: Any, condition: Any, status: int) -> None:
    """Return `status`, which each calling kernel passes on until it reaches Python."""
    with builder.if_then(condition, likely=False):
        builder.ret(ir.IntType(32)(status))


def require(builder: Any, condition: Any, message: str) -> None:
    if not CHECKED:
        return
    with builder.if_then(builder.not_(condition), likely=False):
        text = cpu_target.target_context.insert_const_string(builder.module, f"{builder.module.name}: {message}")
        failure = builder.function.args[1]
        builder.store(text, builder.bitcast(failure, text.type.as_pointer()))
        builder.ret(ir.IntType(32)(CHECK_FAILED))


def _trap_overflow(instruction: str, *operators: Any) -> None:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        outcome = getattr(builder, instruction)(*arguments)
        require(builder, builder.not_(builder.extract_value(outcome, 1)), "integer overflow")
        return builder.extract_value(outcome, 0)

    for operation in operators:
        lower_builtin(operation, types.int64, types.int64)(lower)


if CHECKED:
    _trap_overflow("sadd_with_overflow", operator.add, operator.iadd)
    _trap_overflow("ssub_with_overflow", operator.sub, operator.isub)
    _trap_overflow("smul_with_overflow", operator.mul, operator.imul)
