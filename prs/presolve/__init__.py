"""Derived problems, and the reductions that make them smaller than their parents."""
