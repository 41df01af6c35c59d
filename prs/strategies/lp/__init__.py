"""Search with a linear relaxation: cuts at the root, and then branch and bound (Land and Doig 1960).

Its duals say how to add up the rows to bound the goal, and its values suggest solutions. Floats only suggest: all that
is concluded is derived in exact integers.
"""
