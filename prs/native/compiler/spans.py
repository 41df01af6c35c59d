"""What spans and vectors share: length, indexing, slicing and iteration."""

import operator
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl, lower_cast
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from prs.native.allocation import PairsHeader, ShortHeader, VectorHeader
from prs.native.compiler.failures import require
from prs.native.compiler.pairs import load_pair, store_pair
from prs.native.compiler.values import (
    ADDRESS,
    I64,
    CursorType,
    ItemsType,
    SpanType,
    VectorType,
    load_value,
    offset_by,
    read,
    span_type,
    store_value,
    value_type,
)
from prs.native.shapes import Record, shape_of

PAIRS_HEADER = shape_of(PairsHeader)


class Items:
    """A span or a vector, while code that uses it is being written."""

    def __init__(self, builder: Any, kind: ItemsType, value: Any) -> None:
        self.builder = builder
        self.value = value
        self.growable = kind.shape.growable
        self.item = kind.shape.item
        self.has_width, self.is_short = kind.shape.has_width, kind.shape.is_short
        self.header = shape_of(ShortHeader if self.is_short else VectorHeader)

    def _field(self, name: str) -> tuple[Any, Any, str]:
        """Of a vector's header: where it is, how it is stored, and its owner."""
        assert isinstance(self.header, Record)
        offset, shape = self.header.fields[name]
        return offset_by(self.builder, self.value, offset), shape, f"{self.header}.{name}"

    def _load_field(self, name: str) -> Any:
        address, shape, owner = self._field(name)
        return load_value(self.builder, shape, address, owner)

    def address(self) -> Any:
        if self.growable:
            return read(self.builder, self.value, ADDRESS, f"{self.header}.address")
        return self.builder.extract_value(self.value, 0)

    def size(self) -> Any:
        return self._load_field("size") if self.growable else self.builder.extract_value(self.value, 1)

    def capacity(self) -> Any:
        return self._load_field("capacity")

    def width(self) -> Any:
        if self.growable:
            return read(self.builder, offset_by(self.builder, self.value, 24), I64, f"{PAIRS_HEADER}.width")
        return self.builder.extract_value(self.value, 2)

    def set_size(self, size: Any) -> None:
        address, shape, owner = self._field("size")
        store_value(self.builder, shape, address, size, owner)

    def bytes_in(self, count: Any) -> Any:
        size = self.builder.add(I64(self.item.size), self.width()) if self.has_width else I64(self.item.size)
        return self.builder.mul(count, size, flags=["nsw"])

    def span(self, address: Any, size: Any) -> Any:
        return make_span(self.builder, address, size, *([self.width()] if self.has_width else []))

    def locate(self, index: Any) -> Any:
        require(self.builder, self.builder.icmp_unsigned("<", index, self.size()), f"bad index into {self.item}s")
        return offset_by(self.builder, self.address(), self.bytes_in(index))

    def load(self, index: Any) -> Any:
        if self.has_width:
            return load_pair(self.builder, self.locate(index), self.width())
        return load_value(self.builder, self.item, self.locate(index), self.item.name)

    def store(self, index: Any, value: Any) -> None:
        if self.has_width:
            store_pair(self.builder, self.locate(index), self.width(), value)
        else:
            store_value(self.builder, self.item, self.locate(index), value, self.item.name)


def make_span(builder: Any, *parts: Any) -> Any:
    return cgutils.make_anonymous_struct(builder, parts)


@lower_cast(VectorType, SpanType)
def vector_as_span(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    items = Items(builder, source, value)
    return items.span(items.address(), items.size())


@infer_global(len)
class Length(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        return types.int64(*arguments) if isinstance(arguments[0], ItemsType) else None


@lower_builtin(len, ItemsType)
def length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return Items(builder, signature.args[0], arguments[0]).size()


@infer_global(operator.getitem)
class GetItem(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        items, index = arguments
        if isinstance(items, ItemsType) and isinstance(index, types.Integer):
            return value_type(items.shape.item)(items, types.int64)
        if isinstance(items, ItemsType) and isinstance(index, types.SliceType) and not index.has_step:
            return span_type(items.shape.item)(items, types.slice2_type)
        return None


@lower_builtin(operator.getitem, ItemsType, types.Integer)
def get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return Items(builder, signature.args[0], arguments[0]).load(arguments[1])


@lower_builtin(operator.getitem, ItemsType, types.SliceType)
def get_slice(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    items = Items(builder, signature.args[0], arguments[0])
    bounds = context.make_helper(builder, signature.args[1], arguments[1])
    is_open = builder.icmp_signed("==", bounds.stop, I64((1 << 63) - 1))
    start, stop = bounds.start, builder.select(is_open, items.size(), bounds.stop)
    inside = builder.and_(builder.icmp_unsigned("<=", start, stop), builder.icmp_unsigned("<=", stop, items.size()))
    require(builder, inside, f"bad slice of {items.item}s")
    return items.span(offset_by(builder, items.address(), items.bytes_in(start)), builder.sub(stop, start))


@infer_global(operator.setitem)
class SetItem(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        items, index, _ = arguments
        if isinstance(items, ItemsType) and isinstance(index, types.Integer):
            return types.none(items, types.int64, value_type(items.shape.item))
        return None


@lower_builtin(operator.setitem, ItemsType, types.Integer, types.Any)
def set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    Items(builder, signature.args[0], arguments[0]).store(arguments[1], arguments[2])


@lower_builtin("getiter", ItemsType)
def start_iteration(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return cgutils.make_anonymous_struct(builder, [arguments[0], cgutils.alloca_once_value(builder, I64(0))])


@lower_builtin("iternext", CursorType)
@iternext_impl(RefType.UNTRACKED)
def continue_iteration(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    """As with a Python list, a loop over a vector also visits what is pushed meanwhile."""
    items = Items(builder, signature.args[0].items, builder.extract_value(arguments[0], 0))
    counter = builder.extract_value(arguments[0], 1)
    index = builder.load(counter)
    more = builder.icmp_signed("<", index, items.size())
    result.set_valid(more)
    with builder.if_then(more):
        result.yield_(items.load(index))
        builder.store(builder.add(index, I64(1), flags=["nsw"]), counter)
