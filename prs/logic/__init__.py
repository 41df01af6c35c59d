"""Logical structure: extended clauses, Horn classes and bounds. docs/logic.md describes these names."""

# ruff: noqa: F405
import importlib
from typing import TYPE_CHECKING

__all__ = [
    "Backdoor",
    "ClauseSet",
    "TooLargeError",
    "compact_clauses",
    "entails",
    "extended_clauses",
    "fixed_literals",
    "horn_backdoor",
    "horn_renaming",
    "lagrangean_bound",
    "prime_clauses",
    "reduce_coefficients",
    "solve_by_backdoor",
    "solve_by_lookahead",
]

if TYPE_CHECKING:
    from prs.logic.public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        """The command line uses the modules below without the modelling API, so that is imported on first use."""
        if name not in __all__:
            raise AttributeError(f"module 'prs.logic' has no attribute {name!r}")
        return getattr(importlib.import_module("prs.logic.public"), name)

    def __dir__() -> list[str]:
        return [*__all__]
