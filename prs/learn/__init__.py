"""Conflict analysis by weakened clauses and by linear combination, the choice between them, and deletion."""
