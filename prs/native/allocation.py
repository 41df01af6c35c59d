"""Growing and freeing vectors, whatever they hold."""

from prs.native.intrinsics import (
    advise_huge_pages,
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

LARGEST_ALLOCATION = 1 << 46
POISON = 0x7B
PAGE, HUGE_PAGE = 1 << 12, 1 << 21
SMALLEST_CHUNK, CHUNK_HEADER = 24, 32  # bytes that malloc gives in any case, and at most those that it keeps for itself
PAIR_SIZE = 4  # without the number


class VectorHeader(Struct):
    address: int
    size: int
    capacity: int


class PairsHeader(Struct):
    vector: VectorHeader
    width: int


@kernel
def reallocate(address: int, size: int) -> int:
    """Huge pages spare a large vector most of its page faults, and random access to it most misses of the TLB."""
    if size < 2 * HUGE_PAGE:
        return realloc(address, size)
    size += -(size + CHUNK_HEADER) % HUGE_PAGE  # a mapping of whole huge pages is aligned to them, wherever it moves
    address = realloc(address, size)
    if address != 0:
        advise_huge_pages(address - address % PAGE, size + address % PAGE)
    return address


@rare
def reserve(header: VectorHeader, item_size: int, wanted: int) -> None:
    if wanted > LARGEST_ALLOCATION // item_size:
        out_of_memory()
    capacity = max(wanted, header.capacity + header.capacity // 2 + max(1, SMALLEST_CHUNK // item_size))
    address = reallocate(header.address, capacity * item_size)
    if address == 0:
        out_of_memory()
    if CHECKED:
        fill_bytes(address + header.size * item_size, POISON, (capacity - header.size) * item_size)
    header.address = address
    header.capacity = capacity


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
    start = reallocate(vector.address, (vector.size + 2) * new)
    if start == 0:
        out_of_memory()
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
