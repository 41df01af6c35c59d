import re
import runpy
from pathlib import Path

ROOT = Path(__file__).parents[1]


def printed_by(name, capsys):
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"))
    return capsys.readouterr().out.splitlines()


def test_knapsack(capsys):
    assert printed_by("knapsack", capsys) == [
        "value 650, weight 380: tent, water, map",
        "without the tent: value 575",
        "without the water: value 625",
        "without the map: value 510",
    ]


def test_scheduling(capsys):
    heading, *days = printed_by("scheduling", capsys)
    roster = [re.findall(r"=(\w+)", day) for day in days]
    assert heading == "OPTIMAL: refused wishes weigh 1"
    assert [len(set(nurses)) for nurses in roster] == [3] * 7
    assert all(roster[day][2] != roster[day + 1][0] for day in range(6))
    assert set(roster[5]) == {"Cleo", "Dev", "Eve"}


def test_job_shop(capsys):
    heading, *machines, rush = printed_by("job_shop", capsys)
    assert heading == "OPTIMAL: all done after 220 minutes"
    assert [sorted(re.findall(r"job (\d)", machine)) for machine in machines] == [list("01234")] * 4
    assert rush.endswith(": the steps of job 0; the steps of job 3; one saw")


def test_tour(capsys):
    heading, route = printed_by("tour", capsys)
    assert (heading, len(set(route.split(" - ")))) == ("OPTIMAL: 365.1 km", 12)
    assert route.startswith("Ash") and route.endswith("Ash")


def test_configurator(capsys):
    lines = printed_by("configurator", capsys)
    assert lines[:2] == [
        "sunroof: entails [~roof rack]; cars left: 4",
        "tow bar: entails [petrol, ~electric, manual, ~roof rack]; cars left: 1",
    ]
    reasons = "electric cars have no gearbox; towing needs the manual gearbox"
    assert lines[2] == f"electric: refused, since [tow bar, electric] clash: {reasons}"
    assert "refused, since [sunroof, tow bar, " in lines[3]
