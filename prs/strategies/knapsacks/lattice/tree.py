"""Depth-first search over the coordinates of a lattice, from the last to the first.

At each node two linear programs give the range of the next coordinate, whose whole values are tried from the middle
outwards. What lies beyond each end is ruled out exactly, by a sum of the forms' bounds whose multipliers are rounded
duals. Rounding leaves a little of each free coordinate in the sum, which their bounds at the root pay for.
"""

from collections.abc import Iterable
from typing import NamedTuple

from prs.native import Struct, Vector, entry, inline, kernel
from prs.native.random import scramble
from prs.strategies.knapsacks.lattice.program import dot
from prs.strategies.knapsacks.lattice.reduction import nearest_integer
from prs.strategies.knapsacks.lattice.simplex import (
    Polytope,
    Slice,
    cut_slice,
    edge_of,
    move_towards,
    round_down,
    shape_slice,
)

PAUSED, FOUND, EXHAUSTED = range(3)
ENTER, LEAVE, RULE_OUT = range(3)  # what the journal tells
UNBOUNDED = 1 << 62
# The floats see each bound moved out by about this. It breaks ties, and leaves the exact sums room for rounding.
MARGIN = 1e-3
OVERSHOOT = 3  # no coordinate is taken further than this beyond its bounds
SHORT_SCALE, LARGEST_SUM = 2.0**18, 2.0**59


class Form(Struct):
    low: int  # or UNBOUNDED with a sign
    high: int
    scale: float  # of its floats
    size: float  # no less than its bounds and any value that it takes, together
    multiplier: int


class Level(Struct):
    low: int  # at the root
    high: int
    first: int  # the range at the current node
    last: int
    tried: int
    value: int


class Tree(Struct):
    forms: Vector[Form]
    levels: Vector[Level]  # those from `dimension` on are 0, by the equalities
    dimension: int
    table: Vector[int]  # by form and level
    polytope: Polytope
    slices: Vector[Slice]  # by dimension
    free: int  # the dimension of the current node
    sums: Vector[int]  # by level
    has_gaps: bool  # something was passed over without an exact reason
    keeps_journal: bool
    journal: Vector[int]


@inline
def note(tree: Tree, event: int, value: int) -> None:
    if tree.keeps_journal:
        tree.journal.push(event)
        tree.journal.push(value)


@kernel
def round_duals(tree: Tree, part: Slice, place: int, direction: int, most_scale: float) -> None:
    forms, size = tree.forms[:], 1.0
    for form in forms:
        form.multiplier = 0
    for edge in range(part.dimension):
        if part.holders[edge] < len(forms):
            form = forms[part.holders[edge]]
            size += abs(edge_of(part, edge)[place]) * form.scale * form.size
    if place < len(forms):
        size += forms[place].scale * forms[place].size
    scale = direction * min(most_scale, LARGEST_SUM / size)
    for edge in range(part.dimension):
        if part.holders[edge] < len(forms):
            form, dual = forms[part.holders[edge]], scale * edge_of(part, edge)[place]
            if abs(form.high if dual > 0 else form.low) != UNBOUNDED:
                form.multiplier = nearest_integer(dual * form.scale)
    if place < len(forms):
        forms[place].multiplier = nearest_integer(-scale * forms[place].scale)


@kernel
def is_contradiction(tree: Tree, direction: int, beyond: int) -> bool:
    """Whether the sum of the forms is violated. With a direction, the next coordinate is at `beyond` or further."""
    sums, count, slack = tree.sums[:], len(tree.levels), 0
    for level in range(count):
        sums[level] = 0
    for index in range(len(tree.forms)):
        form, entries = tree.forms[index], tree.table[index * count : (index + 1) * count]
        multiplier = form.multiplier
        if multiplier != 0:
            slack += multiplier * (form.high if multiplier > 0 else form.low)
            for level in range(count):
                sums[level] += multiplier * entries[level]
    for index in range(tree.dimension):
        bounds, total = tree.levels[index], sums[index]
        if index >= tree.free:
            slack -= total * bounds.value
        elif index == tree.free - 1 and total * direction > 0:
            slack -= total * beyond
        else:
            slack -= total * (bounds.low if total > 0 else bounds.high)
    tree.polytope.work += (tree.free + 8) * count // 24
    return slack < 0


@kernel
def rule_out(tree: Tree, place: int, direction: int, beyond: int) -> None:
    """For a form or a coordinate that gets no further in this direction. Short multipliers make a shorter proof."""
    part, side = tree.slices[tree.free], 0 if place < len(tree.forms) else direction
    round_duals(tree, part, place, direction, SHORT_SCALE)
    if not is_contradiction(tree, side, beyond):
        round_duals(tree, part, place, direction, LARGEST_SUM)
        if not is_contradiction(tree, side, beyond):
            tree.has_gaps = True
    if tree.keeps_journal:
        note(tree, RULE_OUT, beyond)
        tree.journal.push(side)
        for total in tree.sums:
            tree.journal.push(total)
        for form in tree.forms:
            tree.journal.push(form.multiplier)


@kernel
def furthest_value(tree: Tree, direction: int) -> int:
    """The last whole value of the next coordinate in this direction."""
    part, level = tree.slices[tree.free], tree.levels[tree.free - 1]
    place, limit = len(part.point) - 1, (level.high if direction > 0 else -level.low) + OVERSHOOT - 1
    move_towards(tree.polytope, part, place, float(direction * limit), True)
    reached = direction * part.point[place]
    if not abs(reached) <= level.high - level.low + OVERSHOOT:
        tree.has_gaps = True
        return 0
    whole = round_down(reached)
    rule_out(tree, place, direction, direction * (whole + 1))
    return direction * whole


