"""Neighbourhood search: keep most of a good assignment, and search the rest for a short while (Shaw 1998)."""
