"""Finding the symmetries of a problem, and breaking them."""
