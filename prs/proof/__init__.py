"""The proof log, and a checker that shares no reasoning code with the solver."""
