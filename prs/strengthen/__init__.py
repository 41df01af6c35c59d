"""Recovering the counting that clauses hide, probing, subsumption, and presolve."""
