"""Local search with constraint weighting."""
