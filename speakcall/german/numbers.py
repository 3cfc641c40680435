"""German number words, both ways."""

import re
from functools import cache

_SMALL = (
    "null eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn vierzehn "
    "fünfzehn sechzehn siebzehn achtzehn neunzehn"
).split()
_TENS = "zwanzig dreißig vierzig fünfzig sechzig siebzig achtzig neunzig".split()


def _leading(value: int) -> str:
    """A number in front of "und", "hundert" or "tausend", where "eins" loses its s."""
    return number_words(value).removesuffix("s") if value % 100 == 1 else number_words(value)


def number_words(value: int) -> str:
    """The everyday word for 0 to 999,999: "zwei", "zweiundvierzig", "einhundertzehn"."""
    if not 0 <= value < 1_000_000:
        raise ValueError(f"no single word for {value}")
    if value < 20:
        return _SMALL[value]
    if value < 100:
        tens, ones = divmod(value, 10)
        return (f"{_leading(ones)}und" if ones else "") + _TENS[tens - 2]
    size, word = (100, "hundert") if value < 1000 else (1000, "tausend")
    count, rest = divmod(value, size)
    return _leading(count) + word + (number_words(rest) if rest else "")


def ordinal_stem(value: int) -> str:
    """ "dritt" for 3, to which the case adds its ending."""
    irregular = {1: "erst", 3: "dritt", 7: "siebt", 8: "acht"}
    return irregular.get(value) or number_words(value) + ("t" if value < 20 else "st")


def digit_by_digit(digits: str) -> str:
    """ "42" as "vier zwo"."""
    return " ".join("zwo" if digit == "2" else _SMALL[int(digit)] for digit in digits)


@cache
def _short_number(digits: str) -> str:
    value = digits.lstrip("0")
    zeros = ["null"] * (len(digits) - len(value))
    if value:
        zeros.append("zwo" if value == "2" else number_words(int(value)))
    return " ".join(zeros)


def radio_number(digits: str) -> str:
    """Digits as said on the radio: by value, a lone 2 as "zwo", each leading zero as "null"."""
    return _short_number(digits) if len(digits) <= 4 else digit_by_digit(digits)


def digits_as_words(text: str) -> str:
    """Free text with each run of digits put into words, and no separators left between them."""
    spaced = re.sub(r"(?<=[0-9])[-–/.](?=\w)|(?<=\w)[-–/](?=[0-9])", " ", text)
    return " ".join(re.sub(r"[0-9]+", lambda run: f" {radio_number(run[0])} ", spaced).split())


def _plain(word: str) -> str:
    return word.lower().replace("zwo", "zwei").replace("ß", "ss").replace("ue", "ü")


@cache
def _values() -> dict[str, int]:
    values = {_plain(number_words(value)): value for value in range(1000)}
    values |= {word.removeprefix("ein"): n for word, n in values.items() if 100 <= n < 200}
    return values | {_plain(word): 12 for word in ("zwölf", "zwoelf")}


def number_value(word: str) -> int | None:
    """The value of one number word up to 999, with "zwo" and "ss" or "ue" spellings too."""
    return _values().get(_plain(word))
