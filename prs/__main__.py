"""`python -m prs` is the `prs` command."""

from prs.cli.main import run

run()
