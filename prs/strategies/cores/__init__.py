"""Core-guided search (Devriendt, Gocht, Demirović, Nordström and Stuckey 2021).

It asks for a solution that pays nothing beyond the bound. Each refutation names literals of which some must be paid
for, and so raises the bound. In every solution the goal is at least the bound plus the weights that remain.
"""
