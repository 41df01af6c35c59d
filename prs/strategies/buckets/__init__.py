"""Bucket elimination (Dechter 1999): dynamic programming over the variables of a narrow problem.

Each variable in turn takes the rows and tables that have it, and leaves a table of the least cost for each way to set
their other variables. So the effort is exponential only in the width of the order, however weak the bounds are.
"""
