"""Small kernels that use each feature of the kernel language."""

from typing import NamedTuple

from prs.native import (
    Byte,
    Float32,
    Int8,
    Int32,
    Ref,
    ShortVector,
    Span,
    Struct,
    Vector,
    bit_length,
    copy_items,
    entry,
    kernel,
    prefetch,
    product_overflows,
    reinterpret,
)


class Pair(Struct):
    low: Int32
    high: Int32


class Shelf(Struct):
    small: Int8
    ready: bool
    ratio: float
    numbers: Vector[Int32]
    pairs: Vector[Pair]
    lists: Vector[Vector[int]]
    short_lists: Vector[ShortVector[Int32]]
    favourite: Ref[Pair]


@entry
def fill_shelf(shelf: Shelf, count: int) -> None:
    shelf.lists.resize(count)
    for number in range(count):
        shelf.numbers.push(number * number)
        pair = shelf.pairs.push_new()
        pair.low, pair.high = -number, number
        shelf.lists[number % 2].push(number)
    shelf.pairs[0] = shelf.favourite
    shelf.ready = True
    shelf.ratio = count / 4


@kernel
def extremes(numbers: Span[Int32]) -> tuple[int, int]:
    low, high = numbers[0], numbers.last()
    for number in numbers:
        low, high = min(low, number), max(high, number)
    return low, high


@entry
def spread(shelf: Shelf, start: int) -> int:
    prefetch(shelf.numbers, start)
    low, high = extremes(shelf.numbers[start:])
    return abs(low - high)


@entry
def shift_and_pair(shelf: Shelf) -> int:
    copy_items(shelf.numbers, shelf.numbers[1:])
    return reinterpret(shelf.numbers, Pair)[1].high + len(reinterpret(shelf.numbers, int))


@entry
def byte_at(text: Span[Byte], index: int) -> int:
    return text[index]


@entry
def factorial(number: int) -> int:
    assert number >= 0
    return 1 if number == 0 else number * factorial(number - 1)


@entry
def bits_of_product(left: int, right: int) -> int:
    return -1 if product_overflows(left, right) else bit_length(left * right)


@entry
def set_small(shelf: Shelf, value: int) -> None:
    shelf.small = value


@entry
def grow(shelf: Shelf, size: int) -> None:
    shelf.numbers.resize(size)


class Order(NamedTuple):
    amount: int
    article: int


class Orders(Struct):
    items: Vector[Order]
    mean: Float32


@kernel
def total_amount(items: Span[Order]) -> int:
    total = 0
    for order in items:
        total += order.amount
    return total


@entry
def place_order(orders: Orders, amount: int, article: int, fits: bool) -> None:
    if fits:
        orders.items.fit(amount)
    orders.items.push(Order(amount, article))
    orders.mean = total_amount(orders.items) / len(orders.items)


@entry
def drop_first_order(orders: Orders, amount: int) -> None:
    """The next one gets that amount."""
    copy_items(orders.items, orders.items[1:])
    orders.items.truncate(len(orders.items) - 1)
    orders.items[0] = Order(amount, orders.items[0].article)


@entry
def deal(shelf: Shelf, hands: int, cards: int) -> int:
    """The first hand is thrown in, and the second gives back its last card."""
    shelf.short_lists.resize(hands)
    for card in range(cards):
        shelf.short_lists[card % hands].push(card)
    shelf.short_lists[0].release()
    return shelf.short_lists[1].pop()
