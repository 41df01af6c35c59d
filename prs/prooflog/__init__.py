"""The proof log: what the engine and every technique write, in VeriPB 3.0."""
