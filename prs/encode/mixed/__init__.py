"""From a mixed-integer program to a 0-1 problem with the same optimum. `encoding.py` has the steps."""
