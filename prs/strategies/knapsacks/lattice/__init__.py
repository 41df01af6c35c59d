"""Branch and bound on the hyperplanes of a reduced lattice basis."""
