import gzip
import re
import sys
from importlib.metadata import distributions
from pathlib import Path

import pytest

from prs.cli.main import main
from prs.formats.reading import read_source
from prs.planning import circuit, planner
from prs.solve.solver import Solver

pytest.importorskip("fast_downward.translate")
pytest.importorskip("plado")
from benchmarks import planning as race
from benchmarks.validation import judge, plan_actions
from prs.planning import grounding

FERRY = Path(__file__).parents[2] / "instances" / "ferry"
DOMAIN, PROBLEM = FERRY / "domain.pddl", FERRY / "two-cars.pddl"


def plan_fault(domain, problem, text):
    return judge(domain, problem, text)[0]


@pytest.fixture
def plan(capfd):
    def run(*flags, domain=DOMAIN, problem=PROBLEM):
        return main(["plan", str(domain), str(problem), *map(str, flags)]), *capfd.readouterr()

    return run


def changed(path, folder, old, new):
    assert old in path.read_text()
    (folder / path.name).write_text(path.read_text().replace(old, new, 1))
    return folder / path.name


def pigeons(folder, count):
    """One pigeon too many: no pair of facts shows it, and horizons go on for ever."""
    (folder / "d.pddl").write_text(
        "(define (domain d) (:predicates (free ?h) (out ?p) (in ?p)) (:action put :parameters (?p ?h)"
        " :precondition (and (out ?p) (free ?h)) :effect (and (in ?p) (not (out ?p)) (not (free ?h)))))"
    )
    names = [f"o{number}" for number in range(count)]
    out, free, inside = (
        " ".join(f"({predicate} {name})" for name in names[predicate == "free" :])
        for predicate in ("out", "free", "in")
    )
    (folder / "p.pddl").write_text(
        f"(define (problem p) (:domain d) (:objects {' '.join(names)}) (:init {out} {free}) (:goal (and {inside})))"
    )
    return {"domain": folder / "d.pddl", "problem": folder / "p.pddl"}


@pytest.mark.parametrize(
    ("flags", "report"),
    [
        ("", "actions\n"),
        ("--seed 5", "actions\n"),
        ("--max-steps 5", " in 5 steps\n"),
        ("--fewest-steps", " in 5 steps\nfewest steps: proved\n"),
        ("--fewest-actions", "a plan of 8 actions\nfewest actions: proved\n"),
        ("--fewest-steps --fewest-actions", "8 actions in 5 steps\nfewest steps: proved\nfewest actions: proved\n"),
    ],
)
def test_the_validator_accepts_the_plan(plan, flags, report):
    code, text, errors = plan(*flags.split())
    assert (code, plan_fault(DOMAIN, PROBLEM, text)) == (0, "")
    assert errors.endswith(report)
    assert text.count("; step") == 5 * ("steps" in flags)


def test_the_validator_rejects_broken_plans(plan):
    actions = plan_actions(plan()[1])
    assert plan_fault(DOMAIN, PROBLEM, "\n".join(actions[:-1])) == "the goal is not reached"
    assert "cannot be taken" in plan_fault(DOMAIN, PROBLEM, "\n".join(actions[1:]))
    for forbidden in ("(sail tern north island)", "(sail tern north north)", "(sail red north office)"):
        assert "cannot be taken" in plan_fault(DOMAIN, PROBLEM, forbidden)


def test_a_plan_that_fails_its_replay_is_not_printed(plan, monkeypatch):
    monkeypatch.setattr(planner, "shortened", lambda task, found, keeps_steps: found[1:])
    code, text, errors = plan()
    assert (code, text) == (1, "")
    assert "fails its own check" in errors


def test_the_output_is_replaced_only_by_a_plan(plan, tmp_path):
    output = tmp_path / "plan"
    output.write_text("old")
    assert plan("--max-steps", 4, "-o", output) == (20, "", "no plan has at most 4 steps\n")
    assert output.read_text() == "old"
    assert plan("-o", output)[:2] == (0, "")
    assert plan_fault(DOMAIN, PROBLEM, output.read_text()) == ""


