"""Markdown tables, which can be printed a row at a time."""

from collections.abc import Iterable


def table_row(*cells: object) -> str:
    return "| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |"


def table_head(*titles: str) -> str:
    return table_row(*titles) + "\n" + "|---" * len(titles) + "|"


def table(titles: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    return "\n".join([table_head(*titles), *(table_row(*row) for row in rows)])
