"""Finding a minimal set of rows that cannot hold together."""

from prs.explain.shrinking import Conflict, ever_smaller_conflicts, find_conflict

__all__ = ["Conflict", "ever_smaller_conflicts", "find_conflict"]
