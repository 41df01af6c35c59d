"""Making a plan cheaper by planning parts of it again, under a weighted row that bounds their cost.

A window is a set of actions that can be taken one right after another. It is a small task of its own: from the state
before it, to what the rest of the plan needs. Either all of it is planned afresh, or most is pinned and what served one
object is fitted in again. Windows grow while their search ends in time, and shrink when it does not.
"""

from collections import Counter
from dataclasses import replace
from itertools import chain, compress, product
from operator import or_
from random import Random
from typing import NamedTuple

from prs.options import Options
from prs.planning.encoding import Encoding
from prs.planning.ground import Action, Ground, Plan, Resource, plan_cost, pruned
from prs.planning.shortening import inherited, scheduled, shortened
from prs.planning.states import fits_resources, needed_for, resumed
from prs.planning.timeline import Branching, Timeline
from prs.problem.rows import AT_LEAST, AT_MOST, PACKED_LIMIT, Row
from prs.search.state import PAUSED, SATISFIED
from prs.solve.limits import Limits

FIRST_WORK = 1_000_000  # for each search


class Kind(NamedTuple):
    objects: int  # the window is about so many; if 0, about all
    is_pinned: bool


class Windows:
    def __init__(self, task: Ground, options: Options, limits: Limits) -> None:
        self.task, self.options, self.limits = task, options, limits
        self.chance = Random(options.seed)
        self.sizes = {Kind(*kind): 20.0 if kind[1] else 6.0 for kind in product(range(3), (False, True))}
        self.work = FIRST_WORK
        self.has_settled_whole = False  # the last window was the whole plan, and its steps hold no cheaper one
        self.by_name = {action.name: action for action in task.actions}
        self.groups = [{literal >> 1 for literal in group} for group in task.groups]
        self.changed = [{literal >> 1 for literal in action.possible_changes} for action in task.actions]

    def choose(self, actions: list[Action], kind: Kind) -> list[int]:
        """The places of some actions in a row, of those that name the window's objects."""
        objects = {self.chance.choice(self.chance.choice(actions).name) for _ in range(kind.objects)}
        places = [place for place, action in enumerate(actions) if not objects or not objects.isdisjoint(action.name)]
        size = round(self.sizes[kind] * self.chance.uniform(0.7, 1.3))
        start = self.chance.randint(-size // 2, max(0, len(places) - size // 2))
        return places[max(0, min(start, len(places) - size)) :][:size]

    def split(self, actions: list[Action], chosen: list[int]) -> list[list[Action]]:
        """Those before, in and after the least window that has the chosen ones."""
        ancestors = list(inherited(self.task, actions, or_, lambda place, earlier: earlier | 1 << place))
        bits, needed = sum(1 << place for place in chosen), 0
        for place in chosen:
            needed |= ancestors[place]
        parts: list[list[Action]] = [[], [], []]
        for place, action in enumerate(actions):
            parts[0 if not ancestors[place] & bits else 1 if needed >> place & 1 else 2].append(action)
        return parts

    def nearby_actions(self, window: list[Action]) -> list[Action]:
        """Those that leave the groups alone, other than the ones that the window changes and a few more."""
        touched = {literal >> 1 for action in window for literal in action.possible_changes}
        share = self.chance.choice((0, 0.1, 0.3))
        is_open = [not touched.isdisjoint(group) or self.chance.random() < share for group in self.groups]
        closed = set[int]().union(*self.groups).difference(*compress(self.groups, is_open))
        return list(compress(self.task.actions, map(closed.isdisjoint, self.changed)))

    def subtask(self, before: list[Action], window: list[Action], after: list[Action]) -> Ground:
        start = resumed(self.task, before)
        end = resumed(start, window)
        resources = [
            first if first.holders else Resource(first.room - second.room + last.room, {})
            for first, second, last in zip(start.resources, end.resources, resumed(end, after).resources, strict=True)
        ]
        goal = tuple(sorted(needed_for(end, after)))
        return pruned(replace(start, actions=self.nearby_actions(window), goal=goal, resources=resources))

    def pinned(self, task: Ground, window: list[Action]) -> Plan:
        """What is left of the window without the goals that one object's actions serve, with empty steps between."""
        name, mentions = self.chance.choice(window).name, Counter(word for action in window for word in action.name)
        victim = min(self.chance.choices(name[1:] or name, k=2), key=mentions.__getitem__)
        spared, rest, kept = {action.name: action for action in task.actions if victim not in action.name}, task, []
        for action in (spared[action.name] for action in window if action.name in spared):
            if rest.with_gates(rest.initial).issuperset(action.precondition) and fits_resources(rest, [action]):
                kept.append(action)
                rest = resumed(rest, [action])
        reached = replace(task, goal=tuple(rest.initial.intersection(task.goal)))
        steps = scheduled(task, shortened(reached, [kept], keeps_steps=False))
        for _ in range(len(steps) + 4):
            steps.insert(self.chance.randint(0, len(steps)), [])
        return steps

    def replan(self, task: Ground, frame: Plan, most: int) -> tuple[Plan | None, bool]:
        """The cheapest plan found that fills in the frame for at most so much, and whether none is cheaper."""
        encoding, best = Encoding(task, is_ordered=True), None
        timeline, steps = Timeline(encoding, self.options, self.limits), min(len(frame), encoding.most_steps())
        timeline.extend(steps)
        variables = dict(zip((action.name for action in encoding.actions), encoding.action_variables, strict=True))
        pins = (step * encoding.stride + variables[action.name] for step in range(steps) for action in frame[step])
        timeline.require(Row([(1, 2 * variable)], AT_LEAST, 1) for variable in pins)
        terms = encoding.total((action.cost for action in encoding.actions), steps)
        branching = self.chance.choice(list(Branching))
        if sum(cost for cost, _ in terms) + most >= PACKED_LIMIT:
            branching = Branching.PLAIN  # the row is split into digits, and only this gives their carries values
        while True:
            timeline.require([Row(terms, AT_MOST, most)])
            if (outcome := timeline.seek(steps, branching, self.work)) != SATISFIED:
                return best, outcome != PAUSED
            best = timeline.plan(steps)
            most = plan_cost(best) - 1

    def improve(self, plan: Plan) -> Plan:
        """Try one window. Every other time the same cost will do, for a change. Raises StoppedError."""
        actions, kind = list(chain(*scheduled(self.task, plan))), self.chance.choice(list(self.sizes))
        before, window, after = self.split(actions, self.choose(actions, kind))
        task, steps = self.subtask(before, window, after), len(scheduled(self.task, [window]))
        frame = self.pinned(task, window) if kind.is_pinned else [[] for _ in range(steps + self.chance.randint(0, 2))]
        found, is_settled = self.replan(task, frame, plan_cost([window]) - self.chance.randrange(2))
        self.sizes[kind] = min(max(3, self.sizes[kind] * (1.1 if is_settled else 0.9)), 3 * len(actions))
        self.has_settled_whole = is_settled and len(window) == len(actions) and not kind.is_pinned
        if found is None:
            return plan
        return scheduled(self.task, [before, [self.by_name[action.name] for action in chain(*found)], after])
