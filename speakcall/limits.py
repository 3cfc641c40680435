"""Limits on input, well above real use."""

from speakcall.findings import Finding

MAX_LINE = 2000
MAX_TRANSMISSION = 30
"""In seconds. The recognisers hear no more at a time."""

TOO_LONG = Finding(
    "error",
    "too-long",
    f"Die Eingabe ist länger als {MAX_LINE} Zeichen. Bitte einen Eintrag je Zeile angeben.",
)


def shortened(text: str) -> str:
    """The input as a result repeats it: whole, unless it is over the limit."""
    return text if len(text) <= MAX_LINE else text[:60] + "…"
