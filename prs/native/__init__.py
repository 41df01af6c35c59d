"""The language that kernels are written in; docs/kernels.md describes it.

All numba and LLVM work stays inside this package, and only `compiler/` imports numba.
"""

# ruff: noqa: F401
from prs.native.intrinsics import bit_length, copy_items, prefetch, product_overflows, reinterpret, wrapping_product
from prs.native.kernels import entry, inline, kernel, rare
from prs.native.library import CHECKED, BuildError
from prs.native.memory import ShortVector, Span, Struct, Vector, int32s, int64s
from prs.native.shapes import Byte, Bytes, Float32, Int8, Int16, Int32, Ref