def test_bad_outputs_are_refused(plan, tmp_path):
    problem = changed(PROBLEM, tmp_path, "red", "red")
    assert plan("-o", problem, problem=problem) == (1, "", f"{problem}: the output would overwrite the task\n")
    assert "no such folder" in plan("-o", tmp_path / "missing" / "plan")[2]
    assert "not of a folder" in plan("-o", tmp_path, "--time-limit", 0)[2]


@pytest.mark.parametrize("goal", ["(at red north)", "(closed north)", "(= red blue)", "(not (at red island))"])
def test_an_impossible_goal(plan, tmp_path, goal):
    problem = changed(PROBLEM, tmp_path, "(at blue island)", goal)
    assert plan(problem=problem) == (20, "", "no plan exists\n")


def test_a_goal_that_holds_already(plan, tmp_path):
    problem = changed(PROBLEM, tmp_path, "(at red island) (at blue island)", "(closed island)")
    assert plan("--fewest-steps", "--fewest-actions", problem=problem)[:2] == (0, "")


def test_horizons_end_at_the_number_of_states(plan, tmp_path):
    assert plan(**pigeons(tmp_path, 3)) == (20, "", "no plan exists\n")


def test_the_time_limit(plan, tmp_path):
    assert plan("--time-limit", 0.2, **pigeons(tmp_path, 30)) == (3, "", "stopped before a plan was found\n")


def test_a_plan_that_is_not_proved_best_says_so(plan, monkeypatch):
    keep = planner.Planner.keep

    def keep_and_stop(self, found):
        self.limits.interrupted = True
        return keep(self, found)

    monkeypatch.setattr(planner.Planner, "keep", keep_and_stop)
    for noun in ("steps", "actions"):
        code, text, errors = plan(f"--fewest-{noun}")
        assert (code, plan_fault(DOMAIN, PROBLEM, text)) == (10, "")
        assert f"fewest {noun}: not proved" in errors


@pytest.mark.parametrize(("steps", "cost"), [(0, None), (4, None), (5, 8)])
def test_the_written_encoding(plan, tmp_path, steps, cost):
    path = tmp_path / "out.opb"
    assert plan("--max-steps", steps, "--fewest-actions", "--write-opb", path) == (0, "", "")
    answer = Solver(read_source(str(path)).problem).solve(lambda: False)
    assert (answer.status.name, answer.cost) == ("OPTIMAL" if cost else "UNSATISFIABLE", cost)
    if cost:
        notes = [line.split(" is ") for line in path.read_text().splitlines() if ") in step " in line]
        taken = [name.partition(" in step")[0] for variable, name in notes if answer.model[int(variable[3:]) - 1]]
        assert (len(taken), plan_fault(DOMAIN, PROBLEM, "\n".join(taken))) == (cost, "")


@pytest.mark.parametrize(
    "flags",
    ["--write-opb x", "--cheapest --fewest-actions", "--max-steps -1", "--write-opb x --max-steps 2 --fewest-steps"],
)
def test_a_bad_command_line(plan, flags):
    with pytest.raises(SystemExit, match="2"):
        plan(*flags.split())


