"""PRS as a solver for CPMpy."""

from prs.integrations.cpmpy.interface import CPM_prs, register

__all__ = ["CPM_prs", "register"]
