"""The one error that a bad or unreadable file raises."""


class InputError(ValueError):
    """Its text is `FILE:LINE: what is wrong`, or `FILE: what is wrong` where no line is to blame."""

    def __init__(self, path: str, line: int | None, message: str) -> None:
        super().__init__(path, line, message)
        self.path = path
        self.line = line
        self.message = message

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.line is None else f"{self.path}:{self.line}: {self.message}"
