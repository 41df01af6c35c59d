"""Which rows are tied together by their columns."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator, Mapping


def connected_parts(rows: Mapping[int, Iterable[Hashable]], ignored: Container[Hashable] = ()) -> Iterator[list[int]]:
    """Lists of rows that share no column, but for those ignored."""
    holders: dict[Hashable, list[int]] = defaultdict(list)
    for row, columns in rows.items():
        for column in columns:
            if column not in ignored:
                holders[column].append(row)
    seen = set()
    for first in rows:
        if first not in seen:
            seen.add(first)
            part = [first]
            for row in part:
                for column in rows[row]:
                    fresh = [other for other in holders.pop(column, ()) if other not in seen]
                    seen.update(fresh)
                    part += fresh
            yield part
