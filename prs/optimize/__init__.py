"""The strategies that take turns on one engine: improving search, cores, the LP, local search and neighbourhoods."""
