"""Parity reasoning: recover XORs from the constraints, and find the units and equivalences that their sums give.

Sums of XORs are hard for resolution (Urquhart 1987), but Gaussian elimination finds them all. The XORs stay in the
engine as they were, and only what they imply is added, so the solutions are the same.
"""
