"""Finding a minimal set of rows that cannot hold together."""
