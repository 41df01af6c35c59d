"""Neighbourhood search: keep most of a good assignment, and search the rest for a short while (Shaw 1998).

A small part is often solved at once, and many such tries improve a solution faster than one search of the whole. A try
that fails says nothing of the whole problem, and every solution goes through the engine.
"""
