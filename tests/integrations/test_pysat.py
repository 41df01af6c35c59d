import inspect
import random
import threading

import pytest
from pysat import solvers
from pysat.examples.fm import FM
from pysat.examples.genhard import PHP
from pysat.examples.lbx import LBX
from pysat.examples.lsu import LSU
from pysat.examples.mcsls import MCSls
from pysat.examples.models import enumerate_models
from pysat.examples.musx import MUSX
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF, CNFPlus, IDPool

from prs.integrations.pysat import Solver, register

register()
# Directly, and behind PySAT's own class.
both_ways = pytest.mark.parametrize("kind", [Solver, solvers.Solver])


def random_literals(rng, variable_count, size):
    return [rng.choice([1, -1]) * variable for variable in rng.sample(range(1, variable_count + 1), size)]


def random_clauses(rng, variable_count, count, sizes=(2, 3, 3, 3)):
    return [random_literals(rng, variable_count, rng.choice(sizes)) for _ in range(count)]


def hard_clauses():
    return random_clauses(random.Random(0), 500, 2200, sizes=[3])


def random_maxsat(seed):
    rng, formula = random.Random(seed), WCNF()
    for clause in random_clauses(rng, 8, 6, sizes=[3]):
        formula.append(clause)
    for clause in random_clauses(rng, 8, 16, sizes=[1, 1, 2]):
        formula.append(clause, weight=rng.randint(1, 9))
    return formula


@both_ways
def test_random_dialogues_agree_with_minicard(kind):
    for seed in range(50):
        rng, clauses, at_mosts = random.Random(seed), [], []
        with kind("prs") as ours, solvers.Solver("minicard") as theirs:
            for variable_count in range(6, 16):
                new = random_clauses(rng, variable_count, 3)
                at_most = random_literals(rng, variable_count, 6), rng.randint(3, 5)
                clauses, at_mosts = clauses + new, [*at_mosts, at_most]
                for solver in (ours, theirs):
                    solver.append_formula(new)
                    solver.add_atmost(*at_most)
                ours.set_phases(random_literals(rng, variable_count, rng.randrange(3)))
                assumptions = random_literals(rng, variable_count, rng.randrange(4))
                is_consistent, implied = ours.propagate(assumptions, phase_saving=rng.randrange(3))
                assert ours.solve(assumptions) == theirs.solve(assumptions) == ours.get_status(), seed
                if ours.get_status():
                    model = set(ours.get_model())
                    assert is_consistent and ours.get_core() is None and len(model) == ours.nof_vars()
                    assert not any(theirs.solve([*assumptions, -literal]) for literal in implied), seed
                    assert model >= set(assumptions) and all(model.intersection(clause) for clause in clauses)
                    assert all(len(model.intersection(literals)) <= most for literals, most in at_mosts)
                else:
                    core = ours.get_core() or []
                    assert ours.get_model() is None and set(core) <= set(assumptions) and not theirs.solve(core), seed


@both_ways
def test_enumeration_and_propagation_agree_with_minisat(kind):
    for seed in range(60):
        rng = random.Random(seed)
        clauses = [*random_clauses(rng, 7, 14), list(range(1, 8))]
        assumptions, projection = random_literals(rng, 7, rng.randrange(3)), rng.sample(range(1, 8), rng.randrange(4))
        with kind("prs", clauses) as ours, solvers.Solver("m22", clauses) as theirs:
            (is_consistent, assigned), expected = ours.propagate(assumptions), theirs.propagate(assumptions)
            assert is_consistent == expected[0]
            assert not is_consistent or sorted(assigned) == sorted(expected[1])
            assert sorted(ours.enum_models(assumptions, projection)) == sorted(
                theirs.enum_models(assumptions, projection)
            )
            assert sorted(ours.enum_models()) == sorted(theirs.enum_models())


