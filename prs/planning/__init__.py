"""Classical planning: from PDDL to rows, and from a model to a plan."""
