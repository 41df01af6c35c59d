"""Finding the symmetries of a problem, and breaking them. docs/symmetry.md gives the whole picture."""
