"""Runs of the solver: on one problem, on a growing one, or by the method of a paper."""
