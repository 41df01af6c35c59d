"""A hash table that numbers byte strings in the order of their first use."""

from prs.formats.scanning import LINE_FEED
from prs.native import Byte, Bytes, Int32, Struct, Vector, entry, inline, kernel, prefetch, rare, wrapping_product

MULTIPLIER = 0x2545F4914F6CDD1D


class Slot(Struct):
    digest: Int32
    number: Int32  # plus 1, so that 0 is a free slot
    start: int


class Interner(Struct):
    text: Vector[Byte]  # the keys, with a line feed after each; no key holds one
    slots: Vector[Slot]
    spare: Vector[Slot]
    count: int


@inline
def digest_of(key: Bytes) -> int:
    digest = 0
    for index in range(len(key)):
        digest = wrapping_product(digest ^ key[index], MULTIPLIER)
        digest ^= digest >> 32
    return digest & 0x7FFFFFFF


@inline
def is_stored_at(interner: Interner, start: int, key: Bytes) -> bool:
    for index in range(len(key)):
        if interner.text[start + index] != key[index]:
            return False
    return interner.text[start + len(key)] == LINE_FEED


@rare
def grow_table(interner: Interner) -> None:
    for index in range(len(interner.slots)):
        if interner.slots[index].number:
            interner.spare.push_new()
            interner.spare[len(interner.spare) - 1] = interner.slots[index]
    size = max(64, 2 * len(interner.slots))
    interner.slots.clear()
    interner.slots.resize(size)
    for index in range(len(interner.spare)):
        place = interner.spare[index].digest & (size - 1)
        while interner.slots[place].number:
            place = (place + 1) & (size - 1)
        interner.slots[place] = interner.spare[index]
    interner.spare.release()


@inline
def prefetch_slot(interner: Interner, digest: int) -> None:
    prefetch(interner.slots, digest & (len(interner.slots) - 1))


@inline
def prefetch_key(interner: Interner, digest: int) -> None:
    """Once its slot has arrived."""
    if interner.count:
        prefetch(interner.text, interner.slots[digest & (len(interner.slots) - 1)].start)


@kernel
def intern(interner: Interner, key: Bytes) -> int:
    return intern_digested(interner, key, digest_of(key))


@inline
def slot_for(interner: Interner, key: Bytes, digest: int) -> Slot:
    """Its own, or else the free one that it would take."""
    mask = len(interner.slots) - 1
    place = digest & mask
    while interner.slots[place].number:
        if interner.slots[place].digest == digest and is_stored_at(interner, interner.slots[place].start, key):
            break
        place = (place + 1) & mask
    return interner.slots[place]


@inline
def intern_digested(interner: Interner, key: Bytes, digest: int) -> int:
    if 2 * interner.count >= len(interner.slots):
        grow_table(interner)
    slot = slot_for(interner, key, digest)
    if not slot.number:
        interner.count += 1
        slot.digest, slot.number, slot.start = digest, interner.count, len(interner.text)
        for index in range(len(key)):
            interner.text.push(key[index])
        interner.text.push(LINE_FEED)
    return slot.number - 1


@kernel
def interned_number(interner: Interner, key: Bytes) -> int:
    """Or -1, where `intern` would make a new one."""
    return slot_for(interner, key, digest_of(key)).number - 1 if interner.count else -1


@entry
def intern_lines(interner: Interner, text: Bytes) -> None:
    start = 0
    for position in range(len(text)):
        if text[position] == LINE_FEED:
            intern(interner, text[start:position])
            start = position + 1
