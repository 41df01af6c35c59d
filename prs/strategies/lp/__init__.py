"""Search with a linear relaxation. HiGHS only suggests: all that is concluded is derived in exact integers."""
