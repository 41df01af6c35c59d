"""Growing and freeing vectors, whatever they hold."""

from prs.native.intrinsics import at_address, fill_bytes, free, out_of_memory, realloc
from prs.native.kernels import entry, rare
from prs.native.library import CHECKED
from prs.native.memory import Struct

LARGEST_ALLOCATION = 1 << 46
POISON = 0x7B


class VectorHeader(Struct):
    address: int
    size: int
    capacity: int


@rare
def reserve(header: VectorHeader, item_size: int, wanted: int) -> None:
    if wanted > LARGEST_ALLOCATION // item_size:
        out_of_memory()
    capacity = max(wanted, header.capacity + header.capacity // 2 + 3)
    address = realloc(header.address, capacity * item_size)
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


@entry
def release_vectors(first: int, count: int, stride: int) -> None:
    for index in range(count):
        header = at_address(first + index * stride, VectorHeader)
        free(header.address)
        header.address = header.size = header.capacity = 0
