"""Structs, vectors and spans as Python sees them. Kernels get the same operations from `compiler/`."""

import ctypes
from array import array
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar, overload

from prs.native.kernels import bind
from prs.native.library import find_symbol
from prs.native.shapes import Extent, Items, Pair, Pointer, Record, Scalar, Shape, shape_of, vectors_within

T = TypeVar("T")
# Any run of items is a slice of this. An array type for each length is slow to make, and waits for the collector.
Unbounded = ctypes.c_char * (1 << 56)


@cache
def _allocator(name: str) -> Callable[[int, int, int], None]:
    """An entry of `allocation.py`, which is built on this module and so is found in the object file."""
    symbol = f"prs.native.allocation.{name}"
    return bind(symbol, {"first": int, "second": int, "third": int, "return": None}, find_symbol(symbol))


class Block:
    """The zeroed memory of one struct made from Python. Views keep it alive; it frees the vectors inside."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.memory = (ctypes.c_int64 * (shape.size // 8 + 1))()
        self.address = ctypes.addressof(self.memory)
        self.referents: dict[int, object] = {}

    def __del__(self) -> None:
        self.release(self.shape, self.address, 1)

    def release(self, shape: Shape, address: int, count: int) -> None:
        for offset, vector in vectors_within(shape):
            if vectors_within(vector.item):
                for start in range(address + offset, address + count * shape.size, shape.size):
                    items, size = Extent.from_address(start)
                    self.release(vector.item, items, size)
            release = _allocator("release_short_vectors" if vector.is_short else "release_vectors")
            release(address + offset, count, shape.size)


def load(shape: Shape, address: int, block: Block) -> Any:
    if isinstance(shape, Scalar):
        return shape.ctype.from_address(address).value
    if isinstance(shape, Pointer):
        return block.referents[address]
    is_short = isinstance(shape, Items) and shape.is_short
    kind: Any = shape.struct if isinstance(shape, Record) else ShortVector if is_short else Vector
    view = object.__new__(kind)
    view.__dict__.update(_shape=shape, _address=address, _block=block)
    return view


def store(shape: Shape, address: int, block: Block, value: Any) -> None:
    if isinstance(shape, Pointer):
        block.referents[address] = value
        ctypes.c_int64.from_address(address).value = value._address
        return
    if not isinstance(shape, Scalar):
        raise TypeError(f"a {shape} cannot be assigned as a whole")
    if shape.ctype(value).value != value and shape.python_type is int:
        raise OverflowError(f"{value} does not fit in {shape}")
    shape.ctype.from_address(address).value = value


class Struct:
    """Plain data, declared by annotations. `Kind(field=value)` makes one whose other fields are zero."""

    if TYPE_CHECKING:
        _address: int
        _block: Block

    def __init__(self, **values: object) -> None:
        self._block = Block(shape_of(type(self)))
        self._address = self._block.address
        for name, value in values.items():
            setattr(self, name, value)

    def __init_subclass__(cls) -> None:
        record = shape_of(cls)
        assert isinstance(record, Record)
        for name, (offset, shape) in record.fields.items():
            setattr(cls, name, _field(name, offset, shape))


def _field(name: str, offset: int, shape: Shape) -> property:
    def write(struct: Struct, value: Any) -> None:
        store(shape, struct._address + offset, struct._block, value)

    def read_part(struct: Struct) -> Any:
        """A part lies in place, so its view is made once."""
        views = struct.__dict__
        if name not in views:
            views[name] = load(shape, struct._address + offset, struct._block)
        return views[name]

    if isinstance(shape, Scalar):
        at_address = shape.ctype.from_address
        return property(lambda struct: at_address(struct._address + offset).value, write)
    if isinstance(shape, Pointer):
        return property(lambda struct: struct._block.referents[struct._address + offset], write)
    return property(read_part, write)


class Span(Generic[T]):
    """A run of items that something else owns. It is invalid once its vector grows."""

    growable: ClassVar[bool] = False
    is_short: ClassVar[bool] = False
    _shape: Items
    _address: int
    _block: Block

    def __len__(self) -> int:
        return ctypes.c_int64.from_address(self._address + 8).value

    def __iter__(self) -> Iterator[T]:
        if isinstance(self._shape.item, Scalar):
            return iter(self.view().tolist())  # type: ignore[arg-type]
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> "Span[T]": ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return self.view()[index]
        if isinstance(self._shape.item, Pair):
            return self._load_pair(self._shape.item, index)
        return load(self._shape.item, self._locate(index), self._block)

    def __setitem__(self, index: int, value: T) -> None:
        store(self._shape.item, self._locate(index), self._block, value)

    def last(self) -> T:
        return self[len(self) - 1]

    def raw(self) -> memoryview:
        """Python only: the bytes of the items in place, writable, without a copy."""
        start, size = ctypes.c_int64.from_address(self._address).value, len(self)
        raw = Unbounded.from_address(start or self._address)
        raw.owner = self._block  # type: ignore[attr-defined]
        return memoryview(raw).cast("B")[: size * self._shape.item.size]

    def view(self) -> memoryview:
        """Python only: the same as numbers."""
        assert isinstance(self._shape.item, Scalar)
        return self.raw().cast(self._shape.item.typecode)

    def _load_pair(self, shape: Pair, index: int) -> Any:
        width = ctypes.c_int64.from_address(self._address + 24).value
        start = self._locate(index) + index * width
        number = 1 + int.from_bytes(ctypes.string_at(start + shape.size, width), "little")
        return shape.kind(number, ctypes.c_int32.from_address(start).value)

    def _locate(self, index: int) -> int:
        if not 0 <= index < len(self):
            raise IndexError(index)
        return ctypes.c_int64.from_address(self._address).value + index * self._shape.item.size


class Vector(Span[T]):
    """A growable run of items. It lives in a struct or in another vector; all zeros is an empty one."""

    growable = True

    def resize(self, size: int) -> None:
        """New items are zero. Vectors inside dropped items are not freed: `release` those first."""
        _allocator("resize_vector")(self._address, self._shape.item.size, size)

    def push(self, value: T) -> None:
        self.resize(len(self) + 1)
        self[len(self) - 1] = value

    def push_new(self) -> T:
        """Add a struct and return it. The caller sets every field."""
        self.resize(len(self) + 1)
        return self.last()

    def pop(self) -> T:
        value = self.last()
        self.truncate(len(self) - 1)
        return value

    def truncate(self, size: int) -> None:
        self.resize(size)

    def clear(self) -> None:
        self.resize(0)

    def release(self) -> None:
        """Empty the vector and give its memory back."""
        self._block.release(self._shape, self._address, 1)

    def fit(self, number: int) -> None:
        """Kernels only, for pairs: widen the items, if need be, so that they can hold this number."""
        raise TypeError("only a kernel can store pairs")

    def extend(self, values: Iterable[Any]) -> None:
        """Python only: append numbers in bulk."""
        assert isinstance(self._shape.item, Scalar)
        packed = _array_of(self._shape.item.typecode, values)
        start = len(self)
        self.resize(start + len(packed))
        self.view()[start:] = memoryview(packed)


class ShortVector(Vector[T]):
    """One of very many, such as a watch list, in a header of 16 bytes. It has no `resize`, and Python only reads it."""

    is_short = True

    def __len__(self) -> int:
        return ctypes.c_int32.from_address(self._address + 8).value

    def resize(self, size: int) -> None:
        raise TypeError("a short vector grows only by a kernel's push")


def _array_of(typecode: str, numbers: Iterable[int]) -> Any:
    is_block = isinstance(numbers, memoryview) and numbers.format == typecode  # then it is copied in one piece
    return array(typecode, bytes(numbers) if is_block else numbers)


def int32s(numbers: Iterable[int]) -> Any:
    """What Python passes for a `Span[Int32]`."""
    return _array_of("i", numbers)


def int64s(numbers: Iterable[int]) -> Any:
    """What Python passes for a `Span[int]`."""
    return _array_of("q", numbers)