@pytest.mark.parametrize(
    ("path", "old", "new", "line", "message"),
    [
        (DOMAIN, "(not (closed ?to))", "(imply (closed ?to))", 14, "'imply' takes 2 operands, not 1"),
        (DOMAIN, "(not (closed ?to))", "(exists ?p (closed ?p))", 14, "expected '(', found '?p'"),
        (DOMAIN, "(not (closed ?to))", "(forall (p) (closed p))", 14, "expected a variable, found 'p'"),
        (DOMAIN, "(not (closed ?to))", "((closed ?to))", 14, "unexpected '('"),
        (DOMAIN, "(not (closed ?to))", "(> (fuel ?f) 1)", 14, "numeric fluents"),
        (DOMAIN, "(not (closed ?to))", "(= (fuel ?f) 1)", 14, "numeric fluents"),
        (DOMAIN, "(not (closed ?to))", "(preference (closed ?to))", 14, "preferences"),
        (DOMAIN, "(not (closed ?p))", "(when (full ?f) (increase (total-cost) 1))", 20, "costs under 'when'"),
        (DOMAIN, "(not (closed ?p))", "(decrease (total-cost) 1)", 20, "numeric fluents"),
        (DOMAIN, "(not (closed ?p))", "(increase (total-cost) -1)", 20, "a cost must be a whole number"),
        (DOMAIN, "(not (closed ?p))", "(increase (total-cost) 0.5)", 20, "a cost must be a whole number"),
        (DOMAIN, "(not (closed ?p))", "(increase (total-cost) (toll ?p))", 20, "the function 'toll' is not declared"),
        (DOMAIN, "(not (closed ?p))", "(increase (total-cost) (* 2 3))", 20, "numeric fluents"),
        (DOMAIN, "(not (closed ?p))", "(assign (fuel ?f) 1)", 20, "numeric fluents"),
        (DOMAIN, "(not (closed ?p))", "(probabilistic 0.5 (closed ?p))", 20, "probabilistic effects"),
        (DOMAIN, "(not (closed ?p))", "(= ?p ?p)", 20, "'=' cannot be an effect"),
        (DOMAIN, "(not (closed ?p))", "(shut ?p)", 20, "the predicate 'shut' is not declared"),
        (DOMAIN, "(not (closed ?p))", "(closed ?q)", 20, "the parameter '?q' is not declared"),
        (DOMAIN, "(not (closed ?p))", "(closed p)", 20, "the object 'p' is not declared"),
        (DOMAIN, "(not (closed ?p))", "(closed)", 20, "'closed' has arity 1, not 0"),
        (DOMAIN, "(:action sail", "(:functions (home) - port) (:action sail", 12, "object fluents"),
        (
            DOMAIN,
            "(:action sail",
            "(:derived (full ?f) (full ?f)) (:action sail",
            25,
            "predicate 'full' cannot be an effect",
        ),
        (DOMAIN, "(:action sail", "(:derived (odd) (not (odd))) (:action sail", 12, "its own negation"),
        (DOMAIN, "(:action sail", "(:action) (:action sail", 12, "unexpected ':action'"),
        (DOMAIN, "(:action sail", "(:action sail :vars ()", 12, "unexpected ':vars'"),
        (DOMAIN, "(:action sail", "(:durative-action sail", 12, "durative actions"),
        (DOMAIN, "(:action open", "(:action sail", 17, "the action 'sail' is defined twice"),
        (DOMAIN, "?from ?to - port", "?to ?to - port", 13, "declared twice"),
        (DOMAIN, "(full ?f - ferry)", "(full ?f - boat)", 9, "the type 'boat' is not declared"),
        (DOMAIN, "(domain ferry)", "(problem ferry)", 2, "expected a domain, found a problem"),
        (PROBLEM, "(:domain ferry)", "(:domain boats)", 2, "for the domain 'boats', not 'ferry'"),
        (PROBLEM, "(closed island)", "(closed isle)", 8, "the object 'isle' is not declared"),
        (PROBLEM, "red blue", "red bl.ue", 5, "unexpected 'bl.ue': a name is a letter"),
        (PROBLEM, "(closed island)", "(= (fuel) 3)", 8, "the function 'fuel' is not declared"),
        (PROBLEM, "(closed island)", "(= (total-cost) 3)", 8, "'total-cost' must start at 0"),
        (PROBLEM, "(:goal", "(:init", 1, "has no ':goal'"),
        (PROBLEM, "(:goal", "(:constraints", 9, "trajectory constraints"),
        (PROBLEM, "(closed island)", "(at 10 (closed island))", 8, "timed initial literals"),
        (PROBLEM, "(closed island)", "(not (at red north))", 6, "both true and false"),
        (PROBLEM, "(at blue island))))", "(at blue island))) (:metric minimize (total-time)))", 9, "plan metrics"),
        (PROBLEM, "(at blue island))))", "(at blue island)))", 9, "the file ends before its last ')'"),
        (PROBLEM, "(at blue island))))", "(at blue island)))))", 9, "unexpected ')'"),
        (PROBLEM, "(at blue island)", "(at ?c island)", 9, "the parameter '?c' is not declared"),
        (PROBLEM, PROBLEM.read_text(), "; nothing", 1, "the file holds no problem"),
    ],
)
def test_bad_input_is_refused_with_its_line(plan, tmp_path, path, old, new, line, message):
    copy = changed(path, tmp_path, old, new)
    code, text, errors = plan(**{"domain" if path == DOMAIN else "problem": copy})
    assert (code, text) == (1, "")
    assert errors.startswith(f"{copy}:{line}: ")
    assert message in errors


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (":strips :typing :equality :negative-preconditions", ":adl"),
        ("(:requirements :strips :typing :equality :negative-preconditions)", ""),
        ("(:action sail", "(:action wait :parameters ()) (:action sail"),
        ("(:action sail", "(:action wait :parameters (?x) :precondition () :effect ()) (:action sail"),
        ("(not (= ?from ?to))", "(and (not (not (not (= ?from ?to)))))"),
        ("port vehicle - object", "port - object vehicle - car"),
        ("port vehicle - object", "object port vehicle - object"),
        ("port vehicle - object", "port vehicle - object - port"),
        (":strips", ":durative-actions :fluents :preferences"),
        ("(:constants office - port)", "(:predicates (idle)) (:constants office - port)"),
        ("(:action sail", "(:action wait :effect (and (and) (and (closed office)))) (:action sail"),
        ("(:action sail", "(:predicates (assign ?x ?y)) (:action a :effect (assign office office)) (:action sail"),
        ("(?f - ferry ?from ?to - port)", "(?f -ferry ?from?to - (either port car))"),
    ],
)
def test_other_ways_to_say_it(plan, tmp_path, old, new):
    code, text, _ = plan(domain=changed(DOMAIN, tmp_path, old, new))
    assert (code, plan_fault(DOMAIN, PROBLEM, text)) == (0, "")


