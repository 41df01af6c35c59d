"""Bounded variable addition (Manthey, Heule and Biere 2012).

Where each of some literals makes a clause with each of some quotients, a new variable for the literals' conjunction
says the same with one clause for each literal and each quotient. Search can then learn about all the literals at once.
The variable is a function of the others, so every solution extends to it.
"""
