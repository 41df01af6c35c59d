"""Reading proofs. They are written by `prs.prooflog`."""