def test_case_encoding_and_compression_do_not_matter(plan, tmp_path):
    problem = tmp_path / "p.pddl.gz"
    problem.write_bytes(gzip.compress(PROBLEM.read_text().upper().replace("\n", "\r\n").encode("utf-16")))
    assert plan(problem=problem) == plan()


def test_too_large_a_task_is_refused(plan, monkeypatch):
    monkeypatch.setattr(grounding, "MOST_ATOMS", 3)
    code, text, errors = plan()
    assert (code, text) == (1, "")
    assert "has more than 3" in errors


def test_deep_nesting_is_refused(plan, tmp_path):
    domain = changed(DOMAIN, tmp_path, "(not (closed ?to))", "(not " * 5000 + ")" * 5000)
    assert plan(domain=domain) == (1, "", f"{domain}:14: a formula is nested too deeply\n")


def test_conjunctions_may_nest_to_any_depth(plan, tmp_path):
    domain = changed(DOMAIN, tmp_path, "(not (closed ?to))", "(and (and) " * 500 + "(not (closed ?to))" + ")" * 500)
    assert plan(domain=domain) == plan()


def test_too_many_steps_to_write_are_refused(plan):
    assert plan("--max-steps", 10**12, "--write-opb", "-")[:2] == (1, "")


def test_without_the_extra(plan, monkeypatch):
    monkeypatch.setitem(sys.modules, "fast_downward.translate", None)
    monkeypatch.delitem(sys.modules, "prs.planning.grounding", raising=False)
    remedy = "run `pip install '.[planning]'` in PRS's checkout"
    assert plan() == (1, "", f"prs: reading PDDL needs fast-downward-translate: {remedy}\n")


