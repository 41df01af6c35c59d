"""Once a short search has failed: find symmetries, and start again on a second engine in which they are broken."""

from collections.abc import Iterator, Sequence
from typing import Protocol

from prs.prooflog.rules import log_rule
from prs.prooflog.writer import ProofWriter
from prs.propagate.loading import load_rows, new_engine
from prs.propagate.root import add_unit, propagate_root
from prs.search.state import grow_search, new_search
from prs.strategies.incumbent import Incumbent
from prs.strategies.schedule import run_strategies
from prs.strategies.shares import UNBROKEN_FACTORS
from prs.strategies.strategy import Strategy
from prs.strategies.symmetry.clauses import add_plan
from prs.strategies.symmetry.detection import find_plan
from prs.strategies.symmetry.plan import Plan
from prs.strategies.symmetry.proving import inequality_text, log_fresh_start, log_into_core, log_order
from prs.strategies.symmetry.scouts import Scout, lead, moves_of
from prs.strengthen.rounds import Strengthening


class Run(Protocol):
    """What a restart needs of the solver."""

    incumbent: Incumbent
    strategies: list[Strategy]
    proof: ProofWriter | None
    first_units: Sequence[int]

    def continue_with(self, incumbent: Incumbent, strategies: Sequence[Strategy]) -> None: ...


def retire_proof(incumbent: Incumbent, units: Sequence[int], plan: Plan) -> Iterator[None]:
    """Keep only what the symmetries respect: the units and the bounds on the objective."""
    log, objective = incumbent.engine.proof, incumbent.problem.objective
    first_kept = log.last_id + 1
    for literal in units if log.enabled else ():
        log_rule(log, "rup", inequality_text(log, [(1, literal)], 1))
    if objective is not None and incumbent.bound_id:
        bound = inequality_text(log, objective.terms, incumbent.bound - objective.constant)
        incumbent.bound_id = log_rule(log, "ia", bound, ":", incumbent.bound_id)
    log_into_core(log, first_kept)
    yield  # the published answer must stop naming a step before that is deleted
    log_fresh_start(log, first_kept)
    log_order(log, plan.order)
    yield


def successor(solver: Run) -> Incumbent:
    """With an empty engine that carries on the proof, and without the strategies that stay behind."""
    first, names = solver.incumbent, {strategy.name for strategy in solver.strategies}
    options = first.engine.options.changed()
    options.local_search &= "local" not in names
    options.neighbourhoods &= "neighbourhoods" not in names
    engine = new_engine(options, first.problem.variable_count, solver.proof)
    engine.proof.last_id = first.engine.proof.last_id
    second = Incumbent(first.problem, new_search(engine))
    second.model, second.cost, second.solution_count = first.model, first.cost, first.solution_count
    second.bound, second.goal_bound, second.bound_id = first.bound, first.goal_bound, first.bound_id
    second.may_lose_solutions = True
    return second


def restart(solver: Run, units: Sequence[int], plan: Plan) -> Iterator[None]:
    first, moves = solver.incumbent, moves_of(plan)
    yield from retire_proof(first, units, plan)
    second = successor(solver)
    scouts = [Scout(second, strategy, moves) for strategy in solver.strategies if strategy.name in UNBROKEN_FACTORS]
    solver.continue_with(second, scouts)
    yield from load_rows(second.engine, first.problem)
    for literal in units:
        add_unit(second.engine, literal)
    yield from add_plan(second.engine, plan)
    propagate_root(second.engine)
    grow_search(second.search)
    if first.model is not None:
        lead(moves, first.model)
        second.take_over(bytes(moves.values.view()), first.engine.proof.solution_id)
    yield
    yield from run_strategies(second, Strengthening(second.engine), solver.strategies)


def break_symmetries(solver: Run, steps: Iterator[None]) -> Iterator[None]:
    """It ends only if it finds none, and has then done nothing but take some `steps` of the first search."""
    units = [literal for literal in solver.first_units if literal < 2 * solver.incumbent.problem.variable_count]
    plan = yield from find_plan(solver.incumbent, units, steps)
    if plan is not None:
        yield from restart(solver, units, plan)
