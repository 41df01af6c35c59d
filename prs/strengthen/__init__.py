"""Recovering the counting that clauses hide, probing, subsumption, equivalences, parity and elimination."""
