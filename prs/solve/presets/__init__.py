"""The methods of the papers, on the one engine. `prs/options.py` lists them, and docs/papers.md describes them."""
