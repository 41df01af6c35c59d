"""The methods of the papers, on the one engine. `table.py` lists them, and docs/papers.md describes them."""
