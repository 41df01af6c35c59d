"""OPB and WBO."""
