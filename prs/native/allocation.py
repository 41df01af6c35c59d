"""Growing and freeing vectors, whatever they hold."""

from prs.native.intrinsics import (
    at_address,
    bit_length,
    fill_bytes,
    free,
    move_bytes,
    out_of_memory,
    realloc,
)
from prs.native.kernels import entry, kernel, rare
from prs.native.library import CHECKED
from prs.native.memory import Struct
from prs.native.shapes import Int32

LARGEST_ALLOCATION = 1 << 46
LONGEST_SHORT_VECTOR = (1 << 31) - 1
POISON = 0x7B
SMALLEST_CHUNK = 24  # bytes that malloc gives in any case
PAIR_SIZE = 4  # without the number


class VectorHeader(Struct):
    address: int
    size: int
    capacity: int


class PairsHeader(Struct):
    vector: VectorHeader
    width: int


class ShortHeader(Struct):
    address: int
    size: Int32
    capacity: Int32


@kernel
def next_capacity(capacity: int, item_size: int) -> int:
    return max(1, SMALLEST_CHUNK // item_size) if capacity == 0 else capacity + capacity // 2 + 3


@kernel
def move_items(address: int, item_size: int, size: int, capacity: int) -> int:
    """Returns their new address."""
    if capacity > LARGEST_ALLOCATION // item_size:
        out_of_memory()
    address = realloc(address, capacity * item_size)
    if address == 0:
        out_of_memory()
    if CHECKED:
        fill_bytes(address + size * item_size, POISON, (capacity - size) * item_size)
    return address


@rare
def reserve(header: VectorHeader, item_size: int, wanted: int) -> None:
    capacity = max(wanted, next_capacity(header.capacity, item_size))
    header.address, header.capacity = move_items(header.address, item_size, header.size, capacity), capacity


@rare
def reserve_short(header: ShortHeader, item_size: int, wanted: int) -> None:
    if wanted > LONGEST_SHORT_VECTOR:
        out_of_memory()
    capacity = min(next_capacity(header.capacity, item_size), LONGEST_SHORT_VECTOR)
    header.address, header.capacity = move_items(header.address, item_size, header.size, capacity), capacity


@entry
def resize_vector(address: int, item_size: int, size: int) -> None:
    assert size >= 0
    header = at_address(address, VectorHeader)
    if size > header.capacity:
        reserve(header, item_size, size)
    if size > header.size:
        fill_bytes(header.address + header.size * item_size, 0, (size - header.size) * item_size)
    header.size = size


@kernel
def resize_pairs(address: int, size: int) -> None:
    """A number is read as a whole word, so there is room for that past the last one."""
    header = at_address(address, PairsHeader)
    resize_vector(address, PAIR_SIZE + header.width, size + 2)
    header.vector.size = size


@rare
def widen_pairs(address: int, number: int) -> None:
    header, width = at_address(address, PairsHeader), (bit_length(number - 1) + 7) // 8
    vector, old, new = header.vector, PAIR_SIZE + header.width, PAIR_SIZE + width
    if new <= old:
        return
    start = move_items(vector.address, new, vector.size, vector.size + 2)
    vector.address, vector.capacity, header.width = start, vector.size + 2, width
    for index in range(vector.size - 1, -1, -1):
        move_bytes(start + index * new, start + index * old, old)
        fill_bytes(start + index * new + old, 0, new - old)


@entry
def release_vectors(first: int, count: int, stride: int) -> None:
    for index in range(count):
        header = at_address(first + index * stride, VectorHeader)
        free(header.address)
        header.address = header.size = header.capacity = 0


@entry
def release_short_vectors(first: int, count: int, stride: int) -> None:
    for index in range(count):
        header = at_address(first + index * stride, ShortHeader)
        free(header.address)
        header.address = header.size = header.capacity = 0
