"""How annotated types lie in memory. Python's views and the compiler both read these shapes."""

import ctypes
from functools import cache
from typing import Annotated, Any, TypeVar, get_args, get_origin

T = TypeVar("T")
Extent = ctypes.c_int64 * 2  # how a span or a vector begins: the address of its items, and their number


class Shape:
    """A kind of value. Shapes are interned, so equal shapes are identical."""

    def __init__(self, name: str, size: int, alignment: int) -> None:
        self.name = name
        self.size = size
        self.alignment = alignment

    def __repr__(self) -> str:
        return self.name


class Scalar(Shape):
    """A number. Whatever its width in memory, an integer is 64 bits wide once loaded."""

    def __init__(self, name: str, ctype: Any, python_type: type) -> None:
        super().__init__(name, ctypes.sizeof(ctype), ctypes.sizeof(ctype))
        self.ctype = ctype
        self.python_type = python_type
        self.typecode: Any = {"l": "q"}.get(ctype._type_, ctype._type_)


class Record(Shape):
    """The fields of a struct, in declaration order, each naturally aligned."""

    def __init__(self, struct: type) -> None:
        self.struct = struct
        self.fields: dict[str, tuple[int, Shape]] = {}
        size, alignment = 0, 1
        for name, annotation in struct.__annotations__.items():
            shape = shape_of(annotation)
            size += -size % shape.alignment
            self.fields[name] = size, shape
            size += shape.size
            alignment = max(alignment, shape.alignment)
        super().__init__(f"{struct.__module__}.{struct.__name__}", size + -size % alignment, alignment)


class Pair(Shape):
    """A named tuple of a positive number and an Int32, as an item. Its size is that of the Int32, which comes first.

    The number, less 1, follows in as many bytes as the vector's width says. So a vector of ones stores no numbers.
    """

    def __init__(self, kind: Any) -> None:
        super().__init__(f"{kind.__module__}.{kind.__name__}{kind._fields}", 4, 1)
        self.kind = kind


class Pointer(Shape):
    """A field that refers to a struct kept elsewhere."""

    def __init__(self, target: Shape) -> None:
        super().__init__(f"Ref[{target}]", 8, 8)
        self.target = target


class Items(Shape):
    """A vector (address, size, capacity), which owns its items, or a span (address, size), which does not.

    For pairs, either ends with the width. A short vector has its size and its capacity in 32 bits each.
    """

    def __init__(self, item: Shape, growable: bool, is_short: bool) -> None:
        self.has_width = isinstance(item, Pair)
        self.is_short = is_short
        name = "ShortVector" if is_short else "Vector" if growable else "Span"
        super().__init__(f"{name}[{item}]", 8 * (2 + growable - is_short + self.has_width), 8)
        self.item = item
        self.growable = growable


INT = Scalar("int", ctypes.c_int64, int)
FLOAT = Scalar("float", ctypes.c_double, float)
BOOL = Scalar("bool", ctypes.c_bool, bool)
BYTE = Scalar("Byte", ctypes.c_uint8, int)
_PLAIN: dict[object, Shape] = {int: INT, float: FLOAT, bool: BOOL}

Byte = Annotated[int, BYTE]
Int8 = Annotated[int, Scalar("Int8", ctypes.c_int8, int)]
Int16 = Annotated[int, Scalar("Int16", ctypes.c_int16, int)]
Int32 = Annotated[int, Scalar("Int32", ctypes.c_int32, int)]
Float32 = Annotated[float, Scalar("Float32", ctypes.c_float, float)]
Ref = Annotated[T, Pointer]


@cache
def items_of(item: Shape, growable: bool, is_short: bool) -> Items:
    return Items(item, growable, is_short)


Bytes = Annotated[bytes | bytearray, items_of(BYTE, False, False)]  # a `Span[Byte]` that Python passes


def shape_of(annotation: Any) -> Shape:
    return _interned_shape(annotation)


@cache
def _interned_shape(annotation: Any) -> Shape:
    if annotation in _PLAIN:
        return _PLAIN[annotation]
    origin = get_origin(annotation)
    if origin is None:
        return Pair(annotation) if issubclass(annotation, tuple) else Record(annotation)
    if origin is Annotated:
        target, mark = get_args(annotation)
        return mark if isinstance(mark, Shape) else Pointer(shape_of(target))
    return items_of(shape_of(get_args(annotation)[0]), origin.growable, origin.is_short)


@cache
def vectors_within(shape: Shape) -> list[tuple[int, Items]]:
    """The vectors that lie inside a value of this shape, with their offsets."""
    if isinstance(shape, Items) and shape.growable:
        return [(0, shape)]
    if isinstance(shape, Record):
        return [
            (offset + inner, vector)
            for offset, field in shape.fields.values()
            for inner, vector in vectors_within(field)
        ]
    return []
