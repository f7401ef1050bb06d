class BadOption(ValueError):
    """An option's value cannot be used. The message says what would do."""

    def __init__(self, option: str, message: str) -> None:
        super().__init__(message)
        self.option = option


class Unsupported(ValueError):
    """The record cannot answer this question. The message says why."""


class UnfitChannel(Unsupported):
    """The speed channel lacks what the analysis needs, though another may have it."""
