"""The numba types of structs, vectors and spans, and the loads and stores that reach their memory."""

from typing import Any, get_args, get_origin

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.datamodel import models
from numba.core.typeconv import Conversion
from numba.extending import register_model

from prs.native.compiler.failures import require
from prs.native.shapes import BOOL, BYTE, FLOAT, Items, Pair, Pointer, Record, Scalar, Shape, items_of, shape_of

I8, I32, I64 = ir.IntType(8), ir.IntType(32), ir.IntType(64)
ADDRESS = I8.as_pointer()


class StructType(types.Type):
    """A pointer to a struct."""

    def __init__(self, shape: Record) -> None:
        self.shape = shape
        super().__init__(shape.name)


class ItemsType(types.IterableType):
    def __init__(self, shape: Items) -> None:
        self.shape = shape
        super().__init__(shape.name)

    @property
    def iterator_type(self) -> "CursorType":
        return CursorType(self)


class SpanType(ItemsType):
    """An address and a size, held by value."""


class VectorType(ItemsType):
    """A pointer to a vector's header. It converts to a span."""

    def can_convert_to(self, context: Any, other: Any) -> Any:
        return Conversion.safe if other == span_type(self.shape.item) else None


class CursorType(types.SimpleIteratorType):
    def __init__(self, items: ItemsType) -> None:
        self.items = items
        super().__init__(f"Cursor[{items}]", value_type(items.shape.item))


@register_model(StructType)
@register_model(VectorType)
class PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, ADDRESS)


@register_model(SpanType)
class SpanModel(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        width = [("width", types.int64)] if kind.shape.has_width else []
        super().__init__(manager, kind, [("address", types.voidptr), ("size", types.int64), *width])


@register_model(CursorType)
class CursorModel(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, [("items", kind.items), ("index", types.EphemeralPointer(types.int64))])


def span_type(item: Shape) -> SpanType:
    return SpanType(items_of(item, False, False))


def value_type(shape: Shape) -> Any:
    """The type that a value of this shape has once loaded."""
    if isinstance(shape, Scalar):
        return {int: types.int64, float: types.float64, bool: types.boolean}[shape.python_type]
    if isinstance(shape, Pointer):
        return value_type(shape.target)
    if isinstance(shape, Record):
        return StructType(shape)
    if isinstance(shape, Pair):
        return types.NamedUniTuple(types.int64, 2, shape.kind)
    assert isinstance(shape, Items)
    return VectorType(shape) if shape.growable else SpanType(shape)


def annotated_type(annotation: Any) -> Any:
    if annotation is None:
        return types.none
    if get_origin(annotation) is tuple:
        return types.Tuple([annotated_type(part) for part in get_args(annotation)])
    return value_type(shape_of(annotation))


def offset_by(builder: Any, address: Any, offset: Any) -> Any:
    return builder.gep(address, [I64(offset) if isinstance(offset, int) else offset], inbounds=True)


def read(builder: Any, address: Any, stored: Any, owner: str) -> Any:
    return _tagged(builder, builder.load(builder.bitcast(address, stored.as_pointer()), align=1), owner)


def write(builder: Any, address: Any, value: Any, owner: str) -> None:
    _tagged(builder, builder.store(value, builder.bitcast(address, value.type.as_pointer()), align=1), owner)


def _tagged(builder: Any, access: Any, owner: str) -> Any:
    """Tell LLVM that accesses with different owners (a field, or a kind of item) never overlap."""
    module = builder.module
    kind = module.add_metadata([owner, module.add_metadata(["prs"]), I64(0)])
    access.set_metadata("tbaa", module.add_metadata([kind, kind, I64(0)]))
    return access


def load_value(builder: Any, shape: Shape, address: Any, owner: str) -> Any:
    if isinstance(shape, Pointer):
        return read(builder, address, ADDRESS, owner)
    if not isinstance(shape, Scalar):
        return address
    if shape is FLOAT:
        return read(builder, address, ir.DoubleType(), owner)
    if shape.python_type is float:
        return builder.fpext(read(builder, address, ir.FloatType(), owner), ir.DoubleType())
    stored = read(builder, address, ir.IntType(8 * shape.size), owner)
    if shape is BOOL:
        return cgutils.is_not_null(builder, stored)
    return _widen(builder, shape, stored)


def store_value(builder: Any, shape: Shape, address: Any, value: Any, owner: str) -> None:
    if isinstance(shape, Record):
        for name, (offset, field) in shape.fields.items():
            part = load_value(builder, field, offset_by(builder, value, offset), f"{shape}.{name}")
            store_value(builder, field, offset_by(builder, address, offset), part, f"{shape}.{name}")
        return
    if isinstance(shape, Items):
        raise TypeError(f"a {shape} cannot be assigned as a whole")
    if shape is BOOL:
        value = builder.zext(value, I8)
    elif shape.size < 8 and isinstance(value.type, ir.DoubleType):
        value = builder.fptrunc(value, ir.FloatType())
    elif shape.size < 8:
        wide, value = value, builder.trunc(value, ir.IntType(8 * shape.size))
        require(builder, builder.icmp_signed("==", wide, _widen(builder, shape, value)), f"too large for {shape}")
    write(builder, address, value, owner)


def _widen(builder: Any, shape: Shape, value: Any) -> Any:
    return builder.zext(value, I64) if shape is BYTE else builder.sext(value, I64)
