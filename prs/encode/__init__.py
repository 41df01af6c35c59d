"""The one way from integers, products, conditions and soft rows to 0-1 rows."""
