"""The strategies that take turns on one engine, and what they share."""
