from random import Random

import pytest

from benchmarks import simulation
from benchmarks.recording import Node, record
from benchmarks.simulation import WORK_PER_SECOND, Simulation, grafted, grown
from prs.options import TABLE
from tests.parallel.teams import covering


def full_tree(depth):
    return Node(int(WORK_PER_SECOND), [full_tree(depth - 1)] * 2 if depth else [])


def test_grafting_replaces_each_leaf():
    assert grafted(full_tree(2), grafted(full_tree(3), None)) == grafted(full_tree(5), None)
    assert grafted(full_tree(5), None).total == 63
    assert grown(full_tree(2), 100).total == pytest.approx(100)


def test_one_worker_has_no_speed_up_and_a_chain_none_on_many():
    assert Simulation(grafted(full_tree(4), None), 1, 0).run().speed_up == 1
    assert Simulation(grafted(Node(10**8, [Node(10**8, [])]), None), 8, 0).run().speed_up == 1


def test_the_scheduler_keeps_up_with_many_workers():
    tree = grafted(full_tree(8), grafted(full_tree(7), None))
    outcome = Simulation(tree, 256, 0.007).run()
    assert outcome.speed_up > 200
    assert outcome.scheduler_load < 0.75


def test_the_recorded_tree_of_an_lp_branches(monkeypatch):
    monkeypatch.setattr(TABLE["first_turn"], "default", 20_000)
    nodes = [record(covering(Random(5), 42))]
    for node in nodes:
        nodes += node.children
    assert sum(len(node.children) > 1 for node in nodes) >= 3


def test_the_command_measures_records_and_simulates(capsys, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(simulation, "CLAUSES_PER_VARIABLE", 5)
    monkeypatch.setattr(simulation, "MEASURED_TRADES", 5)
    simulation.main(["--random", "180", "--workers", "1", "--seconds", "5"])
    lines = capsys.readouterr().out.splitlines()
    assert lines[2].startswith("| random 3-SAT, 180 | 5 | 1 (")
    assert lines[-1].startswith("Simulated speed-ups")
