"""Finding a minimal set of rows that cannot hold together."""

from prs.explain.shrinking import Conflict, find_conflict

__all__ = ["Conflict", "find_conflict"]
