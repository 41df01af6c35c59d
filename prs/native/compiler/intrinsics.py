"""The code behind `prs.native.intrinsics`."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from prs.native import intrinsics
from prs.native.compiler import failures
from prs.native.compiler.calls import define
from prs.native.compiler.spans import Items, make_span
from prs.native.compiler.values import ADDRESS, I8, I32, I64, span_type
from prs.native.kernels import OUT_OF_MEMORY
from prs.native.shapes import FLOAT, INT, Shape

WORD, NONE = types.int64, types.none


def intrinsic(choose_signature: Callable[..., Any]) -> Callable[[Callable[..., Any]], None]:
    def register(write_code: Callable[..., Any]) -> None:
        def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            result = write_code(builder, signature, *arguments)
            return context.get_dummy_value() if result is None else result

        define(getattr(intrinsics, write_code.__name__), choose_signature, lower)

    return register


def _shape_named_by(kind: Any) -> Shape:
    if isinstance(kind, types.Function):
        return {int: INT, float: FLOAT}[kind.typing_key]
    shape: Shape = kind.instance_type.shape
    return shape


def _call_c(builder: Any, name: str, returned: Any, *arguments: Any) -> Any:
    function_type = ir.FunctionType(returned, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, function_type, name), arguments)


@intrinsic(lambda items, kind: span_type(_shape_named_by(kind))(items, kind))
def reinterpret(builder: Any, signature: Any, value: Any, kind: Any) -> Any:
    items = Items(builder, signature.args[0], value)
    count = builder.udiv(items.bytes_in(items.size()), I64(signature.return_type.shape.item.size))
    return make_span(builder, items.address(), count)


@intrinsic(lambda target, source: NONE(span_type(target.shape.item), span_type(target.shape.item)))
def copy_items(builder: Any, signature: Any, *spans: Any) -> None:
    target, source = (Items(builder, signature.args[0], span) for span in spans)
    failures.require(builder, builder.icmp_signed("<=", source.size(), target.size()), "copy past the end")
    if source.has_width:
        failures.require(builder, builder.icmp_signed("==", source.width(), target.width()), "copy across widths")
    cgutils.raw_memmove(builder, target.address(), source.address(), source.bytes_in(source.size()), 1)


@intrinsic(lambda items, index: NONE(items, WORD))
def prefetch(builder: Any, signature: Any, value: Any, index: Any) -> None:
    items = Items(builder, signature.args[0], value)
    address = builder.gep(items.address(), [items.bytes_in(index)])
    for_reading, keep_close, as_data = I32(0), I32(3), I32(1)
    _call_c(builder, "llvm.prefetch.p0", ir.VoidType(), address, for_reading, keep_close, as_data)


@intrinsic(lambda *_: types.boolean(WORD, WORD))
def product_overflows(builder: Any, signature: Any, left: Any, right: Any) -> Any:
    return builder.extract_value(builder.smul_with_overflow(left, right), 1)


@intrinsic(lambda *_: WORD(WORD, WORD))
def wrapping_product(builder: Any, signature: Any, left: Any, right: Any) -> Any:
    return builder.mul(left, right)


@intrinsic(lambda *_: WORD(WORD))
def bit_length(builder: Any, signature: Any, number: Any) -> Any:
    return builder.sub(I64(64), builder.ctlz(number, cgutils.false_bit))


@intrinsic(lambda condition, line: NONE(types.boolean, line))
def require(builder: Any, signature: Any, condition: Any, line: Any) -> None:
    failures.require(builder, condition, f"failed: {signature.args[1].literal_value}")


@intrinsic(lambda address, kind: kind.instance_type(WORD, kind))
def at_address(builder: Any, signature: Any, address: Any, kind: Any) -> Any:
    return builder.inttoptr(address, ADDRESS)


@intrinsic(lambda: NONE())
def out_of_memory(builder: Any, signature: Any) -> None:
    failures.fail_if(builder, cgutils.true_bit, OUT_OF_MEMORY)


@intrinsic(lambda *_: WORD(WORD, WORD))
def realloc(builder: Any, signature: Any, address: Any, size: Any) -> Any:
    return builder.ptrtoint(_call_c(builder, "realloc", ADDRESS, builder.inttoptr(address, ADDRESS), size), I64)


@intrinsic(lambda *_: NONE(WORD))
def free(builder: Any, signature: Any, address: Any) -> None:
    _call_c(builder, "free", ir.VoidType(), builder.inttoptr(address, ADDRESS))


@intrinsic(lambda *_: NONE(WORD, WORD, WORD))
def fill_bytes(builder: Any, signature: Any, address: Any, byte: Any, count: Any) -> None:
    cgutils.memset(builder, builder.inttoptr(address, ADDRESS), count, builder.trunc(byte, I8))


@intrinsic(lambda *_: NONE(WORD, WORD, WORD))
def move_bytes(builder: Any, signature: Any, target: Any, source: Any, count: Any) -> None:
    cgutils.raw_memmove(builder, builder.inttoptr(target, ADDRESS), builder.inttoptr(source, ADDRESS), count, 1)