@both_ways
def test_weighted_at_most_takes_any_integers(kind):
    solver = kind("prs")
    solver.add_atmost([1, 2, -3], 10**30, weights=[10**30, 1, -1])
    assert solver.supports_atmost()
    assert solver.propagate([1, 2])[1] in ([1, 2], [1, 2, -3])
    assert not solver.solve([1, 2, 3])
    assert len(list(solver.enum_models())) == 7


@both_ways
def test_a_formula_may_hold_at_most_constraints(kind):
    formula = CNFPlus()
    formula.extend([[1, 2], [3, 4]])
    formula.append([[1, 2, 3, 4], 2], is_atmost=True)
    solver = kind("prs", formula)
    assert (solver.nof_vars(), solver.nof_clauses()) == (4, 3)
    assert solver.add_clause([1], no_return=False) is True
    assert solver.append_formula([[2]], no_return=False) is False
    assert solver.add_atmost([1], 1, no_return=False) is False
    assert (solver.solve([3]), solver.get_core(), solver.get_proof()) == (False, None, None)


@both_ways
def test_phases_choose_among_models(kind):
    solver = kind("prs", [[1, 2, 3, 4]])
    for phases in ([1, -2, 3, -4], [-1, 2, -3, 4], [1, 2, 3, 4]):
        solver.set_phases(phases)
        assert solver.solve() and solver.get_model() == phases


@both_ways
def test_budgets_are_spent_and_renewed(kind):
    solver = kind("prs", hard_clauses())
    for total in (100, 200):
        solver.conf_budget(100)
        assert solver.solve_limited() is solver.solve_limited() is solver.get_status() is solver.get_model() is None
        assert total <= solver.accum_stats()["conflicts"] < total + 20
    solver.conf_budget(-1)
    for name, set_budget in [("propagations", solver.prop_budget), ("decisions", solver.dec_budget)]:
        before = solver.accum_stats()[name]
        set_budget(500)
        assert solver.solve_limited() is None
        assert solver.accum_stats()[name] >= before + 500
        set_budget(-1)
    assert solver.solve_limited([1, -1]) is False


@both_ways
def test_an_interrupt_holds_until_it_is_cleared(kind):
    solver = kind("prs", hard_clauses())
    threading.Timer(0.05, solver.interrupt).start()
    assert solver.solve_limited(expect_interrupt=True) is None
    assert solver.solve_limited([1, -1], expect_interrupt=True) is None
    solver.clear_interrupt()
    assert solver.solve_limited([1, -1]) is False
    assert sorted(solver.get_core()) == [-1, 1]


@both_ways
def test_pigeons_are_counted_and_timed(kind):
    solver = kind("prs", PHP(15), use_timer=True)
    solver.start_mode(warm=True)
    assert solver.solve() is False
    first, statistics = solver.time(), solver.accum_stats()
    solver.configure({"seed": 3})
    assert solver.accum_stats() == statistics
    assert statistics.keys() == solvers.Solver("m22").accum_stats().keys()
    assert solver.solve() is False
    assert solver.time_accum() == first + solver.time() > first


@pytest.mark.parametrize("seed", range(8))
def test_the_tools_of_pysat_give_the_same_answers(seed):
    unweighted = random_maxsat(seed)
    unweighted.wght = [1] * len(unweighted.soft)

    def answers(name):
        tools = [
            RC2(random_maxsat(seed), solver=name, adapt=True, exhaust=True, minz=True, trim=2),
            RC2Stratified(random_maxsat(seed), solver=name),
            FM(random_maxsat(seed), solver=name, verbose=0, enc=1),
        ]
        for tool in tools:
            tool.compute()
        linear = LSU(unweighted, solver=name)
        linear.solve()
        return [tool.cost for tool in [*tools, linear]], corrections(LBX, name), corrections(MCSls, name)

    def corrections(kind, name):
        tool, found = kind(random_maxsat(seed), use_cld=True, solver_name=name), set()
        for correction in tool.enumerate():
            tool.block(correction)
            found.add(frozenset(correction))
        return found

    assert answers("prs") == answers("g3")
    formula = random_maxsat(seed)
    core = [formula.soft[number - 1] for number in MUSX(formula, solver="prs", verbosity=0).compute()]
    assert not solvers.Solver("m22", formula.hard + core).solve()
    assert all(solvers.Solver("m22", formula.hard + core[:at] + core[at + 1 :]).solve() for at in range(len(core)))


