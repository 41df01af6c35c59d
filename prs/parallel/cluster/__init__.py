"""Cube and conquer (Heule, Kullmann, Wieringa and Biere 2011) on a Dask cluster. docs/parallel.md is its manual."""
