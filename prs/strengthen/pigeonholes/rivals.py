"""The clauses that search is busiest with, and which of their literals exclude each other by propagation."""

from prs.native import Int32, Ref, Span, Struct, Vector, inline, kernel
from prs.native.sorting import push_ranked, sort_ranking
from prs.propagate.engine import TRUE, UNASSIGNED, Engine
from prs.propagate.store import CLAUSE, GIVEN, header_of, literals_of
from prs.propagate.trail import backtrack
from prs.strengthen.failed import survives_probe
from prs.strengthen.state import Strengthener

FEWEST_CHOICES = 5  # resolution copes with fewer holes
MOST_CHOICES = 48
MOST_RIVALS = 2048
WORD_BITS = 32


class Pigeon(Struct):
    """A clause. Its open literals are `choices[first:end]`."""

    first: int
    end: int


class Rivals(Struct):
    """Literals are numbered as they come."""

    strengthener: Ref[Strengthener]
    pigeons: Vector[Pigeon]
    choices: Vector[Int32]  # numbers
    literals: Vector[Int32]  # by number
    numbers: Vector[Int32]  # by literal: 1 + its number, or 0
    exclusions: Vector[int]  # a symmetric matrix of bits
    exclusion_count: int


@inline
def choices_of(rivals: Rivals, pigeon: int) -> Span[Int32]:
    return rivals.choices[rivals.pigeons[pigeon].first : rivals.pigeons[pigeon].end]


@inline
def excludes(rivals: Rivals, one: int, other: int) -> bool:
    place = one * MOST_RIVALS + other
    return rivals.exclusions[place // WORD_BITS] >> place % WORD_BITS & 1 == 1


@inline
def note_exclusion(rivals: Rivals, one: int, other: int) -> None:
    for place in (one * MOST_RIVALS + other, other * MOST_RIVALS + one):
        rivals.exclusions[place // WORD_BITS] |= 1 << place % WORD_BITS
    rivals.exclusion_count += 1


@inline
def has_work_left(rivals: Rivals) -> bool:
    engine = rivals.strengthener.engine
    return engine.work < rivals.strengthener.work_limit and not engine.refuted


@kernel
def rank_clause(engine: Engine, reference: int, scores: Span[float], top_score: float) -> None:
    """A high root keeps one very active variable from deciding."""
    count, total = 0, 0.0
    for literal in literals_of(engine, reference):
        if engine.values[literal] == TRUE:
            return
        if engine.values[literal] == UNASSIGNED:
            count, total = count + 1, total + (scores[literal >> 1] / top_score) ** 0.125
    engine.work += (2 + engine.miss_work // 3) * count
    if FEWEST_CHOICES <= count <= MOST_CHOICES:
        push_ranked(engine.ranking, -int(1e15 * total / count), reference)


@kernel
def add_pigeon(rivals: Rivals, reference: int) -> None:
    engine, pigeon = rivals.strengthener.engine, rivals.pigeons.push_new()
    pigeon.first = len(rivals.choices)
    for literal in literals_of(engine, reference):
        if engine.values[literal] == UNASSIGNED:
            if rivals.numbers[literal] == 0:
                rivals.literals.push(literal)
                rivals.numbers[literal] = len(rivals.literals)
            rivals.choices.push(rivals.numbers[literal] - 1)
    pigeon.end = len(rivals.choices)


@kernel
def choose_pigeons(rivals: Rivals, scores: Span[float]) -> None:
    """The given clauses whose variables are the most active, on average."""
    engine, top_score = rivals.strengthener.engine, 1e-300
    for score in scores:
        top_score = max(top_score, score)
    engine.ranking.clear()
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin == GIVEN and header.kind == CLAUSE and header.size >= FEWEST_CHOICES and not header.garbage:
            rank_clause(engine, reference, scores, top_score)
    engine.work += len(engine.constraints) + len(scores) // 4
    sort_ranking(engine.ranking)
    rivals.numbers.resize(len(engine.values))
    for ranked in engine.ranking:
        if len(rivals.literals) + MOST_CHOICES > MOST_RIVALS or len(rivals.choices) > 2 * MOST_RIVALS:
            break
        add_pigeon(rivals, ranked.item)


@kernel
def probe_rivals(rivals: Rivals) -> None:
    """The most active go first, in case the budget runs out."""
    engine = rivals.strengthener.engine
    rivals.exclusions.resize(len(rivals.literals) * MOST_RIVALS // WORD_BITS)
    for number in range(len(rivals.literals)):
        if not has_work_left(rivals):
            return
        if engine.values[rivals.literals[number]] == UNASSIGNED and survives_probe(engine, rivals.literals[number]):
            for implied in engine.trail[engine.level_starts[0] + 1 :]:
                other = rivals.numbers[implied ^ 1] - 1
                if other >= 0:
                    note_exclusion(rivals, number, other)
            backtrack(engine, 0)


@kernel
def drop_fixed(rivals: Rivals) -> None:
    """The false literals, and the pigeons that have a true one."""
    values, count = rivals.strengthener.engine.values[:], 0
    for pigeon in rivals.pigeons:
        end, is_satisfied = pigeon.first, False
        for number in rivals.choices[pigeon.first : pigeon.end]:
            rivals.choices[end] = number
            end += values[rivals.literals[number]] == UNASSIGNED
            is_satisfied |= values[rivals.literals[number]] == TRUE
        rivals.pigeons[count].first, rivals.pigeons[count].end = pigeon.first, end
        count += not is_satisfied
    rivals.pigeons.truncate(count)
