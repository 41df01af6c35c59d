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
    "all_different",
    "at_least",
    "at_most",
    "circuit",
    "clause",
    "cumulative",
    "dot",
    "element",
    "exactly",
    "implies",
    "no_overlap",
    "read",
    "table",
]
_SHADOWING = ("abs", "max", "min")  # public too, but `import *` must not replace Python's own

if TYPE_CHECKING:
    from prs.model import *  # noqa: F403
    from prs.model import abs as abs
    from prs.model import max as max
    from prs.model import min as min
else:

    def __getattr__(name: str) -> object:
        """The command line needs none of these, so they are imported on first use."""
        if name not in __all__ and name not in _SHADOWING:
            raise AttributeError(f"module 'prs' has no attribute {name!r}")
        import prs.model

        globals()[name] = getattr(prs.model, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, *_SHADOWING, "__version__"]
