"""The working memory of conflict analysis."""

from prs.native import Int8, Int32, Ref, Struct, Vector, inline, kernel
from prs.problem.inequality import Inequality
from prs.propagate.engine import NONE, Engine, grow_inequality, variable_count
from prs.propagate.lemmas import Lemmas, pack_constraint
from prs.propagate.store import header_of

UNMARKED, SEEN, REMOVABLE, NEEDED = range(4)
LONGEST_SHARED = 40


class LevelMark(Struct):
    stamp: int
    earliest: int  # the first trail position on this level that analysis has seen
    latest: int
    open_count: int  # of its literals, while the clause is shrunk
    is_shrunk: bool


class Combination(Struct):
    """The violated inequality that linear combination works on, with sums that save passes over it."""

    inequality: Inequality
    level: int  # being resolved
    position: int  # the trail counts up to just before here
    open_before_level: int  # the coefficients that lower levels leave open, added up
    open_now: int
    largest: int  # no coefficient is above this


class Learner(Struct):
    engine: Ref[Engine]
    marks: Vector[Int8]  # by variable
    involved: Vector[Int32]  # the variables that took part in the conflict
    judged: Vector[Int32]  # the others that have a mark
    is_open: Vector[bool]  # by variable, while the clause is shrunk
    opened: Vector[Int32]
    level_marks: Vector[LevelMark]
    stamp: int
    explanation: Vector[Int32]
    explained: int  # the reason that was last weakened in this analysis, or NONE
    explained_until: int  # the latest position in its explanation

    clause: Vector[Int32]  # the asserting literal first
    clause_level: int
    glue: int
    counting_took_part: bool

    uses: Vector[int]  # recent ones of learned clauses, by glue
    core_glue: int  # up to which they are in the first tier
    good_glue: int  # and in the second
    ignores_uses: bool  # while vivifying

    combination: Combination
    reason: Inequality
    combination_glue: int
    keeps_combination: bool
    is_plain: bool  # set while the LP does the counting
    payoff: float  # how often linear combination has beaten the clause of late
    combining_credit: float  # work that it may still spend
    credited_work: int

    most_shared_glue: int  # 0 unless other threads want what is learned
    outbox: Ref[Lemmas]


@kernel
def grow_learner(learner: Learner) -> None:
    engine = learner.engine
    learner.marks.resize(variable_count(engine))
    learner.is_open.resize(variable_count(engine))
    learner.level_marks.resize(variable_count(engine) + 2)
    grow_inequality(engine, learner.combination.inequality)
    grow_inequality(engine, learner.reason)


@inline
def stamp_level(learner: Learner, level: int) -> bool:
    """True the first time that a level is met since `stamp` was raised."""
    mark = learner.level_marks[level]
    is_new = mark.stamp != learner.stamp
    mark.stamp = learner.stamp
    return is_new


@inline
def involve(learner: Learner, variable: int) -> None:
    if learner.marks[variable] == UNMARKED:
        learner.marks[variable] = SEEN
        learner.involved.push(variable)


@kernel
def clear_marks(learner: Learner, marked: Vector[Int32]) -> None:
    for variable in marked:
        learner.marks[variable] = UNMARKED
    marked.clear()


@inline
def share_if_short(learner: Learner, reference: int) -> None:
    """To the receiver its glue is one worse, so that it lasts there only if it is of use."""
    if learner.most_shared_glue > 0 and reference != NONE:
        header = header_of(learner.engine, reference)
        if header.glue <= learner.most_shared_glue and header.size <= LONGEST_SHARED:
            pack_constraint(learner.outbox, learner.engine, reference, header.glue + 1)
