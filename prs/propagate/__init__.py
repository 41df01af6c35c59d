"""The trail, the constraint store, and one propagator for each kind of constraint."""
