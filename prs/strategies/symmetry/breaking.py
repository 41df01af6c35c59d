"""Once a short search has failed: find the original problem's symmetries, and derive a problem that breaks them.

Of each set of symmetric solutions it keeps at least the lexicographic leader (Crawford and others 1996), so it has the
same optimum. Nothing that was learned comes along, because the proof can argue by symmetry only about what the
symmetries respect: the input, the first units, and the bounds on the objective.
"""

from collections.abc import Generator, Iterator
from functools import partial

from prs.problem.numbering import Numbering
from prs.prooflog.rules import inequality_text, log_forgetting, log_rule
from prs.strategies.run import Legacy, Run, Start
from prs.strategies.symmetry.clauses import Breaker
from prs.strategies.symmetry.detection import find_plan
from prs.strategies.symmetry.patience import Patience
from prs.strategies.symmetry.proving import log_into_core, log_order
from prs.strategies.symmetry.unbroken import SEEKERS, UnbrokenSearch, lead, leave_proof, moves_of


def retire_proof(run: Run) -> Iterator[Run]:
    log, incumbent, objective = run.engine.proof, run.incumbent, run.derived.original.objective
    first_kept, log.numbering = log.last_id + 1, Numbering()
    for literal in run.first_units if log.enabled else ():
        log_rule(log, "rup", inequality_text(log, [(1, literal)], 1))
    if objective is not None and incumbent.bound_id:
        bound = inequality_text(log, objective.terms, incumbent.bound - objective.constant)
        incumbent.bound_id = log_rule(log, "ia", bound, ":", incumbent.bound_id)
    log_into_core(log, first_kept)
    yield run  # the published answer must stop naming a step before that is deleted
    log_forgetting(log, log.last_input_id + 1, first_kept)


def break_symmetries(patience: Patience) -> Generator[Run, None, Run | None]:
    """Returns a run on the derived problem. If there is none, it has done nothing but take some steps of the search."""
    plan = yield from find_plan(patience)
    if plan is None:
        return None
    yield from patience.wait_for_component()
    run, log, moves = patience.run, patience.run.engine.proof, moves_of(plan)
    yield from retire_proof(run)
    log_order(log, plan.order)
    breaker = Breaker(run.derived.original, run.first_units, plan.order, log)
    for comparison in plan.comparisons:
        breaker.add_comparison(comparison)
        run.engine.statistics.symmetries += 1
        yield run
    leave_proof(run.search)
    answer, staying = run.incumbent.answer(), [each for each in run.strategies if each.name in SEEKERS]
    if answer.model is not None:
        lead(moves, answer.model)
        answer = answer._replace(model=bytes(moves.values.view()))
    guests = [partial(UnbrokenSearch, free=strategy, moves=moves) for strategy in staying]
    options, names = run.options.changed(symmetry=False), {strategy.name for strategy in staying}
    options.local_search &= "local" not in names
    options.neighbourhoods &= "neighbourhoods" not in names
    legacy = Legacy(answer, run.first_units, run.statistics(), guests)
    return Run(breaker.derived(), options, log, Start(legacy=legacy))
