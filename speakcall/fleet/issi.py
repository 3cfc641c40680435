"""An ISSI, the subscriber number of a radio, however a spreadsheet or a feed writes it."""

import re
import unicodedata

_GROUPED = re.compile(r"[0-9]{1,3}(?:[ .,'][0-9]{3})+")
_WHOLE = re.compile(r"([0-9]+)(?:[.,]0{1,2})?")
_EXPONENT = re.compile(r"([0-9])[.,]([0-9]+)[eE]\+?([0-9]{1,2})")
_ITSI = re.compile(r"262\W?[0-9]{4}\W?([0-9]{7,8})")
"""Germany's country code and a network's number, then the ISSI."""
_LONGEST = 30


def issi_digits(text: str) -> str:
    """The ISSI's digits, or nothing if the text is none or has lost some, as "2,61E+06" has."""
    text = text.strip()
    if len(text) > _LONGEST:
        return ""
    text = unicodedata.normalize("NFKC", text)
    if number := _ITSI.fullmatch(text) or _WHOLE.fullmatch(text):
        return number[1]
    if _GROUPED.fullmatch(text):
        return re.sub("[^0-9]", "", text)
    if number := _EXPONENT.fullmatch(text):
        first, decimals, exponent = number.groups()
        if len(decimals) == int(exponent):
            return first + decimals
    return ""
