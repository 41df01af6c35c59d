"""Judging a plan with plado, whose parser and semantics share nothing with PRS."""

from pathlib import Path

from plado.parser import parse_and_normalize
from plado.semantics.applicable_actions_generator import ApplicableActionsGenerator
from plado.semantics.goal_checker import GoalChecker
from plado.semantics.successor_generator import SuccessorGenerator
from plado.semantics.task import Task


def plan_actions(text: str) -> list[str]:
    return [action for line in text.lower().splitlines() if (action := line.partition(";")[0].strip())]


def plan_fault(domain: Path, problem: Path, text: str) -> str:
    """What is wrong with the plan, or nothing."""
    task = Task(*parse_and_normalize(str(domain), str(problem)))
    applicable, successors, state = ApplicableActionsGenerator(task), SuccessorGenerator(task), task.initial_state
    for number, line in enumerate(plan_actions(text), 1):
        choices = {task.dump_action(*action).lower(): action for action in applicable(state)}
        if line not in choices:
            return f"action {number}, {line}, cannot be taken"
        ((state, _),) = successors(state, choices[line])
    return "" if GoalChecker(task)(state) else "the goal is not reached"
