"""From PDDL files to a task: STRIPS with types, constants, equality and negative conditions."""

from collections.abc import Collection, Iterator

from lark import Token, Tree

from prs.formats.text import Text, load_text, quote
from prs.planning.syntax import Node, branches, parse, refusal, words
from prs.planning.task import EQUALS, Atom, Literals, Schema, Task, type_predicate
from prs.problem.errors import InputError

ROOT_TYPE = "object"
ATOMS = ("atomic_formula_term", "atomic_formula_name")


def read_task(domain_path: str, problem_path: str) -> Task:
    """Raises InputError."""
    reader = Reader(load_text(domain_path))
    try:
        name, schemas = reader.read_domain()
        reader.text = load_text(problem_path)
        initial, goal = reader.read_problem(name)
    except RecursionError:
        raise reader.text.error(None, "a formula is nested too deeply") from None
    return Task(schemas, [*reader.built_in_facts(), *initial], goal)


def typed_names(node: Node) -> Iterator[tuple[Token, list[Token]]]:
    """The names of a list like `a b - t c`, each with its types: none, one, or those of an `either`."""
    waiting: list[Token] = []
    children = iter(node.children)
    for child in children:
        if child == "-":
            kind = next(children)
            types = [word for word in words(kind) if word.type != "EITHER"] if isinstance(kind, Tree) else [kind]
            yield from ((name, types) for name in waiting)
            waiting = []
        elif isinstance(child, Token):
            waiting.append(child)
    yield from ((name, []) for name in waiting)


