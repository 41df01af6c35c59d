"""The `prs` command: one file a command, and no solving logic."""
