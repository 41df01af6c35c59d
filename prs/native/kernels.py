"""The decorators that mark kernels, and calls from Python into compiled code."""

import ctypes
from array import array
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar, cast

from prs.native import library
from prs.native.shapes import Extent, Items, Scalar, Shape, shape_of

F = TypeVar("F", bound=Callable[..., Any])

# What a kernel returns in place of 0 when it fails. Numba uses 1 and small negative numbers itself.
OUT_OF_MEMORY = 100
CHECK_FAILED = 101


class Kernel:
    """A function to compile. Python can call it only if it is exported."""

    def __init__(self, function: Callable[..., Any], attributes: tuple[str, ...] = (), exported: bool = False) -> None:
        self.function = function
        self.attributes = attributes
        self.exported = exported
        self.symbol = f"{function.__module__}.{function.__name__}"
        self.__doc__ = function.__doc__
        self._call: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any) -> Any:
        if self._call is None:
            if not self.exported:
                raise TypeError(f"{self.symbol} is not an entry, so only kernels can call it")
            self._call = bind(self.symbol, self.function.__annotations__, library.find_symbol(self.symbol))
        return self._call(*arguments)


def kernel(function: F) -> F:
    """Compile this function. Its annotations are its one signature."""
    return cast(F, Kernel(function))


def inline(function: F) -> F:
    """A kernel on a hot path, always merged into its callers."""
    return cast(F, Kernel(function, ("alwaysinline",)))


def rare(function: F) -> F:
    """A kernel that seldom runs, kept out of its callers' way."""
    return cast(F, Kernel(function, ("noinline", "cold")))


def entry(function: F) -> F:
    """A kernel that Python can call too. The call releases the GIL."""
    return cast(F, Kernel(function, exported=True))


def bind(symbol: str, annotations: dict[str, Any], address: int) -> Callable[..., Any]:
    """Wrap numba's convention: `status = function(&result, &failure, arguments...)`."""
    returned = annotations["return"]
    shapes = [shape_of(annotation) for name, annotation in annotations.items() if name != "return"]
    c_types = [c_type for shape in shapes for c_type in _c_types(shape)]
    function = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, *c_types)(address)
    result_type: Any = {float: ctypes.c_double, bool: ctypes.c_bool}.get(returned, ctypes.c_int64)
    converters = [_converter(shape) for shape in shapes]
    byref, c_char_p = ctypes.byref, ctypes.c_char_p

    def call(*arguments: Any) -> Any:
        if len(arguments) != len(converters):
            raise TypeError(f"{symbol} takes {len(converters)} arguments")
        result, failure = result_type(), c_char_p()
        values = [byref(result), byref(failure)]
        for place, convert in enumerate(converters):
            if convert is None:
                values.append(arguments[place]._address)
            else:
                values += convert(arguments[place])
        status = function(*values)
        if status > 0:
            raise _failure(symbol, status, failure.value)
        return None if returned is None else result.value

    return call


def _failure(symbol: str, status: int, message: bytes | None) -> Exception:
    if status == OUT_OF_MEMORY:
        return MemoryError()
    if status == CHECK_FAILED:
        return AssertionError((message or b"").decode())
    return RuntimeError(f"{symbol} failed with status {status}")


def _c_types(shape: Shape) -> list[Any]:
    if isinstance(shape, Scalar):
        return [shape.ctype]
    if isinstance(shape, Items) and not shape.growable:
        return [ctypes.c_void_p, ctypes.c_int64]
    return [ctypes.c_void_p]


def _converter(shape: Shape) -> Callable[[Any], Sequence[Any]] | None:
    """What turns an argument into its C values, or None where that is just its address."""
    if isinstance(shape, Scalar):
        return _integer_values if shape.python_type is int else lambda value: (value,)
    if isinstance(shape, Items) and not shape.growable:
        return partial(_span_values, shape)
    return None


def _integer_values(value: int) -> Sequence[int]:
    if not -(1 << 63) <= value < 1 << 63:
        raise OverflowError(f"{value} does not fit in 64 bits")
    return (value,)


def _span_values(shape: Items, value: Any) -> Sequence[Any]:
    """A span is passed as a vector, as bytes, or as a writable buffer such as an array or a bytearray."""
    if type(value) is bytes and shape.item.size == 1:
        return value, len(value)
    if type(value) is array and value.itemsize == shape.item.size:
        return value.buffer_info()
    if isinstance(getattr(value, "_shape", None), Items):
        return Extent.from_address(value._address)[:]
    view = memoryview(value)
    if view.itemsize != shape.item.size:
        raise TypeError(f"expected a {shape}, got items of {view.itemsize} bytes")
    return value if isinstance(value, bytes) else (ctypes.c_char * view.nbytes).from_buffer(view), len(view)