@pytest.fixture
def tolls(tmp_path):
    """The direct road costs 10, and the way round 2 + 3. The last road has no toll, so it cannot be taken."""
    (tmp_path / "domain.pddl").write_text(
        "(define (domain d) (:predicates (at ?x)) (:functions (toll ?x ?y) (total-cost) - number)"
        " (:action go :parameters (?x ?y) :precondition (at ?x)"
        " :effect (and (at ?y) (not (at ?x)) (increase (total-cost) (toll ?x ?y)))))"
    )
    (tmp_path / "p.pddl").write_text(
        "(define (problem p) (:domain d) (:objects a b c) (:init (at a) (= (toll a c) 10) (= (toll a b) 2)"
        " (= (toll b c) 3)) (:goal (or (at c) (and (at a) (at b)))) (:metric minimize (total-cost)))"
    )
    return {"domain": tmp_path / "domain.pddl", "problem": tmp_path / "p.pddl"}


@pytest.mark.parametrize(
    ("flags", "cost", "report"),
    [
        ("--time-limit 60", 5, "a plan of 2 actions, at cost 5\n"),
        ("--cheapest", 5, "cheapest: proved; no plan of any length costs less than 5\n"),
        ("--cheapest --max-steps 1", 10, "cheapest: proved; no plan of at most 1 step costs less than 10\n"),
        ("--cheapest --fewest-steps", 10, "proved\ncheapest: proved; no plan of at most 1 step costs less than 10\n"),
        ("--fewest-actions", 10, "a plan of 1 action, at cost 10\nfewest actions: proved\n"),
    ],
)
def test_costs(plan, tolls, flags, cost, report):
    code, text, errors = plan(*flags.split(), **tolls)
    assert (code, judge(*tolls.values(), text)) == (0, ("", cost))
    assert text.endswith(f")\n; cost = {cost} (general cost)\n")
    assert errors.endswith(report)


def test_without_a_metric_each_action_costs_one(plan, tolls, tmp_path):
    changed(tolls["problem"], tmp_path, "(:metric minimize (total-cost))", "")
    assert plan("--cheapest", **tolls)[:2] == (0, "(go a c)\n; cost = 1 (unit cost)\n")
    assert "cost" not in plan(**tolls)[1]


def test_a_cost_that_is_proved_only_for_short_plans_says_so(plan, monkeypatch):
    monkeypatch.setattr(planner.Planner, "replan_windows", lambda self, found: found)
    monkeypatch.setattr(
        planner.Planner, "has_cheap_walk", lambda self, *_: setattr(self.limits, "interrupted", True) or True
    )
    code, _, errors = plan("--cheapest")
    assert code == 10
    assert re.search(r"cheapest: not proved; no plan of at most \d steps costs less than 8\n$", errors)


def test_the_written_encoding_has_the_costs(plan, tolls, tmp_path):
    assert plan("--max-steps", 2, "--cheapest", "--write-opb", path := tmp_path / "out.opb", **tolls) == (0, "", "")
    assert Solver(read_source(str(path)).problem).solve().cost == 5


def test_too_large_a_circuit_is_refused(plan, tolls, monkeypatch):
    monkeypatch.setattr(circuit, "MOST_INPUTS", 1)
    assert plan(**tolls) == (
        1,
        "",
        f"{tolls['problem']}: the task's conditions and derived predicates have over 1 parts\n",
    )


def test_the_race(tolls, tmp_path, capsys, monkeypatch):
    if not any(distributions(name="up-fast-downward")):
        pytest.skip("LAMA is not installed")
    for _ in range(2):
        race.main([str(tmp_path), "--store", str(tmp_path / "store")])
        lines = capsys.readouterr().out.splitlines()
        assert lines[2].count("cost 5") == 2
        assert lines[-1] == "| all | 1 | 1 | 1 | 5, 5 | 1.00 | 0, 1, 0 |"
        monkeypatch.setattr(race, "run_planner", None)  # the store has them now
