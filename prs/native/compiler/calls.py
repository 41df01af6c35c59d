"""Calls from one kernel to another. The callee is only declared, so each kernel compiles on its own."""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, Signature, infer_global
from numba.extending import lower_builtin

from prs.native.compiler.values import annotated_type
from prs.native.kernels import Kernel


def signature_of(target: Kernel) -> Signature:
    parameters = {name: annotated_type(annotation) for name, annotation in target.function.__annotations__.items()}
    return parameters.pop("return")(*parameters.values())


def call_kernel(context: Any, builder: Any, target: Kernel, arguments: Any) -> Any:
    signature = signature_of(target)
    convention = context.call_conv
    function_type = convention.get_function_type(signature.return_type, signature.args)
    callee = cgutils.get_or_insert_function(builder.module, function_type, target.symbol)
    status, result = convention.call_function(builder, callee, signature.return_type, signature.args, arguments)
    with builder.if_then(status.is_error, likely=False):
        convention.return_status_propagate(builder, status)
    return result


def define(function: Any, choose_signature: Callable[..., Any], lower: Callable[..., Any]) -> None:
    """Let kernels call `function`. Numba converts the arguments to the chosen signature before `lower` runs."""

    class Template(AbstractTemplate):
        key = staticmethod(function)
        prefer_literal = True

        def generic(self, arguments: Any, keywords: Any) -> Any:
            signature = choose_signature(*arguments)
            fits = len(arguments) == len(signature.args) and all(map(self.converts, arguments, signature.args))
            return signature if fits and not keywords else None

        def converts(self, given: Any, wanted: Any) -> bool:
            truncates = isinstance(given, types.Float) and given != wanted
            return not truncates and self.context.can_convert(given, wanted) is not None

    infer_global(function, types.Function(Template))
    lower_builtin(function, types.VarArg(types.Any))(lower)


def declare_kernel(target: Kernel) -> None:
    signature = signature_of(target)
    define(
        target.function,
        lambda *_: signature,
        lambda context, builder, _, arguments: call_kernel(context, builder, target, arguments),
    )
