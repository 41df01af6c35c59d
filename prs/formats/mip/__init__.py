"""LP and MPS, which state integer programs."""
