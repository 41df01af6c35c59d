"""Loading and storing the items that `shapes.Pair` describes. Neither branches on the width to load."""

from typing import Any

from numba.core import cgutils

from prs.native.compiler.failures import require
from prs.native.compiler.values import I32, I64, offset_by, read, write

OWNER = "pairs"  # of both parts, since the word that holds a number reaches into the next items


def _mask(builder: Any, width: Any) -> Any:
    half = builder.mul(width, I64(4))  # one shift by 64 would be undefined
    return builder.sub(builder.shl(builder.shl(I64(1), half), half), I64(1))


def load_pair(builder: Any, address: Any, width: Any) -> Any:
    word = read(builder, offset_by(builder, address, 4), I64, OWNER)
    number = builder.add(builder.and_(word, _mask(builder, width)), I64(1))
    return cgutils.pack_array(builder, [number, builder.sext(read(builder, address, I32, OWNER), I64)])


def store_pair(builder: Any, address: Any, width: Any, pair: Any) -> None:
    number, index = cgutils.unpack_tuple(builder, pair, 2)
    stored, mask, narrow = builder.sub(number, I64(1)), _mask(builder, width), builder.trunc(index, I32)
    require(builder, builder.icmp_unsigned("<=", stored, mask), "too large for the width of its vector")
    require(builder, builder.icmp_signed("==", index, builder.sext(narrow, I64)), "too large for Int32")
    write(builder, address, narrow, OWNER)
    with builder.if_then(builder.icmp_signed("!=", width, I64(0))):
        place = offset_by(builder, address, 4)
        others = builder.and_(read(builder, place, I64, OWNER), builder.not_(mask))
        write(builder, place, builder.or_(others, stored), OWNER)
