"""Congruence closure (Biere, Fazekas, Fleury and Froleyks 2024): equal gates on equal inputs have equal outputs.

Two copies of one circuit are hard for search, and fall together here in one pass. Only binary clauses are added, which
follow from the gates, so the solutions are the same.
"""
