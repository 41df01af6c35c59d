"""The quotients that short clauses share. A quotient is what is left of a clause without one of its literals."""

from prs.native import Int32, Ref, ShortVector, Span, Struct, Vector, entry, inline, kernel
from prs.native.random import scramble
from prs.native.sorting import Ranked, push_ranked, sort_ranking, sorting_work
from prs.propagate.engine import Engine
from prs.propagate.store import CLAUSE, GIVEN, header_of, literals_of

LONGEST = 5
LOW_32_BITS = (1 << 32) - 1


class Split(Struct):
    """A clause, as a literal and a quotient."""

    reference: Int32
    literal: Int32
    first: Int32  # the splits with the same quotient
    end: Int32


class Quotients(Struct):
    engine: Ref[Engine]
    splits: Vector[Split]
    by_literal: Vector[ShortVector[Int32]]  # splits
    digests: Vector[Ranked]


@inline
def is_live(quotients: Quotients, split: Split) -> bool:
    return not header_of(quotients.engine, split.reference).garbage


@inline
def splits_like(quotients: Quotients, index: int) -> Span[Split]:
    return quotients.splits[quotients.splits[index].first : quotients.splits[index].end]


@kernel
def rank_by_digest(quotients: Quotients) -> None:
    engine = quotients.engine
    for reference in engine.constraints:
        header, digest = header_of(engine, reference), 0
        if header.origin == GIVEN and header.kind == CLAUSE and header.size <= LONGEST and not header.garbage:
            for literal in literals_of(engine, reference):
                digest ^= scramble(literal)
            for literal in literals_of(engine, reference):
                push_ranked(quotients.digests, digest ^ scramble(literal), (reference << 32) + literal)
    sort_ranking(quotients.digests)
    engine.work += 2 * sorting_work(len(quotients.digests))


@kernel
def has_same_quotient(engine: Engine, one: Ranked, other: Ranked) -> bool:
    if one.key != other.key:
        return False
    literals, others, shared = literals_of(engine, one.item >> 32), literals_of(engine, other.item >> 32), 0
    for literal in literals:
        for each in others:
            shared += literal == each and literal != one.item & LOW_32_BITS and each != other.item & LOW_32_BITS
    return shared + 1 == len(literals) == len(others)


@entry
def list_quotients(quotients: Quotients) -> None:
    digests, splits, first = quotients.digests, quotients.splits, 0
    rank_by_digest(quotients)
    quotients.by_literal.resize(len(quotients.engine.values))
    for end in range(1, len(digests) + 1):
        if end < len(digests) and has_same_quotient(quotients.engine, digests[first], digests[end]):
            continue
        start = len(splits)
        for ranked in digests[first : end if end > first + 1 else first]:
            quotients.by_literal[ranked.item & LOW_32_BITS].push(len(splits))
            split = splits.push_new()
            split.reference, split.literal = ranked.item >> 32, ranked.item & LOW_32_BITS
            split.first, split.end = start, start + end - first
        first = end
    digests.release()
