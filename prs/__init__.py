"""PRS, a pseudo-Boolean solver whose search can count. docs/python.md describes these names; all others are private."""

# ruff: noqa: F405
from prs.version import VERSION

TYPE_CHECKING = False  # importing `typing` here would give Ctrl-C time to end the command with a traceback

__version__ = VERSION
__all__ = [
    "Constraint",
    "Explanation",
    "Expression",
    "InputError",
    "Integer",
    "Literal",
    "Model",
    "Result",
    "Solution",
    "Status",
    "StoppedError",
    "at_least",
    "at_most",
    "clause",
    "dot",
    "exactly",
    "implies",
    "read",
]

if TYPE_CHECKING:
    from prs.model import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        """The command line needs none of these, so they are imported on first use."""
        if name not in __all__:
            raise AttributeError(f"module 'prs' has no attribute {name!r}")
        import prs.model

        globals()[name] = getattr(prs.model, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