@both_ways
@pytest.mark.parametrize(
    "keyword", [{"incr": True}, {"warm_start": True}, {"native_card": True}, {"sync_with": IDPool()}]
)
def test_the_keywords_of_pysat_are_accepted(kind, keyword):
    with kind("prs", [[1, 2]], **keyword) as solver:
        solver.activate_atmost()
        solver.add_atmost([1, 2], 1)
        assert sorted(solver.enum_models()) == [[-1, 2], [1, -2]]


def test_the_model_lister_of_pysat_runs(capsys):
    formula = CNFPlus()
    formula.extend([[1, 2], [3, 4]])
    formula.append([[1, 2, 3, 4], 2], is_atmost=True)
    enumerate_models(formula, -1, "prs", warm=True)
    assert sum(line.startswith("v ") for line in capsys.readouterr().out.splitlines()) == 4


@both_ways
def test_configure_takes_effect(kind):
    solver = kind("prs", PHP(12))
    solver.configure(parameters={"strengthen": False})
    assert not getattr(solver, "solver", solver)._session.options.strengthen
    with pytest.raises(TypeError, match="speed"):
        solver.configure({"speed": 11})


def test_other_solvers_keep_their_ways():
    solver = solvers.Solver("m22")
    solver.configure({"speed": 11})
    with pytest.raises(NotImplementedError):
        solver.activate_atmost()


@both_ways
@pytest.mark.parametrize("projection", [[0], [-1], [2, 2], [3]])
def test_a_projection_that_pysat_refuses_is_refused(kind, projection):
    for solver in (solvers.Solver("m22", [[1, 2]]), kind("prs", [[1, 2]])):
        with pytest.raises(ValueError, match="rojection"):
            list(solver.enum_models(projection=projection))
        assert (solver.nof_vars(), len(list(solver.enum_models()))) == (2, 3)


@both_ways
def test_new_starts_afresh_only_after_delete(kind):
    solver = kind("prs", [[1]])
    solver.new("prs", [[-1]])
    assert solver.solve() and solver.get_model() == [1]
    solver.delete()
    solver.new("prs", [[-1]], seed=2)
    assert solver.get_status() is None
    assert solver.solve() and solver.get_model() == [-1]


def test_parameters_have_the_names_that_pysat_gives_them():
    for name, method in inspect.getmembers(Solver, inspect.isfunction):
        if not name.startswith("_"):
            expected = inspect.signature(getattr(solvers.Solver, name))
            assert list(inspect.signature(method).parameters) == list(expected.parameters)


@pytest.mark.parametrize(
    ("misuse", "error"),
    [
        (lambda solver: solver.add_clause([2, 0]), ValueError),
        (lambda solver: solver.add_clause([2, 1 << 40]), ValueError),
        (lambda solver: solver.add_clause([2, 1.0]), TypeError),
        (lambda solver: solver.add_atmost([1, 2], 1, [1]), ValueError),
        (lambda solver: solver.add_atmost([1, 2], 0.5), TypeError),
        (lambda solver: solver.add_xor_clause([1, 2]), NotImplementedError),
        (lambda solver: solver.solve(["2"]), TypeError),
        (lambda solver: solver.configure({"speed": 11}), TypeError),
        (lambda solver: Solver(with_proof=True), NotImplementedError),
        (lambda solver: Solver([[1]]), TypeError),
    ],
)
def test_misuse_is_refused_and_changes_nothing(misuse, error):
    with Solver(bootstrap_with=[[1]]) as solver:
        with pytest.raises(error):
            misuse(solver)
        assert solver.solve() and solver.get_model() == [1]
    with pytest.raises(RuntimeError, match="deleted"):
        solver.solve()