@kernel
def open_node(tree: Tree) -> None:
    level = tree.levels[tree.free - 1]
    level.last = furthest_value(tree, 1)
    level.first, level.tried = furthest_value(tree, -1), 0
    tree.has_gaps = tree.has_gaps or level.first > level.last + 1


@kernel
def lay_out_root(tree: Tree) -> None:
    form_count, count, root = len(tree.forms), len(tree.levels), tree.slices[tree.dimension]
    for index in range(form_count):
        form, largest = tree.forms[index], 1
        for level in range(tree.dimension):
            largest = max(largest, abs(tree.table[index * count + level]))
        form.scale = 1.0 / largest
        for level in range(tree.dimension):
            edge_of(root, level)[index] = form.scale * tree.table[index * count + level]
        tree.polytope.lower.push(-float(UNBOUNDED))
        tree.polytope.upper.push(float(UNBOUNDED))
    for level in range(tree.dimension):
        edge_of(root, level)[form_count + level], root.holders[level] = 1.0, form_count + level


@entry
def find_first_point(tree: Tree) -> bool:
    """Once, when the forms, levels and table are set. It imposes the bounds one by one, and may find that it cannot."""
    tree.slices.resize(tree.dimension + 1)
    tree.sums.resize(len(tree.levels))
    for dimension in range(tree.dimension + 1):
        shape_slice(tree.slices[dimension], len(tree.forms), dimension)
    lay_out_root(tree)
    root, tree.free = tree.slices[tree.dimension], tree.dimension
    for index in range(len(tree.forms)):
        form, margin = tree.forms[index], MARGIN * (1 + (scramble(index) & 0xFFFF) / 0x10000)
        lower, upper = form.scale * (form.low - margin), form.scale * (form.high + margin)
        direction = 1 if root.point[index] < lower else -1 if root.point[index] > upper else 0
        if direction != 0 and not move_towards(tree.polytope, root, index, lower if direction > 0 else upper, False):
            rule_out(tree, index, direction, 0)
            note(tree, LEAVE, 0)
            tree.free += 1
            return False
        tree.polytope.lower[index], tree.polytope.upper[index] = lower, upper
    return True


@entry
def width_of(tree: Tree, form: int) -> float:
    """How far a form ranges over the polytope, once that has a first point."""
    root, scale = tree.slices[tree.dimension], tree.forms[form].scale
    move_towards(tree.polytope, root, form, scale * tree.forms[form].size, False)
    highest = root.point[form]
    move_towards(tree.polytope, root, form, -scale * tree.forms[form].size, False)
    return (highest - root.point[form]) / scale


@entry
def start_tree(tree: Tree) -> None:
    if find_first_point(tree) and tree.free > 0:
        open_node(tree)


@entry
def grow_tree(tree: Tree, work_limit: int) -> int:
    """After FOUND, the levels' values are a point of the polytope. Going on from there leaves a gap."""
    while tree.free <= tree.dimension:
        if tree.free == 0:
            tree.free, tree.has_gaps = 1, True
            return FOUND
        if tree.polytope.work >= work_limit:
            return PAUSED
        part, level = tree.slices[tree.free], tree.levels[tree.free - 1]
        if level.tried > level.last - level.first:
            note(tree, LEAVE, 0)
            tree.free += 1
            continue
        level.tried += 1
        level.value = (level.first + level.last) // 2 + (level.tried // 2) * (1 - 2 * (level.tried & 1))
        note(tree, ENTER, level.value)
        move_towards(tree.polytope, part, len(part.point) - 1, float(level.value), False)
        cut_slice(tree.polytope, part, tree.slices[tree.free - 1])
        tree.free -= 1
        if tree.free > 0:
            open_node(tree)
    return EXHAUSTED


@entry
def share_done(tree: Tree) -> float:
    """Of the whole tree, as if siblings were of one size."""
    done, weight = 0.0, 1.0
    for index in range(tree.dimension - 1, tree.free - 1, -1):
        level = tree.levels[index]
        weight /= level.last - level.first + 1
        done += weight * (level.tried - 1)
    return done


class Bounded(NamedTuple):
    """`low <= constant + sum(entry * coordinate) <= high`."""

    entries: list[int]
    constant: int
    low: int | None
    high: int | None


def plant_tree(forms: Iterable[Bounded], ranges: list[tuple[int, int]], dimension: int) -> Tree | None:
    """Each coordinate's range must hold 0. None if the numbers are too large."""
    tree = Tree(dimension=dimension)
    reaches = [high - low + OVERSHOOT + 1 for low, high in ranges]
    for entries, constant, low, high in forms:
        size = dot(list(map(abs, entries)), reaches) + max(abs((bound or 0) - constant) for bound in (low, high))
        if size > LARGEST_SUM:
            return None
        tree.table.extend(entries)
        form = tree.forms.push_new()
        form.low = -UNBOUNDED if low is None else low - constant
        form.high = UNBOUNDED if high is None else high - constant
        form.size = float(size)
    for low, high in ranges:
        level = tree.levels.push_new()
        level.low, level.high = low, high
    return tree
