"""Between a model and the readers and writers."""

import os

from prs.encode.views import defined_integer
from prs.formats.detection import format_of_name
from prs.formats.mip.program_source import ProgramSource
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
    for column, name in enumerate(source.program.names):
        spelling = source.encoding.spelling_of(column)
        if not source.program.is_integer[column]:
            declared.continuous[name] = spelling
        elif source.is_binary(column) and spelling.literals:
            declared.variables.append(min(spelling.literals) >> 1)
        else:
            lower = spelling.constant
            variable = declared.declare_integer(name, lower, max(lower, int(source.system.ranges.uppers[column] or 0)))
            declared.spellings[variable] = spelling
            # The bounds are the file's, whose lines `explain` may drop, so the encoder must not count on them.
            store.lowering.sums[variable] = defined_integer(lower, spelling.upper, spelling)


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
