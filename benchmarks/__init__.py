"""Measurements of PRS, alone and against other solvers. Run each from the checkout: `python -m benchmarks.NAME`."""
