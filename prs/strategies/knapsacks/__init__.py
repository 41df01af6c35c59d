"""Problems with few rows and large numbers, on which neither learning nor branching on single variables gets far."""
