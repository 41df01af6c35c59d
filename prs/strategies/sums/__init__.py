"""Sums of many rows in which nearly everything cancels. An LP sees them, but propagation takes one row at a time."""
