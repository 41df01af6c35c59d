"""PRS, a pseudo-Boolean solver whose search can count."""

__version__ = "0.1.0"
