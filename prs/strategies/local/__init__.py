"""Local search: flip variables of a complete assignment, to mend its violated rows and lower its cost.

Walks take turns in several styles, by constraint weighting (Chu and others 2023) or by annealing over ejection chains
(Glover 1996). A walk proves nothing, and the engine follows each of its solutions before that counts.
"""
