"""A seeded random stream (Marsaglia's xorshift), so that runs repeat."""

from prs.native.intrinsics import wrapping_product
from prs.native.kernels import entry, inline
from prs.native.memory import Struct

GOLDEN_RATIO = -0x61C8864680B583EB
LOW_57_BITS = (1 << 57) - 1


class Random(Struct):
    state: int


@inline
def scramble(number: int) -> int:
    """Spread a small number over 64 bits."""
    mixed = wrapping_product(number + 1, GOLDEN_RATIO)
    return wrapping_product(mixed ^ (mixed >> 29), GOLDEN_RATIO)


@entry
def seed_random(random: Random, seed: int) -> None:
    random.state = scramble(seed) | 1


@inline
def random_below(random: Random, limit: int) -> int:
    """A number from 0 to `limit` - 1, for a limit below 2^31."""
    state = random.state
    state ^= state << 13
    state ^= (state >> 7) & LOW_57_BITS
    state ^= state << 17
    random.state = state
    return (((state >> 16) & 0xFFFFFFFF) * limit) >> 32
