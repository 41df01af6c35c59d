"""One engine at work on one derived problem, from its loading until a smaller problem takes its place."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from prs.native import int32s
from prs.options import Options
from prs.presolve.derived import Derived
from prs.presolve.dominance import fix_by_dominance
from prs.problem.answer import Answer
from prs.prooflog.log import ProofLog
from prs.prooflog.rules import log_forgetting, log_sum
from prs.propagate.census import count_given_literals, is_nearly_all_clauses
from prs.propagate.engine import Engine, counts_of
from prs.propagate.lemmas import Lemmas, lemmas_of, unpack
from prs.propagate.loading import new_engine
from prs.propagate.root import add_unit, propagate_root
from prs.search.state import inherit_preferences, load_search, new_search
from prs.strategies.incumbent import Incumbent
from prs.strategies.schedule import skip_first_turns, take_first_turns, take_further_turns
from prs.strategies.strategy import SolvePart, Strategy
from prs.strengthen.rounds import Strengthening

LITERALS_PER_COUNTING_LITERAL = 30


def hardly_counts(engine: Engine) -> bool:
    """Where cardinalities carry the argument, the habits of search on pure clauses delay a solution."""
    return LITERALS_PER_COUNTING_LITERAL * count_given_literals(engine, False) < count_given_literals(engine, True)


class Legacy(NamedTuple):
    """What a run takes over from an earlier one on the same original problem."""

    answer: Answer
    first_units: Sequence[int]  # of the original: those fixed before any search, which symmetries must respect
    counts: Mapping[str, int] = {}
    guests: Sequence[Callable[[Incumbent], Strategy]] = ()  # strategies that have an engine of their own
    is_strengthened: bool = False
    standings: Mapping[str, tuple[float, int]] = {}  # of the strategies that have had their first turns
    stale_steps: range = range(0)  # of the proof, once this run has restated what it needs of them


class Start(NamedTuple):
    """What is known before a run begins."""

    hint: Sequence[int] = ()  # literals that a good solution may have
    fixed: Sequence[int] = ()  # literals that must hold; not with a proof
    assumptions: Sequence[int] = ()  # the same, but a refutation names those that it needed
    lemmas: Lemmas | None = None
    legacy: Legacy | None = None
    may_presolve: bool = True  # not where another worker does that


class Run:
    def __init__(self, derived: Derived, options: Options, proof: ProofLog | None, start: Start) -> None:
        self.options, self.start, self.legacy = options, start, start.legacy or Legacy(Answer(), ())
        self.engine = new_engine(options, derived.problem.variable_count, proof, derived.numbering)
        self.search = new_search(self.engine)
        self.derived = derived._replace(link_id=log_sum(self.engine.proof, [(derived.link_id, 1)]))
        self.incumbent = Incumbent(self.derived, self.search, start.assumptions, may_lose_solutions=True)
        self.incumbent.carry_on(self.legacy.answer)
        self.strengthening = Strengthening(self.engine, has_new_rows=not self.legacy.is_strengthened)
        self.strategies = [guest(self.incumbent) for guest in self.legacy.guests]
        self.first_units = self.legacy.first_units
        self.first_step = 0  # of the proof after loading; 0 until then

    @property
    def work(self) -> int:
        """With that of earlier runs."""
        return self.legacy.counts.get("work", 0) + self.engine.work

    def statistics(self) -> dict[str, int]:
        counts = Counter(counts_of(self.engine) | {f"{each.name}_work": each.spent for each in self.strategies})
        counts.update(self.legacy.counts)
        return dict(counts)

    def load(self) -> Iterator[None]:
        engine, problem, options = self.engine, self.derived.problem, self.options
        yield from load_search(self.search, problem, proof_ids=self.derived.row_ids)
        for literal in self.start.fixed:
            add_unit(engine, literal)
        yield
        if self.start.legacy is None:
            may_choose = options.strengthen and options.dominance and not self.start.hint and not problem.rows.wide
            if propagate_root(engine) and may_choose:
                fix_by_dominance(engine, self.incumbent.normal.terms, self.strengthening.first_budget())
            self.first_units = int32s(engine.trail.view())
            if len(engine.assignments) > problem.variable_count:
                self.first_units = [literal for literal in self.first_units if literal < 2 * problem.variable_count]
        if self.start.lemmas is not None:
            unpack(self.start.lemmas, engine)
            self.start = self.start._replace(lemmas=None)
        if self.incumbent.cost is not None:
            self.incumbent.follow_model()
        log_forgetting(engine.proof, self.legacy.stale_steps.start, self.legacy.stale_steps.stop)
        self.first_step = engine.proof.last_id + 1
        if self.start.hint:
            self.incumbent.try_literals(self.start.hint, options.first_turn)
        yield

    def take_turns(self, solve_part: SolvePart) -> Iterator[Derived | None]:
        """Call after loading. It yields a smaller problem if it finds one that is worth a new run."""
        incumbent, strategies, standings = self.incumbent, self.strategies, self.legacy.standings
        if standings:
            skip_first_turns(incumbent, self.strengthening, strategies)
            for strategy in strategies:
                strategy.clock, strategy.fruitless_turns = standings.get(strategy.name, (0.0, 0))
        else:
            yield from take_first_turns(incumbent, self.strengthening, strategies)
        # Clauses with no objective get no LP, and plain search has had all that presolve could give it.
        may_gain = incumbent.problem.objective is not None or not is_nearly_all_clauses(self.engine)
        self.search.is_clausal = not may_gain and hardly_counts(self.engine)
        if self.options.presolve and self.start.may_presolve and may_gain and not incumbent.assumptions:
            from prs.strategies.restarting import take_turns_and_presolve  # easy problems are settled before this

            yield from take_turns_and_presolve(incumbent, strategies, bool(standings), solve_part)
        yield from take_further_turns(incumbent, strategies, solve_part)

    def standings(self) -> dict[str, tuple[float, int]]:
        """Of each strategy: how far its clock is ahead, and its fruitless turns."""
        latest = min(each.clock for each in self.strategies if each.share() > 0)
        return {each.name: (max(0.0, each.clock - latest), each.fruitless_turns) for each in self.strategies}

    def successor(self, derived: Derived) -> "Run":
        """On a presolved problem, with what this run has learned about the variables that are left."""
        stale = range(0) if derived.is_part else range(self.first_step, self.engine.proof.last_id + 1)
        answer, guests = self.incumbent.answer(), self.legacy.guests
        legacy = Legacy(answer, self.first_units, self.statistics(), guests, True, self.standings(), stale)
        lemmas = lemmas_of(self.engine, len(derived.numbering.variables), least_glue=1)
        run = Run(derived, self.options, self.engine.proof, Start(lemmas=lemmas, legacy=legacy))
        inherit_preferences(run.search, self.search)
        return run
