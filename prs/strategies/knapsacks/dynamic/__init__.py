"""Dynamic programming for an objective under one inequality."""
