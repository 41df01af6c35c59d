"""Teams of solvers, on threads or on a cluster. Both have a leader, followers and a board; only the post differs."""
