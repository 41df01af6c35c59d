"""A compiled dual simplex for the nodes of small relaxations, where a call of HiGHS costs far more than its pivots."""
