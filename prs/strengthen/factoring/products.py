"""Growing a set of literals that share many quotients, greedily, and giving it a variable."""

from prs.native import Int32, Ref, Struct, Vector, entry, inline, kernel
from prs.native.sorting import Ranked, push_ranked, sort_ranking
from prs.problem.inequality import add_term, draft_clause
from prs.prooflog.log import log_deletion, log_redundant
from prs.propagate.engine import NONE, grow_engine, variable_count
from prs.propagate.root import add_at_root, add_implied_clause
from prs.propagate.store import GIVEN, discard, literals_of
from prs.strengthen.factoring.quotients import Quotients, is_live, splits_like


class Product(Struct):
    quotients: Ref[Quotients]
    least_saving: int  # in clauses
    waiting: Vector[Ranked]  # literals to start from, from the back
    members: Vector[Int32]  # literals
    shared: Vector[Int32]  # splits of the first member, whose quotients all members have
    counts: Vector[Int32]  # by literal: how many of those it has; negative for a member
    counted: Vector[Int32]  # the literals that have had a count
    clause: Vector[Int32]


@inline
def saving(member_count: int, quotient_count: int) -> int:
    return member_count * quotient_count - member_count - quotient_count


@kernel
def count_holders(product: Product, index: int, change: int) -> None:
    splits = splits_like(product.quotients, index)
    for split in splits:
        if is_live(product.quotients, split):
            if product.counts[split.literal] == 0:
                product.counted.push(split.literal)
            product.counts[split.literal] += change
    product.quotients.engine.work += 2 + len(splits)


@kernel
def add_member(product: Product, literal: int) -> None:
    product.members.push(literal)
    product.counted.push(literal)
    product.counts[literal], kept = -1, 0
    for index in product.shared:
        is_held = False
        for split in splits_like(product.quotients, index):
            is_held |= split.literal == literal and is_live(product.quotients, split)
        product.quotients.engine.work += 1 + (len(splits_like(product.quotients, index)) >> 3)
        if is_held:
            product.shared[kept], kept = index, kept + 1
        else:
            count_holders(product, index, -1)
    product.shared.truncate(kept)


@kernel
def best_member(product: Product) -> int:
    """The literal that keeps the most quotients, if that saves more clauses. Otherwise NONE."""
    best, most, size = NONE, 1, len(product.members)
    for literal in product.counted:
        if product.counts[literal] > most:
            best, most = literal, product.counts[literal]
    product.quotients.engine.work += len(product.counted) >> 3
    return best if saving(size + 1, most) > saving(size, len(product.shared)) else NONE


@kernel
def grow_product(product: Product, literal: int) -> bool:
    """Whether it is worth a variable."""
    for other in product.counted:
        product.counts[other] = 0
    product.counted.clear()
    product.members.clear()
    product.shared.clear()
    for index in product.quotients.by_literal[literal]:
        if is_live(product.quotients, product.quotients.splits[index]):
            product.shared.push(index)
            count_holders(product, index, 1)
    while literal != NONE:
        add_member(product, literal)
        literal = best_member(product)
    return saving(len(product.members), len(product.shared)) >= product.least_saving


@kernel
def define_conjunction(product: Product, conjunction: int) -> int:
    """Only the proof needs that the members imply it. Returns the id of that."""
    engine, witness = product.quotients.engine, product.clause
    witness.resize(1)
    witness[0] = conjunction ^ 1
    for member in product.members:
        draft_clause(engine.draft, witness)
        add_term(engine.draft, 1, member)
        log_redundant(engine.proof, engine.draft, witness)
        add_at_root(engine, engine.draft, GIVEN, 0)
    witness[0] = conjunction
    draft_clause(engine.draft, witness)
    for member in product.members:
        add_term(engine.draft, 1, member ^ 1)
    return log_redundant(engine.proof, engine.draft, witness)


@kernel
def replace_product(product: Product) -> None:
    quotients, engine = product.quotients, product.quotients.engine
    conjunction = 2 * variable_count(engine)
    grow_engine(engine, variable_count(engine) + 1)
    definition_id = define_conjunction(product, conjunction)
    for index in product.shared:
        product.clause.clear()
        for literal in literals_of(engine, quotients.splits[index].reference):
            product.clause.push(conjunction if literal == product.members[0] else literal)
        add_implied_clause(engine, product.clause, GIVEN, 0)
        for split in splits_like(quotients, index):
            if product.counts[split.literal] < 0:
                discard(engine, split.reference)
    log_deletion(engine.proof, definition_id)


@entry
def line_up_literals(product: Product) -> None:
    """Those with the most quotients go first."""
    by_literal = product.quotients.by_literal
    product.counts.resize(len(by_literal))
    for literal in range(len(by_literal)):
        if len(by_literal[literal]) > 2:
            push_ranked(product.waiting, len(by_literal[literal]), literal)
    sort_ranking(product.waiting)


@entry
def factor(product: Product, work_limit: int) -> bool:
    """Call at the root, with no fixed literal in any clause. True once no literal is left to try."""
    while len(product.waiting) > 0 and product.quotients.engine.work < work_limit:
        if grow_product(product, product.waiting.last().item):
            replace_product(product)
        else:
            product.waiting.truncate(len(product.waiting) - 1)
    return len(product.waiting) == 0
