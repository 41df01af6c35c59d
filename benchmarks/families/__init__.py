"""Textbook problems in their textbook formulations, as a check on files that PRS was not tuned on.

A family is a function that builds one random problem of a given size in a model, from linear rows alone.
"""
