from collections import Counter

from prs.strategies.local.rota import Rota


def walks_given(gains):
    rota, walks = Rota(len(gains)), Counter()
    for _ in range(300):
        walks[rota.current] += 1
        rota.move_on(10_000, gains[rota.current])
    return walks


def test_styles_that_all_fail_share_the_walks_evenly():
    assert walks_given([0, 0, 0]) == {0: 100, 1: 100, 2: 100}


def test_the_fastest_style_gets_most_walks_and_none_starves():
    walks = walks_given([1, 0, 50])
    assert walks[2] > 4 * walks[0] > 16 * walks[1] > 16


def test_the_style_of_the_latest_success_keeps_most_walks_once_all_fail():
    rota, walks = Rota(3), Counter()
    for gain in [1] * 3 + [0] * 300:
        walks[rota.current] += 1
        rota.move_on(10_000, gain)
    assert walks[2] > 2 * max(walks[0], walks[1])


def test_a_success_ends_a_stall():
    rota = Rota(2)
    rota.move_on(100, 0)
    rota.move_on(100, 0)
    assert rota.is_stalled()
    assert rota.is_wary()
    rota.move_on(100, 1)
    assert not rota.is_stalled()
    assert not rota.is_wary()
