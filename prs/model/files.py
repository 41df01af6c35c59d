"""Between a model and the readers and writers."""

import os

from prs.encode.sums import Spelling, weighted
from prs.encode.views import defined_integer
from prs.formats.detection import format_of_name
from prs.formats.mip.program_source import ProgramSource, is_binary
from prs.formats.names import Names
from prs.formats.output import is_same_file, replacing
from prs.formats.reading import FORMATS
from prs.formats.source import Source
from prs.formats.text import Text, printable
from prs.formats.writing import write_source
from prs.model.store import Store
from prs.model.symbols import SymbolTable
from prs.problem.errors import InputError

Path = str | os.PathLike[str]


def path_text(path: Path) -> str:
    """To the library, `-` is a file like any other."""
    text = os.fsdecode(path)
    return os.path.join(os.curdir, text) if text == "-" else text


def store_of(source: Source) -> Store:
    symbols = SymbolTable()
    symbols.names = [*(source.names or ())]
    symbols.names += [None] * (source.problem.variable_count - len(symbols.names))
    store = Store(symbols, source)
    if isinstance(source, ProgramSource):
        _declare_columns(store, source)
        return store
    store.declared.variables = list(range(source.own_count))
    if source.names and b'"' in source.names.text:  # the reader knows when quotes can go
        symbols.names[: source.own_count] = source.values(bytes(source.own_count))
    return store


def _declare_columns(store: Store, source: ProgramSource) -> None:
    declared = store.declared
    for name, column in source.columns.items():
        expansion = source.expansions[column]
        if not column.is_integer:
            declared.continuous[name] = expansion
        elif is_binary(column) and expansion.terms:
            declared.variables.append(expansion.terms[0][1] >> 1)
        else:
            lower, terms = int(expansion.constant), [(int(weight), literal) for weight, literal in expansion.terms]
            upper = max(lower, int(column.upper or 0))
            variable = declared.declare_integer(name, lower, upper)
            declared.spellings[variable] = Spelling(terms, lower)
            # The bounds are the file's, whose lines `explain` may drop, so the encoder must not count on them.
            store.lowering.sums[variable] = defined_integer(
                lower, lower + sum(w for w, _ in terms), weighted(terms, lower)
            )


def names_of(store: Store) -> Names | None:
    """A different one for each 0-1 variable, or None if all have their default."""
    store.name_literals()
    symbols = store.symbols
    if not any(symbols.names):
        return None
    distinct: dict[str, None] = {}
    for variable in range(store.problem.variable_count):
        name = printable(symbols.name_of(variable))
        while name in distinct:
            name += f"#{variable + 1}"
        distinct[name] = None
    return Names("".join(f"{name}\n" for name in distinct).encode())


def write_store(store: Store, path: str, format: str | None) -> None:
    format = format or format_of_name(path)
    if format not in FORMATS:
        raise ValueError(f"cannot tell the format of {path}; give format= as one of {', '.join(FORMATS)}")
    source = Source(Text(path, bytearray()), "opb")
    source.problem, source.scale, source.names = store.problem, store.scale, names_of(store)
    source.own_count = store.problem.variable_count
    try:
        with replacing(path) as file:
            write_source(source, format, file)
    except InputError as error:
        reason = error.message.replace("this row", "a row of the model")
        raise ValueError(f"cannot write {path}: {reason}") from None


def refuse_to_overwrite(source: Source | None, proof: str) -> None:
    for path in (proof, proof + ".opb"):
        if source and is_same_file(source.path, path):
            raise ValueError(f"the proof would overwrite {source.path}, which the model was read from")
