"""Numpy arrays of expressions. Only code that makes or is given an array imports this."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy

COMPARISONS = (numpy.equal, numpy.not_equal, numpy.less, numpy.less_equal, numpy.greater, numpy.greater_equal)


def _in_place(operation: str) -> Any:
    """Numpy's own in-place operators refuse an expression, which opts out of its functions."""

    def apply(array: Any, other: Any) -> Any:
        operand = array_of([other], ()) if getattr(other, "__array_ufunc__", True) is None else other
        return getattr(numpy.ndarray, f"__i{operation}__")(array, operand)

    return apply


class Array(numpy.ndarray[Any, Any]):
    """Comparing it gives an array of constraints, where a plain array would ask each for its truth value."""

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **keywords: Any) -> Any:
        if ufunc in COMPARISONS:
            keywords["dtype"] = object
        if "out" in keywords:
            keywords["out"] = tuple(map(_plain, keywords["out"]))
        result = getattr(ufunc, method)(*map(_plain, inputs), **keywords)
        return result.view(Array) if isinstance(result, numpy.ndarray) and result.dtype == object else result

    def __array_function__(self, function: Any, types: Any, arguments: Any, keywords: Any) -> Any:
        """Keeps the class through `numpy.stack` and its like."""
        result = super().__array_function__(function, types, arguments, keywords)
        return result.view(Array) if isinstance(result, numpy.ndarray) and result.dtype == object else result

    __iadd__, __isub__, __imul__ = map(_in_place, ["add", "sub", "mul"])
    __iand__, __ior__, __ixor__ = map(_in_place, ["and", "or", "xor"])


def _plain(value: Any) -> Any:
    return value.view(numpy.ndarray) if isinstance(value, Array) else value


def array_of(items: Sequence[object], shape: tuple[int, ...]) -> Array:
    return numpy.fromiter(items, object, len(items)).reshape(shape).view(Array)


def stacked(arrays: list[Any]) -> Any:
    if len({array.shape for array in arrays}) > 1:
        raise ValueError("the lists or arrays within a list must have one shape")
    return numpy.stack(arrays).view(Array) if arrays else array_of([], (0,))


def spread(values: Any, shape: tuple[int, ...]) -> list[Any]:
    """One for each place of an array of that shape."""
    given = numpy.asarray(values, object)
    try:
        return list(numpy.broadcast_to(given, shape).flat)
    except ValueError:
        raise ValueError(f"values of the shape {given.shape} do not fit an array of the shape {shape}") from None


def mapped(function: Callable[..., object], *arrays: Any) -> Array:
    """Item by item, once the arrays have been broadcast to one shape."""
    alike = numpy.broadcast_arrays(*arrays)
    return array_of(list(map(function, *[array.ravel().tolist() for array in alike])), alike[0].shape)


def numbers_like(array: Any, values: list[Any]) -> Any:
    """As 64-bit integers where all fit, since numpy would turn some larger ones into floats."""
    fits = all(isinstance(value, int) and abs(value) < 1 << 63 for value in values)
    return numpy.array(values, numpy.int64 if fits else object).reshape(array.shape)
