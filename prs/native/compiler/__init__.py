"""Turns kernels into one object file. It runs in a process of its own and changes numba's global tables."""
