"""The language that kernels are written in; docs/kernels.md describes it.

All numba and LLVM work stays inside this package, and only `compiler/` imports numba.
"""

from prs.native.intrinsics import (
    bit_length,
    copy_items,
    prefetch,
    product_overflows,
    reinterpret,
    wrapping_product,
)
from prs.native.kernels import entry, inline, kernel, rare
from prs.native.library import CHECKED, BuildError
from prs.native.memory import ShortVector, Span, Struct, Vector, int32s, int64s
from prs.native.shapes import Byte, Bytes, Float32, Int8, Int16, Int32, Ref

__all__ = [
    "CHECKED",
    "BuildError",
    "Byte",
    "Bytes",
    "Float32",
    "Int8",
    "Int16",
    "Int32",
    "Ref",
    "ShortVector",
    "Span",
    "Struct",
    "Vector",
    "bit_length",
    "copy_items",
    "entry",
    "inline",
    "int32s",
    "int64s",
    "kernel",
    "prefetch",
    "product_overflows",
    "rare",
    "reinterpret",
    "wrapping_product",
]
