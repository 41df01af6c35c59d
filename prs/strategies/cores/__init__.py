"""Core-guided search (Devriendt, Gocht, Demirović, Nordström and Stuckey 2021)."""
