"""The one exception that speakcall raises on purpose."""


class SpeakcallError(Exception):
    """Something could not be done. The German message names the cause and the cure."""

    def __init__(self, message: str, *, code: str = "error") -> None:
        super().__init__(message)
        self.message = message
        self.code = code


def excerpt(text: object, length: int = 60) -> str:
    """Quote users' text for a message: short, on one line, without control characters."""
    whole = str(text)
    shown = "".join(char if char.isprintable() else " " for char in whole[:length])
    return f"„{shown}…“" if len(whole) > length else f"„{shown}“"
