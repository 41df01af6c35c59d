"""Cuts. The relaxation only suggests where to look; each cut is derived in exact integers."""
