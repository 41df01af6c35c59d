"""The functions of `prs.logic`, in the terms of the modelling API. None of them changes a model."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction

from prs.encode.encoder import UNEQUAL
from prs.encode.soft_rows import excused
from prs.formats.decimals import divide
from prs.logic.extended import affordable, compact_sets
from prs.logic.inference import can_hold_with, with_reduced_coefficients
from prs.logic.primes import prime_clauses_of
from prs.logic.propagation import Propagator, branch_on, look_ahead, probed_literals
from prs.model import Constraint, Literal, Model, Result
from prs.model.expressions import constraint_of
from prs.model.helpers import Condition
from prs.model.numbers import described, whole
from prs.model.results import in_user_units
from prs.model.symbols import Form, Node, SymbolTable
from prs.problem.answer import Answer
from prs.problem.caps import MOST_LITERALS, Budget
from prs.problem.caps import TooLargeError as TooLargeError
from prs.problem.exact import Exact, at_least, sides_of
from prs.problem.rows import AT_LEAST, EQUAL, Row, flattened
from prs.solve import horn
from prs.solve.deciding import decided
from prs.solve.limits import Limits
from prs.solve.session import Session

# Branching needs a small backdoor, but no proof that it is the smallest.
BACKDOOR_CONFLICTS = 10_000


@dataclass(frozen=True)
class ClauseSet:
    """One extended clause for each way to choose: at least `degree` of the common and the chosen literals hold."""

    common: list[Literal]
    choices: list[tuple[int, list[Literal]]]  # so many of these literals
    degree: int
    count: int  # of the clauses that it stands for


@dataclass(frozen=True)
class Backdoor:
    """However its variables are fixed, negating the renamed ones makes the rest Horn."""

    variables: list[Literal]
    renamed: list[Literal]
    is_smallest: bool


def extended_clauses(
    constraint: Condition,
    *,
    given: Model | None = None,
    max_weakness: int | None = None,
    max_literals: int = MOST_LITERALS,
) -> list[Constraint]:
    """The strongest constraints `at least d of these literals` that it implies. Together they say the same.

    Those are left out that the constraints of `given` make needless. Raises TooLargeError.
    """
    budget, weakness, can_hold = _budget(max_literals), _weakness(max_weakness), None
    symbols, sides = _inequalities(constraint)
    if given is not None:
        with _asking(given) as (session, _):
            constraint_of(constraint, given._symbols)
            literals = _problem_literals(given, sides)
            propagator = Propagator(session.problem)

        def can_hold(codes: Iterable[int]) -> bool:
            return propagator.can_hold([literals[code] for code in codes])

    sets = (compact for side in sides for compact in compact_sets(side, budget, weakness, can_hold))
    return [_constraint(symbols, clause) for compact in affordable(sets, budget) for clause in compact.clauses()]


def compact_clauses(
    constraint: Condition, *, max_weakness: int | None = None, max_literals: int = MOST_LITERALS
) -> list[ClauseSet]:
    """Its extended clauses, with one set for those that differ only in literals of equal weight."""
    budget, weakness, sets = _budget(max_literals), _weakness(max_weakness), []
    symbols, sides = _inequalities(constraint)
    for compact in (compact for side in sides for compact in compact_sets(side, budget, weakness)):
        budget.spend_literals(len(compact.common) + sum(len(codes) for _, codes in compact.choices))
        choices = [(count, _literals(symbols, codes)) for count, codes in compact.choices]
        sets.append(ClauseSet(_literals(symbols, compact.common), choices, compact.degree, compact.clause_count))
    return sets


def prime_clauses(model: Model, *, max_literals: int = MOST_LITERALS) -> list[Constraint]:
    """The strongest extended clauses that a small model implies. Raises TooLargeError."""
    with _asking(model) as (session, _):
        primes = prime_clauses_of(session.problem, model._store.own_variables(), _budget(max_literals))
        return [_constraint(model._symbols, clause) for clause in primes]


def reduce_coefficients(constraint: Condition, given: Model, *, time_limit: float | None = None) -> Constraint:
    """An inequality with smaller coefficients that says the same wherever the constraints of `given` hold."""
    with _asking(given, time_limit) as (session, limits):
        _, sides = _inequalities(constraint_of(constraint, given._symbols))
        if len(sides) != 1:
            raise ValueError("expected an inequality; reduce the `<=` and the `>=` of an equality one by one")
        literals = _problem_literals(given, sides)
        stated = at_least([(weight, literals[code]) for weight, code in sides[0].terms], sides[0].degree)
        terms, degree = with_reduced_coefficients(session, stated, limits)
        codes = {literal: code for code, literal in literals.items()}
        return _constraint(given._symbols, Exact([(weight, codes[literal]) for weight, literal in terms], degree))


def fixed_literals(model: Model, *, time_limit: float | None = None) -> list[Literal] | None:
    """Those of `model.forced()` that probing finds, or None if it refutes the model. Raises StoppedError."""
    with _asking(model, time_limit) as (session, limits):
        codes = probed_literals(session.problem, limits)
    booleans = set(model._store.declared.variables)
    return None if codes is None else _literals(model._symbols, [code for code in codes if code >> 1 in booleans])


def entails(model: Model, condition: Condition, *, time_limit: float | None = None) -> bool:
    """Whether every solution satisfies the condition. Raises StoppedError."""
    with _asking(model, time_limit) as (session, limits):
        constraint = constraint_of(condition, model._symbols)
        row, premises = constraint._row(), [excuse ^ 1 for excuse in constraint._excuses]
        if min([*constraint._terms[1::2], *premises], default=0) < 0:
            fails = model._store.resolved({constraint._literal(model._symbols) ^ 1: None})
            return decided(session, list(fails), limits).model is None
        if row.relation == UNEQUAL:
            return not can_hold_with(session, list(sides_of(row._replace(relation=EQUAL))), premises, limits)
        failures = [side.saturated().negated() for side in sides_of(row) if side.degree > 0]
        return not any(can_hold_with(session, [failure], premises, limits) for failure in failures)


def horn_renaming(model: Model, *, time_limit: float | None = None) -> list[Literal] | None:
    """Variables whose negation makes the model Horn, or None if there are no such. Raises StoppedError."""
    with _asking(model, time_limit) as (session, limits):
        defaults = horn.horn_renaming(session.problem, limits)
    return None if defaults is None else _renamed(model._symbols, defaults)


def horn_backdoor(model: Model, *, time_limit: float | None = None) -> Backdoor:
    """The fewest variables without which the model is renamable Horn. At the limit, the fewest found so far."""
    with _asking(model, time_limit) as (session, limits):
        variables, defaults, is_smallest = horn.smallest_backdoor(session.problem, limits)
    literals = _literals(model._symbols, [2 * variable for variable in variables])
    return Backdoor(literals, _renamed(model._symbols, defaults), is_smallest)


def solve_by_backdoor(model: Model, *, time_limit: float | None = None) -> Result:
    """Decide the constraints by branching on a Horn backdoor and propagating the rest."""
    with _asking(model, time_limit) as (session, limits):
        share = Limits(None if time_limit is None else time_limit / 2, BACKDOOR_CONFLICTS, limits.are_reached)
        variables, defaults, _ = horn.smallest_backdoor(session.problem, share)
        return _result(model, branch_on(session.problem, variables, defaults, limits))


def solve_by_lookahead(model: Model, *, time_limit: float | None = None) -> Result:
    """Try to decide the constraints with no backtracking. The status is UNKNOWN where that is not enough."""
    with _asking(model, time_limit) as (session, limits):
        return _result(model, look_ahead(session.problem, limits))


def lagrangean_bound(
    model: Model, *, keep: Iterable[str] = (), steps: int = 1000, time_limit: float | None = None
) -> int | Fraction | float:
    """No solution has a better objective. It is infinite if the bound shows that there is no solution.

    The constraints with the names in `keep` stay in force. Breaking any other costs a penalty.
    """
    from prs.logic.lagrangean import lagrangean_cost_bound  # it imports numpy

    with _asking(model, time_limit) as (session, limits):
        names = [keep] if isinstance(keep, str) else list(keep)
        if unknown := [name for name in names if name not in model._tags]:
            raise KeyError(f"the model has no constraint named {unknown[0]!r}")
        tags, scale = {model._tags[name] for name in names}, model._store.scale
        bound = lagrangean_cost_bound(session.problem, lambda row: row.line in tags, _count(steps, "steps"), limits)
    if bound is None:
        return math.inf if scale > 0 else -math.inf
    return divide(bound, scale)


@contextmanager
def _asking(model: Model, time_limit: float | None = None) -> Iterator[tuple[Session, Limits]]:
    if not isinstance(model, Model):
        raise TypeError(f"expected a model, not {described(model)}")
    limits = model._limits(time_limit, None)
    with model._turn():
        model._store.catch_up()
        model._store.name_literals()
        yield model._session, limits


def _count(value: int, name: str) -> int:
    if (value := whole(value)) < 0:
        raise ValueError(f"{name} must be 0 or more, not {value}")
    return value


def _budget(max_literals: int) -> Budget:
    return Budget(_count(max_literals, "max_literals"))


def _weakness(max_weakness: int | None) -> int | None:
    return None if max_weakness is None else _count(max_weakness, "max_weakness")


def _inequalities(condition: Condition) -> tuple[SymbolTable | None, list[Exact]]:
    constraint = constraint_of(condition)
    if constraint._relation == UNEQUAL:
        raise ValueError("`!=` is not a linear constraint; add it to a model and ask for that model's prime_clauses")
    rows = [Row(side.terms, AT_LEAST, side.degree) for side in sides_of(_in_bits(constraint))]
    return constraint._symbols, [next(sides_of(excused(row, list(constraint._excuses)))) for row in rows]


def _in_bits(constraint: Constraint) -> Row:
    """Each integer gives way to the bits of its distance from its lower bound."""
    symbols, terms, bound = constraint._symbols or SymbolTable(), [], constraint._bound
    for weight, code in constraint._row().terms:
        if symbols.is_condition(code):
            terms.append((weight, code))
            continue
        lower, upper = symbols.bounds_of(Form((1, code)))
        bits = [Node("bit", (Form((1, code), -lower),), place) for place in range((upper - lower).bit_length())]
        terms += [(weight << place, symbols.code_of(bit)) for place, bit in enumerate(bits)]
        bound -= weight * lower
    return Row(terms, constraint._relation, bound)


def _problem_literals(model: Model, sides: list[Exact]) -> dict[int, int]:
    """By the code of each literal in them, and of its negation."""
    codes = [code ^ sign for side in sides for _, code in side.terms for sign in (0, 1)]
    model._store.catch_up(codes)
    return {code: model._store.literal_of(code) for code in codes}


def _constraint(symbols: SymbolTable | None, side: Exact) -> Constraint:
    return Constraint(symbols, flattened(side.terms), AT_LEAST, side.degree)


def _literals(symbols: SymbolTable | None, codes: list[int]) -> list[Literal]:
    return [] if symbols is None else [Literal(symbols, code) for code in codes]


def _renamed(symbols: SymbolTable, defaults: bytes) -> list[Literal]:
    return _literals(symbols, [2 * variable for variable, default in enumerate(defaults) if default])


def _result(model: Model, answer: Answer) -> Result:
    store = model._store
    values = None if answer.model is None else store.verified(answer.model, [])
    result = Result(store.declared, values, answer.status)
    if values is not None and store.problem.objective is not None:
        result.objective = in_user_units(store.problem.objective.cost(values), store.scale)
    return result
