"""From PDDL files to a task. The translator's own parser is not used, because its messages name no line."""

from collections import defaultdict

from prs.formats.text import load_text, quote
from prs.planning.formulas import ROOT_TYPE, TOTAL_COST, TRUTH, Vocabulary, literals_in, read_number
from prs.planning.syntax import Group, Node, Word, as_group, as_name, parse, typed_list
from prs.planning.task import Atom, Change, Rule, Schema, Task

DOMAIN_SECTIONS = [":requirements", ":types", ":constants", ":predicates", ":functions", ":derived", ":action"]
PROBLEM_SECTIONS = [":domain", ":requirements", ":objects", ":init", ":goal", ":metric"]
ACTION_PARTS = [":parameters", ":precondition", ":effect"]


def read_task(domain_path: str, problem_path: str) -> Task:
    """Raises InputError."""
    reader = Reader()
    name, sections = parse(load_text(domain_path), "domain")
    reader.read_domain(by_keyword(sections, DOMAIN_SECTIONS))
    title, sections = parse(load_text(problem_path), "problem")
    return reader.read_problem(title, by_keyword(sections, PROBLEM_SECTIONS), name)


def by_keyword(sections: list[Group], keywords: list[str]) -> dict[str, list[Group]]:
    """They may come in any order."""
    found = defaultdict(list)
    for section in sections:
        if section.head not in keywords:
            raise section.unexpected()
        found[section.head].append(section)
    return found


def contents(sections: list[Group]) -> list[tuple[Node, list[Word]]]:
    return [item for section in sections for item in typed_list(section[1:])]


def strata_of(rules: dict[str, list[Rule]], heads: dict[str, Group]) -> dict[str, int]:
    strata = dict.fromkeys(rules, 0)
    uses = [(name, literal) for name in rules for rule in rules[name] for literal in literals_in(rule.body)]
    uses = [(name, literal) for name, literal in uses if literal.predicate in rules]
    while low := [(name, used) for name, used in uses if strata[name] < strata[used.predicate] + used.negated]:
        name, used = low[0]
        strata[name] = strata[used.predicate] + used.negated
        if strata[name] >= len(rules):
            raise heads[name].error("the derived predicate {} depends on one that depends on its own negation")
    return strata


class Reader(Vocabulary):
    def read_domain(self, sections: dict[str, list[Group]]) -> None:
        for node, parents in contents(sections[":types"]):
            self.parents.setdefault(as_name(node), set()).update(map(str, parents))
            for parent in parents:
                self.parents.setdefault(parent, set())
        self.declare_objects(sections[":constants"])
        for section in sections[":predicates"]:
            for node in section[1:]:
                self.declare("predicate", as_group(node))
        for node, types in contents(sections[":functions"]):
            if types not in ([], ["number"]):
                raise node.refusal("object fluents")
            self.declare("function", as_group(node))
        self.read_rules(sections[":derived"])
        self.schemas: dict[str, Schema] = {}
        for action in sections[":action"]:
            if (name := as_name(action[1] if action[1:] else action[0])) in self.schemas:
                raise name.error("the action {} is defined twice")
            self.schemas[str(name)] = self.read_schema(action[2:])

    def declare_objects(self, sections: list[Group]) -> None:
        for node, types in contents(sections):
            all_types, waiting = self.objects.setdefault(str(as_name(node)), {ROOT_TYPE}), self.known_types(types)
            while waiting:
                if (kind := waiting.pop()) not in all_types:
                    all_types.add(kind)
                    waiting.extend(self.parents[kind])

    def declare(self, kind: str, group: Group) -> None:
        name = as_name(group[0] if group else group)
        types = [self.known_types(types) for node, types in typed_list(group[1:]) if as_name(node, "?")]
        if self.arities[kind].setdefault(name, len(types)) != len(types):
            raise name.error(f"the {kind} {{}} is declared twice")

    def read_rules(self, sections: list[Group]) -> None:
        heads = [as_group(section.operands(2)[0]) for section in sections]
        for head in heads:
            self.declare("predicate", head)
        self.rules: dict[str, list[Rule]] = {}
        for head, section in zip(heads, sections, strict=True):
            parameters, scope = self.read_variables(head[1:], {})
            self.rules.setdefault(str(head.head), []).append(Rule(parameters, self.read_condition(section[2], scope)))
        self.derived = set(self.rules)
        self.strata = strata_of(self.rules, {head.head: head for head in heads})

    def read_schema(self, nodes: list[Node]) -> Schema:
        parts = dict.fromkeys(ACTION_PARTS, Group())
        expected = ACTION_PARTS.copy()
        for place in range(0, len(nodes), 2):
            if (keyword := nodes[place]) not in expected or place + 1 == len(nodes):
                raise keyword.unexpected()
            expected.remove(str(keyword))
            parts[str(keyword)] = as_group(nodes[place + 1])
        parameters, scope = self.read_variables(parts[":parameters"], {})
        schema = Schema(parameters, self.read_condition(parts[":precondition"], scope), [], [])
        self.read_effect(parts[":effect"], scope, schema, Change({}, [], None))
        return schema

    def read_problem(self, title: Word, sections: dict[str, list[Group]], domain_name: str) -> Task:
        for keyword in (":domain", ":init", ":goal"):
            if not sections[keyword]:
                raise title.error(f"the problem {{}} has no '{keyword}'")
        for keyword in (":domain", ":goal", ":metric"):
            for section in sections[keyword][1:]:
                raise section.error("{} is given twice")
        if (name := as_name(sections[":domain"][0].operands(1)[0])) != domain_name:
            raise name.error(f"the problem is for the domain {{}}, not {quote(domain_name)}")
        self.declare_objects(sections[":objects"])
        initial, values = self.read_initial(sections[":init"])
        goal = self.read_condition(sections[":goal"][0].operands(1)[0], {})
        for metric in sections[":metric"]:
            if metric[1:] != ["minimize", [TOTAL_COST]]:
                raise metric.refusal(f"plan metrics other than 'minimize ({TOTAL_COST})'")
        members = {
            kind: {name for name, types in self.objects.items() if not types.isdisjoint(kind.split())}
            for kind in sorted(self.variable_types)
        }
        return Task(members, self.schemas, self.rules, self.strata, initial, values, goal, bool(sections[":metric"]))

    def read_initial(self, sections: list[Group]) -> tuple[list[Atom], dict[Atom, int]]:
        truths = dict.fromkeys([(TRUTH,), *(("=", name, name) for name in self.objects)], True)
        values: dict[Atom, int] = {}
        for group in (as_group(node) for section in sections for node in section[1:]):
            if group.head == "at" and len(group) == 3 and isinstance(group[2], Group):
                raise group.refusal("timed initial literals")
            if group.head == "=" and len(group) == 3 and isinstance(group[1], Group):
                term, value = self.read_atom(group[1], {}, "function"), read_number(group[2])
                if term == (TOTAL_COST,) and value:
                    raise group[1].error("{} must start at 0")
                if values.setdefault(term, value) != value:
                    raise group[1].error("{} is given two values")
                continue
            literal = self.read_literal(group, {}, "in the initial state")
            if truths.setdefault((literal.predicate, *literal.args), not literal.negated) == literal.negated:
                raise sections[0].error("{} gives a fact as both true and false")
        return [atom for atom, is_true in truths.items() if is_true], values
