"""Pickling whatever holds structs of numbers and flat vectors. Both ends must have the same kernels."""

import ctypes
import io
import pickle
from typing import Any

from prs.native.memory import Struct, Vector
from prs.native.shapes import Extent

Contents = tuple[int, int, bytes]  # of a vector: how many items, their width if they are pairs, and their bytes
SPARE_BYTES = 8  # the number of a pair is read as a whole word


def _capacity_and_width(vector: Vector[Any]) -> Any:
    return Extent.from_address(vector._address + 16)


def _contents_of(vector: Vector[Any]) -> Contents:
    address, count = Extent.from_address(vector._address)
    width = _capacity_and_width(vector)[1] if vector._shape.has_width else 0
    return count, width, ctypes.string_at(address, count * (vector._shape.item.size + width)) if count else b""


def _fill(vector: Vector[Any], count: int, width: int, data: bytes) -> None:
    vector.resize((len(data) + SPARE_BYTES) // vector._shape.item.size + 1)
    vector.raw()[: len(data)] = data
    vector.resize(count)
    if vector._shape.has_width:
        _capacity_and_width(vector)[:] = count, width


def _rebuild(kind: type[Struct], fields: dict[str, Any]) -> Struct:
    struct = kind()
    for name, value in fields.items():
        if isinstance(value, tuple):
            _fill(getattr(struct, name), *value)
        else:
            setattr(struct, name, value)
    return struct


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        if not isinstance(value, Struct):
            return NotImplemented
        fields = {name: getattr(value, name) for name in type(value).__annotations__}
        packed = {name: _contents_of(field) if isinstance(field, Vector) else field for name, field in fields.items()}
        return _rebuild, (type(value), packed)


def dumps(value: object) -> bytes:
    """For `pickle.loads`."""
    _Pickler(file := io.BytesIO(), pickle.HIGHEST_PROTOCOL).dump(value)
    return file.getvalue()
