"""CNF, KNF and WCNF."""
