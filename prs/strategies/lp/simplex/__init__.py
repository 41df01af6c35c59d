"""A compiled dual simplex method for the nodes, where a call of HiGHS costs far more than its pivots."""