class Reader:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.parents: dict[str, set[str]] = {ROOT_TYPE: set()}
        self.objects: dict[str, set[str]] = {}  # with all their types, inherited ones too
        self.arities = {EQUALS: 2}
        self.parameter_types: dict[str, list[str]] = {}  # by the predicate that stands for them

    def error(self, word: Token, message: str) -> InputError:
        return self.text.error(word.line, message.format(quote(word)))

    def read_domain(self) -> tuple[str, list[Schema]]:
        domain = parse(self.text, "domain")
        self.refuse_sections(domain, "functions", "derived_predicates")
        for section in branches(domain, "types"):
            for name, parents in typed_names(branches(section)[0]):
                self.parents.setdefault(name, set()).update(parents)
                for parent in parents:
                    self.parents.setdefault(parent, set())
        for section in branches(domain, "constants"):
            self.declare_objects(section)
        for section in branches(domain, "predicates"):
            for predicate in branches(section):
                self.declare_predicate(predicate)
        schemas: dict[str, Schema] = {}
        for action in branches(domain, "action_def"):
            if (name := words(action)[1]) in schemas:
                raise self.error(name, "the action {} is defined twice")
            schemas[name] = self.read_schema(str(name), action)
        return words(branches(domain, "domain_def")[0])[1], list(schemas.values())

    def read_problem(self, domain_name: str) -> tuple[list[Atom], Literals]:
        problem = parse(self.text, "problem")
        self.refuse_sections(problem, "metric_spec")
        if (name := words(branches(problem, "problem_domain")[0])[1]) != domain_name:
            raise self.error(name, f"the problem is for the domain {{}}, not {quote(domain_name)}")
        for section in branches(problem, "objects"):
            self.declare_objects(section)
        initial, goal = Literals([], []), Literals([], [])
        init, goal_section = branches(problem, "init", "goal")
        for element in branches(init):
            if not branches(element, "literal_name"):
                raise self.text.error(words(element)[0].line, "numeric fluents are not supported: found '='")
            self.read_literals(element, (), initial)
        if set(initial.negative).intersection(initial.positive):
            raise self.error(words(init)[0], "{} gives a fact as both true and false")
        self.read_literals(branches(goal_section)[0], (), goal)
        return initial.positive, goal

    def refuse_sections(self, node: Node, *rules: str) -> None:
        for section in branches(node, *rules):
            keyword = words(section)[0]
            raise refusal(self.text, keyword.line, keyword)

    def known_types(self, types: list[Token]) -> list[str]:
        for name in types:
            if name not in self.parents:
                raise self.error(name, "the type {} is not declared")
        return [str(name) for name in types] or [ROOT_TYPE]

    def declare_objects(self, section: Node) -> None:
        for name, types in typed_names(branches(section)[0]):
            all_types, waiting = self.objects.setdefault(str(name), {ROOT_TYPE}), self.known_types(types)
            while waiting:
                if (kind := waiting.pop()) not in all_types:
                    all_types.add(kind)
                    waiting.extend(self.parents[kind])

    def declare_predicate(self, predicate: Node) -> None:
        name = words(predicate)[0]
        types = [self.known_types(types) for _, types in typed_names(branches(predicate)[0])]
        if self.arities.setdefault(name, len(types)) != len(types):
            raise self.error(name, "the predicate {} is declared twice")

    def read_schema(self, name: str, action: Node) -> Schema:
        schema = Schema(name, [], Literals([], []), Literals([], []))
        parameters, body = branches(action)
        for parameter, types in typed_names(branches(parameters)[0]):
            if f"?{parameter}" in schema.parameters:
                raise self.error(parameter, "the parameter {} is declared twice")
            schema.parameters.append(f"?{parameter}")
            predicate = type_predicate(names := self.known_types(types))
            self.parameter_types[predicate] = names
            schema.precondition.positive.append((predicate, f"?{parameter}"))
        for precondition in branches(body, "emptyor_pregd"):
            self.read_literals(precondition, schema.parameters, schema.precondition)
        for effect in branches(body, "emptyor_effect"):
            self.read_literals(effect, schema.parameters, schema.effect)
            for word in words(effect):
                if word == EQUALS:
                    raise self.error(word, "{} cannot be an effect")
        return schema

    def read_literals(self, formula: Node, parameters: Collection[str], literals: Literals) -> None:
        """Add those of a conjunction."""
        waiting = [(formula, True)]
        while waiting:
            node, is_positive = waiting.pop()
            if node.data in ATOMS:
                (literals.positive if is_positive else literals.negative).append(self.read_atom(node, parameters))
                continue
            parts, operator = branches(node), node.children[1] if len(node.children) > 2 else None
            if operator == "not":
                is_positive = not is_positive
            elif operator == "and" and not is_positive and len(parts) != 1:
                raise self.error(words(node)[0], "disjunctive conditions are not supported: found a negated {}")
            elif operator == EQUALS:
                raise self.error(words(node)[0], "numeric fluents are not supported: found {}")
            elif isinstance(operator, Token) and operator != "and":
                raise refusal(self.text, operator.line, operator)
            waiting.extend((part, is_positive) for part in reversed(parts))

    def read_atom(self, node: Node, parameters: Collection[str]) -> Atom:
        predicate, *terms = words(node)
        if predicate not in self.arities:
            raise self.error(predicate, "the predicate {} is not declared")
        if len(terms) != self.arities[predicate]:
            raise self.error(predicate, f"{{}} has arity {self.arities[predicate]}, not {len(terms)}")
        atom = [str(predicate)]
        for term, child in zip(terms, node.children[2:-1], strict=True):
            is_parameter = node.data == "atomic_formula_term" and isinstance(child, Token)
            atom.append(f"?{term}" if is_parameter else str(term))
            if atom[-1] not in (parameters if is_parameter else self.objects):
                kind = "parameter" if is_parameter else "object"
                raise self.text.error(term.line, f"the {kind} {quote(atom[-1])} is not declared")
        return tuple(atom)

    def built_in_facts(self) -> Iterator[Atom]:
        for name, all_types in self.objects.items():
            yield EQUALS, name, name
            for predicate, types in self.parameter_types.items():
                if not all_types.isdisjoint(types):
                    yield predicate, name
