"""How much of the work each strategy gets, and why.

A strategy gets work in proportion to its share, and plain search has an even one. No rule knows which strategy will
close a problem, so each follows the evidence so far. Every strategy *earns* a share by one rule: its recent progress in
the gap, for each unit of work. But a proof often shows nothing in the gap until it ends, so each also has a share for
its prospects, and gets the larger. That seldom falls to 0, so a wrong guess costs a constant factor and never the
answer. The evidence is counted work, never time, so a run repeats. The sizes were set by racing on the benchmarks.
"""

from prs.problem.answer import Answer

# A few dozen milliseconds. Between slices the caller sees limits, signals and the proof.
SLICE = 3_000_000
TOKEN, SLIGHT, MINOR, EVEN, MAJOR, DOMINANT = 0.025, 0.1, 0.4, 1.0, 3.0, 10.0

SHARE_PER_PROGRESS, LEAST_PROGRESS, WORTH_OF_BOUND = 15, 0.03, 0.1
NEAR_MISS = 5  # violated rows
TINY_GAP, SMALL_GAP = 2, 10  # in units of the goal
TIGHT = 0.975  # a bound at this share of the best cost
COMPETITIVE = 0.9  # and at this share of the best bound
FAR_BEHIND = 0.9
NEARLY_CLOSED = 300  # a gap of one part in so many of the best cost
EVEN_WORK_PER_PRUNING = 500_000
ROOT_PATIENCE = 30 * SLICE
FIRST_BOUND_WORK = 60  # for each term
HEAD_START = 15 * SLICE
HOPE = 100  # times the work of the run so far


def progress_between(before: Answer, after: Answer) -> float:
    """The part of the gap that has gone. One that is wider than the cost itself says little, so the cost stands in.

    Any better solution counts for something, since it may be the optimum. A better bound counts for less, since most
    rise fast at first and then stall.
    """
    if after.cost is None or after.bound is None or before.bound is None:
        return 0.0
    if before.cost is None:
        return LEAST_PROGRESS
    gap, size = max(1, before.cost - before.bound), max(1, abs(before.cost), abs(after.cost))
    fall, rise, scale = before.cost - after.cost, after.bound - before.bound, min(gap, size)
    by_cost = max(LEAST_PROGRESS, min(fall, 2 * size) / scale) if fall > 0 else 0.0
    return by_cost + WORTH_OF_BOUND * (min(rise, gap) / gap) * (scale / gap)


def faded(progress: float, earlier_spent: int, spent: int) -> float:
    """What is left is mostly from the last third of the strategy's work."""
    return progress * (earlier_spent / (1 + spent)) ** 3


def earned_share(progress: float, spent: int, run_work: int) -> float:
    """In proportion to the progress that it would make, at its recent rate, with as much work as the run has had."""
    return min(2 * MAJOR, SHARE_PER_PROGRESS * progress * run_work / (1 + spent))


def strengthening_share(fruitless_rounds: int) -> float:
    """New units and clauses keep giving it something to find, so it fades slowly."""
    return SLIGHT / (1 + fruitless_rounds)


def structure_share(fruitless_turns: int) -> float:
    """For XORs, pigeonholes and elimination. A problem mostly has such structure from the start, or never."""
    return TOKEN / fruitless_turns if fruitless_turns else SLIGHT


def sums_share(spent: int, term_count: int) -> float:
    """Its one pass is mostly over at once, and what it finds changes the work of all the others."""
    return MAJOR if spent < 60 * term_count else TOKEN


def components_share(open_share: float, fruitless_attempts: int) -> float:
    """Where the unsolved components are much of the problem, no search of the whole is likely to end before they do."""
    return DOMINANT * open_share / (1 + fruitless_attempts)


def construction_share(fruitless_turns: int) -> float:
    """A fixed order that has failed will mostly fail again."""
    return SLIGHT / (1 + fruitless_turns)


def neighbourhoods_share(spent: int, run_work: int) -> float:
    """It has a trial at first. Later it grows again, as it becomes likely that the run will end with no proof."""
    return max(SLIGHT, min(2 * EVEN, MAJOR * SLICE / (1 + 2 * spent)), min(MINOR, run_work / (600 * SLICE)))


def kind_share(rate: float, best_rate: float) -> float:
    """Among the kinds of neighbourhood, by their recent gains for each unit of work."""
    return SLIGHT + (rate / best_rate if best_rate > 0 else 0.0)


def local_share(has_goal: bool, fewest_violations: int, last_success: int, spent: int) -> float:
    """A walk refutes nothing, so it must earn its work. While there is no solution, it does by coming much nearer.

    One that has come very near gets ever more, as the others fail to show that there is none.
    """
    if not has_goal:
        return 3 * TOKEN if fewest_violations <= NEAR_MISS else TOKEN
    trial = MINOR if spent < 4 * SLICE else 2 * TOKEN
    if fewest_violations > 0:
        hope = min(EVEN, 2 * SLIGHT + spent / (60 * SLICE)) if fewest_violations <= NEAR_MISS else 0.0
        return max(trial, hope, 2 * EVEN * (last_success / (1 + spent)) ** 2)
    return trial


