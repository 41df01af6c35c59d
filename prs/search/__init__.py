"""The search loop, with branching, phases, restarts and assumptions."""
