"""Operations that only kernels can call. `compiler/intrinsics.py` supplies their code."""

from typing import NoReturn, TypeVar

from prs.native.memory import Span

T = TypeVar("T")


def _kernels_only() -> NoReturn:
    raise TypeError("an intrinsic can only be called from a kernel")


def reinterpret(items: Span[int], kind: type[T]) -> Span[T]:
    """The same memory as items of another kind: a struct, `int` or `float`."""
    _kernels_only()


def copy_items(target: Span[T], source: Span[T]) -> None:
    """Copy `source` to the start of `target`. They may overlap."""
    _kernels_only()


def prefetch(items: Span[T], index: int) -> None:
    """Start loading an item into the cache. The index may be out of range."""
    _kernels_only()


def product_overflows(left: int, right: int) -> bool:
    _kernels_only()


def wrapping_product(left: int, right: int) -> int:
    """The low 64 bits of the product, for hashing."""
    _kernels_only()


def bit_length(number: int) -> int:
    """As `int.bit_length`, for a number that is not negative."""
    _kernels_only()


def require(condition: object, message: str) -> None:
    """What `assert` becomes in the checked build."""
    _kernels_only()


def at_address(address: int, kind: type[T]) -> T:
    _kernels_only()


def out_of_memory() -> None:
    """Leave every running kernel and raise MemoryError in the Python caller."""
    _kernels_only()


def realloc(address: int, size: int) -> int:
    _kernels_only()


def free(address: int) -> None:
    _kernels_only()


def fill_bytes(address: int, byte: int, count: int) -> None:
    _kernels_only()


def move_bytes(target: int, source: int, count: int) -> None:
    _kernels_only()
