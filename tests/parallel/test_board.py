from math import inf

from prs.parallel.board import Board
from prs.parallel.messages import Report, Stage
from prs.parallel.roles import CUBES
from prs.problem.answer import Answer
from prs.strategies.cubes import Cube, Holding


def test_a_report_from_an_earlier_stage_leaves_the_trees_alone():
    """Its cubes name other variables, and what it has closed is no part of the new tree."""
    board = Board(Answer())
    place = board.join()

    def trade(stage, holding):
        return board.trade(place, Report(Answer(), is_between_turns=True, stage=stage, holdings={CUBES: holding}))

    board.post_stage(Stage(1, None, None, None))
    assert trade(1, Holding((), None, inf)).grants[CUBES].cube == Cube(0)
    board.post_stage(Stage(2, None, None, None))
    assert trade(1, Holding([Cube(1, (0,))], None, inf)).grants == {}
    assert list(board.trees[CUBES].waiting) == [Cube(0)]