def leading_walk_share(gap: int, run_work: int, bound_work: int, is_cost_moving: bool) -> float:
    """A walk that holds the best solution is the likeliest to find the next, which may well close a small gap.

    But it often holds the optimum, so this share grows only as the other strategies fail to prove that. It grows
    further if the bound has long stood still, above all while the cost fell, since that bound may well be the optimum.
    """
    if gap <= SMALL_GAP and is_cost_moving:
        return min(2 * MAJOR, run_work / (10 * SLICE))
    if gap <= TINY_GAP:
        by_stillness = min(2 * MAJOR, (run_work - 10 * bound_work) / (60 * SLICE))
        return max(min(2 * EVEN, run_work / (40 * SLICE)), by_stillness)
    return min(EVEN if gap <= SMALL_GAP else MINOR, run_work / (120 * SLICE))


def unbroken_search_share(has_goal: bool, run_work: int) -> float:
    """Search that ignores the breaking of symmetries only looks for solutions. With a goal, walks do that better.

    Without one it grows, since a problem that breaking does not soon refute may well have a solution.
    """
    return EVEN / 4 if has_goal else min(EVEN, EVEN / 4 + run_work / (100 * SLICE))


def cores_share(gap: int | None, expected_rise: float, lag: int) -> float:
    """High if the bound, rising as it does, would meet the best solution before the run is three times as long.

    Less if it lags behind another strategy's bound, since only the best one counts, and little if by most of the gap.
    """
    if gap is None:
        return MINOR
    if expected_rise > gap:
        return MAJOR if lag > 0 else 2 * MAJOR
    if lag > FAR_BEHIND * gap:
        return SLIGHT
    share = 2 * EVEN if gap <= SMALL_GAP else MINOR
    return share / 3 if lag > 0 else share


def lp_root_share(has_goal: bool, is_behind: bool, spent: int, term_count: int) -> float:
    """An unfinished root is worth nothing, so it starts high, and stays so until it can have had a first bound.

    It falls faster while cores have the better bound.
    """
    late_work = max(0, spent - FIRST_BOUND_WORK * term_count)
    return (MAJOR if has_goal else MINOR) / (1 + late_work / ROOT_PATIENCE * (8 if is_behind else 1))


def lattice_share(tree_work: int, share_done: float, run_work: int, is_sparse: bool) -> float:
    """It leads while the end of its tree is in sight. Where equalities leave few solutions, nothing else finds one."""
    if tree_work < HEAD_START or tree_work < share_done * HOPE * (HEAD_START + run_work):
        return DOMINANT
    return 2 * MAJOR if is_sparse else SLIGHT


def descent_share(tree_work: int) -> float:
    """Each better solution starts a new tree, so the work in this one is the work since the last success."""
    return EVEN if tree_work < 10 * HEAD_START else MINOR


def sampling_share(spent: int) -> float:
    """Samples either have solutions in plenty, or lack them for a reason that they all share."""
    return DOMINANT if spent < 4 * HEAD_START else MINOR


def dynamic_share(spent: int) -> float:
    """Most knapsacks need few states. One that has needed many may well need more than there is room for."""
    return DOMINANT if spent < 4 * HEAD_START else EVEN


def buckets_share(size: int | None, run_work: int) -> float:
    """Few problems are narrow. There its end is certain, but its proof is long, so the others go first."""
    if size is None:
        return SLIGHT
    return DOMINANT if run_work >= 16 * size else 0.0


def lp_share(exact_share: float, rens_shares: float, is_leading: bool, has_many_columns: bool) -> float:
    """RENS adds to it while its bound is the best. Among many columns, the other strategies seldom get far."""
    return min(DOMINANT, exact_share * (1 + is_leading * rens_shares / 2) * (3 if has_many_columns else 1))


def cuts_share(are_paying: bool) -> float:
    """Within the LP, for the simplex method, cuts and the tree. RENS does better after cuts that move the bound."""
    return DOMINANT if are_paying else EVEN


def first_order_share(iterations: int) -> float:
    """Against the simplex method's even one. It gains most in its first few thousand iterations."""
    return MAJOR / (1 + (iterations / 1200) ** 2)


def rens_share(patience: int, last_success: int, spent: int) -> float:
    """Against the even one of cuts and the tree. They get cheaper with each solution, so it comes first."""
    return max(2 * TOKEN, MAJOR * min(1.0, (patience + last_success) / (1 + spent)) ** 4)


def pruning_share(prunings: int, tree_work: int) -> float:
    """A tree that prunes often for its work is the likeliest to end."""
    return min(DOMINANT, prunings * EVEN_WORK_PER_PRUNING / (1 + tree_work))


def lp_tree_share(by_pruning: float, bound: int | None, best_bound: int, is_improving: bool) -> float:
    """With no goal, and so no bound, only infeasible nodes prune. A weak bound must make up for it by pruning."""
    if bound is None:
        return max(TOKEN, by_pruning / 5)
    if bound <= COMPETITIVE * best_bound:
        return max(SLIGHT, by_pruning / 2 if bound > 0 else 0.0)
    return max(2 * EVEN if is_improving else MINOR, by_pruning)
