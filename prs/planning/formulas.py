"""What a domain and its problem declare, and reading conditions and effects in those terms."""

import re
from collections.abc import Iterator
from itertools import count

from fast_downward.translate import pddl

from prs.planning.syntax import UNSUPPORTED, Group, Node, Word, as_group, as_name, typed_list
from prs.planning.task import Atom, Change, Formula, Schema, Variables

ROOT_TYPE = "object"
TOTAL_COST = "total-cost"
# It is always true. The translator would fold a constant out of a quantifier, which is wrong if the type is empty.
TRUTH = "@truth"
COST = re.compile(r"(\d{1,15})(\.0*)?", re.ASCII)

Scope = dict[str, str]  # from a variable as it is written to its name in the task


def junction(is_conjunction: bool, parts: list[Formula]) -> Formula:
    if not parts:
        return (pddl.Atom if is_conjunction else pddl.NegatedAtom)(TRUTH, ())
    return (pddl.Conjunction if is_conjunction else pddl.Disjunction)(parts).simplified()


def typed_objects(variables: Variables) -> list[pddl.TypedObject]:
    return [pddl.TypedObject(*pair) for pair in variables.items()]


def literals_in(formula: Formula) -> Iterator[Formula]:
    if isinstance(formula, pddl.Literal):
        yield formula
    for part in formula.parts:
        yield from literals_in(part)


def read_number(node: Node) -> int:
    if not (match := isinstance(node, Word) and COST.fullmatch(node)):
        raise node.error("a cost must be a whole number from 0 up, of at most 15 digits: found {}")
    return int(match[1])


class Vocabulary:
    def __init__(self) -> None:
        self.parents: dict[str, set[str]] = {ROOT_TYPE: set()}
        self.objects: dict[str, set[str]] = {}  # with all their types, inherited ones too
        self.arities = {"predicate": {"=": 2}, "function": {TOTAL_COST: 0}}
        self.derived: set[str] = set()
        self.variable_types = {ROOT_TYPE}  # an `either` is its types with spaces between
        self.serials = count()

    def known_types(self, types: list[Word]) -> list[str]:
        for name in types:
            if name not in self.parents:
                raise name.error("the type {} is not declared")
        return [str(name) for name in types] or [ROOT_TYPE]

    def read_variables(self, nodes: list[Node], outer: Scope) -> tuple[Variables, Scope]:
        variables, scope = {}, {}
        for node, types in typed_list(nodes):
            if (name := as_name(node, "?")) in scope:
                raise name.error("the parameter {} is declared twice")
            scope[name] = f"?{next(self.serials)}:"
            variables[scope[name]] = " ".join(self.known_types(types))
        self.variable_types.update(variables.values())
        return variables, outer | scope

    def read_atom(self, group: Group, scope: Scope, kind: str = "predicate") -> Atom:
        arity, is_flat = self.arities[kind].get(group.head), all(isinstance(node, Word) for node in group)
        if not group.head or (group.head in UNSUPPORTED and (arity is None or not is_flat)):
            raise group.unexpected()
        if arity is None:
            raise group.error(f"the {kind} {{}} is not declared")
        if len(group) - 1 != arity:
            raise group.error(f"{{}} has arity {arity}, not {len(group) - 1}")
        return (str(group.head), *[self.read_term(node, scope) for node in group[1:]])

    def read_term(self, node: Node, scope: Scope) -> str:
        if isinstance(node, Group):
            raise node.refusal("object fluents") if node.head in self.arities["function"] else node.unexpected()
        if node not in scope and node not in self.objects:
            raise node.error(f"the {'parameter' if node.startswith('?') else 'object'} {{}} is not declared")
        return scope.get(node, str(node))

    def read_condition(self, node: Node, scope: Scope, is_positive: bool = True) -> Formula:
        group = as_group(node)
        if not group or group.head in ("and", "or"):
            parts = [self.read_condition(part, scope, is_positive) for part in group[1:]]
            return junction((group.head != "or") == is_positive, parts)
        if group.head == "not":
            return self.read_condition(group.operands(1)[0], scope, not is_positive)
        if group.head == "imply":
            signed = zip(group.operands(2), (not is_positive, is_positive), strict=True)
            return junction(not is_positive, [self.read_condition(part, scope, sign) for part, sign in signed])
        if group.head in ("forall", "exists"):
            declared, body = group.operands(2)
            variables, scope = self.read_variables(as_group(declared), scope)
            is_universal = (group.head == "forall") == is_positive
            quantifier = pddl.UniversalCondition if is_universal else pddl.ExistentialCondition
            return quantifier(typed_objects(variables), [self.read_condition(body, scope, is_positive)])
        predicate, *terms = self.read_atom(group, scope)
        return (pddl.Atom if is_positive else pddl.NegatedAtom)(predicate, terms)

    def read_literal(self, group: Group, scope: Scope, role: str) -> Formula:
        """One that an effect or the initial state sets."""
        is_positive = group.head != "not"
        atom = group if is_positive else as_group(group.operands(1)[0])
        predicate, *terms = self.read_atom(atom, scope)
        if predicate == "=" or predicate in self.derived:
            raise atom.error(f"{'the derived predicate ' * (predicate != '=')}{{}} cannot be {role}")
        return (pddl.Atom if is_positive else pddl.NegatedAtom)(predicate, terms)

    def read_effect(self, node: Node, scope: Scope, schema: Schema, context: Change) -> None:
        """Add it to the schema. The context has the variables and the conditions of the effects around it."""
        group = as_group(node)
        if not group or group.head == "and":
            for part in group[1:]:
                self.read_effect(part, scope, schema, context)
        elif group.head == "forall":
            declared, body = group.operands(2)
            variables, scope = self.read_variables(as_group(declared), scope)
            self.read_effect(body, scope, schema, context._replace(variables=context.variables | variables))
        elif group.head == "when":
            condition, body = group.operands(2)
            conditions = [*context.condition, self.read_condition(condition, scope)]
            self.read_effect(body, scope, schema, context._replace(condition=conditions))
        elif group.head == "increase" and group[1:2] == [[TOTAL_COST]]:
            if context.variables or context.condition:
                raise group.refusal("costs under 'when' or 'forall'")
            schema.costs.append(self.read_cost(group.operands(2)[1], scope))
        else:
            schema.changes.append(context._replace(literal=self.read_literal(group, scope, "an effect")))

    def read_cost(self, node: Node, scope: Scope) -> int | Atom:
        if isinstance(node, Word):
            return read_number(node)
        if node.head == TOTAL_COST:
            raise node.refusal("numeric fluents")
        return self.read_atom(node, scope, "function")
