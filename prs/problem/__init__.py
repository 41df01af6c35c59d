"""The problem as plain data, its normal form, answers, and the check of a model."""
