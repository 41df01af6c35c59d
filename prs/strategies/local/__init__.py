"""Local search: constraint weighting, and annealing over ejection chains."""
