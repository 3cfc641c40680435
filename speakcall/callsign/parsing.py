"""A callsign from its written or spoken form, however it is separated or abbreviated.

This reading is exact. Forgiving what a recogniser mishears is the matcher's job.
"""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from speakcall.callsign.composing import compose
from speakcall.callsign.name import FREE, Callsign
from speakcall.callsign.ruleset import Ruleset
from speakcall.errors import excerpt
from speakcall.findings import Finding
from speakcall.german.numbers import number_value
from speakcall.german.text import fold

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−﹣", "-") | dict.fromkeys("⁄∕\\", "/"))
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+")
_TAG = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}")
_LOAD = re.compile(r"\bmit[ -]+(AB\b|Abrollbehälter\b)[ -]*(.*)", re.I)
_MONTH = "Jan|Feb|Mär|Mrz|Mar|Apr|Mai|May|Jun|Jul|Aug|Sep|Okt|Oct|Nov|Dez|Dec"
_DATE = re.compile(
    r"(?<![0-9])(?:[0-9]{1,2}[./][0-9]{1,2}[./](?:19|20)[0-9]{2}|(?:19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}"
    rf"|[0-9]{{1,2}}[.-] ?(?:{_MONTH})\b|\b(?:{_MONTH})[ -][0-9]{{2}}$)"
)
_EDGES = " -/,.;:_\"'„“”‚‘»«"
_LONGEST = 200


class Parsed(NamedTuple):
    """Without a callsign, the findings hold an error that says why."""

    callsign: Callsign | None
    findings: list[Finding]


class _Token(NamedTuple):
    text: str
    start: int
    end: int
    digits: str | None


class _Vocabulary(NamedTuple):
    kennwoerter: dict[str, str]
    functions: dict[str, str]
    letters: dict[str, str]


@lru_cache(maxsize=64)
def _vocabulary(rules: Ruleset) -> _Vocabulary:
    everywhere = rules.nationwide.fallback.kennwoerter.organisations
    words = [word for o in everywhere for word in (*o.kennwoerter, o.scene) if word]
    words += [*rules.kennwoerter, *(word for form in rules.file.forms for word in form.words)]
    kennwoerter = {fold(word): word for word in words}
    for form in rules.nationwide.fallback.forms:
        # A state may have a word of its own, as Sachsen-Anhalt has Einsatzleitstelle.
        kennwoerter.setdefault(fold(form.words[0]), rules.forms.get(form.id, form).words[0])
    for short, word in rules.nationwide.short_kennwoerter.items():
        kennwoerter.setdefault(fold(short), kennwoerter[fold(word)])
    letters = {
        fold(w): letter for letter, word in rules.nationwide.letters.items() for w in (letter, word)
    }
    return _Vocabulary(kennwoerter, {fold(name): name for name in rules.functions}, letters)


def _tokens(text: str) -> list[_Token]:
    tokens = []
    for found in _TOKEN.finditer(text):
        digits = found[0] if found[0].isdecimal() else _word_digits(found[0])
        tokens.append(_Token(found[0], found.start(), found.end(), digits))
    return tokens


def _word_digits(word: str) -> str | None:
    value = number_value(word)
    if value is None and word.lower().endswith("hundert"):
        count = number_value(word[: -len("hundert")])
        value = count * 100 if count else None
    return None if value is None else str(value)


def _take(tokens: list[_Token], names: dict[str, str], *, last: bool = False) -> str:
    """Remove the longest of `names` from the front or the end of `tokens`."""
    for size in range(min(len(tokens), 6), 0, -1):
        span = slice(-size, None) if last else slice(size)
        if name := names.get(fold("".join(token.text for token in tokens[span]))):
            del tokens[span]
            return name
    return ""


def _number_run(tokens: list[_Token]) -> tuple[int, int]:
    """Where the numbers stand. A number word inside a name ("Sieben Berge") is not one of them."""
    runs: list[tuple[int, int]] = []
    for index, token in enumerate(tokens):
        if token.digits is not None:
            start = runs.pop()[0] if runs and runs[-1][1] == index else index
            runs.append((start, index + 1))
    if len(runs) > 1 and runs[0][1] - runs[0][0] == 1 and runs[1][1] - runs[1][0] > 1:
        return runs[1]
    return runs[0] if runs else (len(tokens), len(tokens))


def spoken_numbers(values: Iterable[str], rules: Ruleset) -> list[str]:
    """Join what is said in two words but is one number: "null eins", "zwo hundert"."""
    numbers: list[str] = []
    for value in values:
        if numbers[-1:] == ["0"] and len(value) == 1 and rules.notation.standort != "none":
            numbers[-1] += value
        elif numbers and value == "100" and rules.speech.fixed_station.style == "hundred":
            numbers[-1] += "00"
        else:
            numbers.append(value)
    return numbers


def _unwrapped(tag: str, words: _Vocabulary) -> str:
    """The texts put optional parts of a name in brackets: "(Florian) Baunatal 2-43 (-1)"."""
    inside = tag[1:-1]
    is_part = re.fullmatch(r"-[0-9]+|\w+-", inside) or words.kennwoerter.get(fold(inside)) == inside
    return inside if is_part else tag


def _refusal(code: str, message: str, rules: Ruleset) -> Parsed:
    source = rules.cite(rules.notation) if rules.official else None
    return Parsed(None, [Finding("error", code, message, source)])


def _place_name(text: str, kennwort: str, rules: Ruleset) -> str:
    text = " ".join(text.strip(_EDGES).split())
    if text.isupper() and (district := rules.district(text)):
        return district.spoken_after(rules.usual_kennwort(kennwort))
    if known := rules.place_spelling(text):
        return known
    if text.islower():
        return re.sub(r"\b(?!(?:am|an|bei|der|im|ob|vor)\b)\w", lambda m: m[0].upper(), text)
    return text


def free_name(text: str, rules: Ruleset) -> Callsign:
    """A listed name that follows no rule of ours, to be written and said as it stands."""
    return Callsign(rules, place=" ".join(text.split()), form=FREE)


def read_callsign(text: str, rules: Ruleset) -> Parsed:
    """The callsign as far as the text has it; a short form lacks its Kennwort or place."""
    given = text
    text = " ".join(unicodedata.normalize("NFC", text).translate(_DASHES).split())
    if len(text) > _LONGEST:
        return _refusal("too-long", "Der Text ist zu lang für einen Funkrufnamen.", rules)
    if date := _DATE.search(text):
        message = (
            f"„{date[0]}“ ist ein Datum: Wohl hat eine Tabellenkalkulation die Kennzahlen "
            "umgewandelt. Bitte die Spalte als Text formatieren und den Namen neu eintragen."
        )
        return Parsed(None, [Finding("error", "date", message)])
    words = _vocabulary(rules)
    text = _TAG.sub(lambda tag: _unwrapped(tag[0], words), text)
    findings = [
        Finding("hint", "tag-ignored", f"Der Zusatz „{tag}“ wird nicht gesprochen.")
        for tag in _TAG.findall(text)
    ]
    text, load = _TAG.sub(" ", text), ""
    if loaded := _LOAD.search(text):
        text, load = text[: loaded.start()], f"mit AB {loaded[2].strip(_EDGES)}".strip()

    tokens = _tokens(text)
    alone = len(tokens) > 1 and tokens[1].digits is not None
    is_plate = alone and tokens[0].text.isupper() and rules.district(tokens[0].text)
    kennwort = "" if is_plate else _take(tokens, words.kennwoerter)
    function = "" if kennwort else _take(tokens, words.functions)
    if function:
        kennwort = _take(tokens, words.kennwoerter)
    elif kennwort in rules.functions and not tokens:
        kennwort, function = "", kennwort
    function = function or _take(tokens, words.functions, last=True)

    first, last = _number_run(tokens)
    before, run, after = tokens[:first], tokens[first:last], tokens[last:]
    forms = [form.pattern for form in rules.forms_of(kennwort)]
    if "word number place" in forms and not before:
        before, after = after, []
    elif forms == ["word place"] and kennwort not in rules.kennwoerter:
        before, run, after = tokens, [], []
    handheld = ""
    if len(after) == 1 and rules.handheld.built_in != "letters":
        handheld = _take(after, words.letters)
    place = _place_name(text[before[0].start : before[-1].end], kennwort, rules) if before else ""

    numbers = [token.digits or "" for token in run]
    between = [text[a.end : b.start].strip() or " " for a, b in pairwise(run)]
    if not all(token.text.isdecimal() for token in run):
        numbers, between = spoken_numbers(numbers, rules), []
    if run and re.match(r" ?/|-$|-[xX?]", text[run[-1].end :].rstrip()) and not (function or load):
        rest = excerpt(text[run[0].start :].strip())
        return _refusal(
            "number-missing", f"In {rest} fehlt nach dem Trennzeichen eine Zahl.", rules
        )
    if after:
        rest = excerpt(text[after[0].start : after[-1].end])
        findings.append(
            Finding("warning", "text-ignored", f"{rest} gehört nicht zum Funkrufnamen.")
        )

    callsign = compose(
        rules,
        kennwort,
        place,
        numbers,
        separators="".join(between),
        handheld=handheld,
        function=function,
        load=load,
    )
    if (
        callsign is None
        or not (kennwort or function or len(numbers) > 1)
        or (after and not kennwort)
    ):
        return _unreadable(given, kennwort, place, numbers, rules)
    if not rules.official and between and not (after or findings or function or load):
        callsign = replace(
            callsign,
            as_listed=" ".join([*filter(None, [kennwort, place]), text[run[0].start :].strip()]),
        )
    return Parsed(callsign, findings + _remarks(callsign, numbers))


def _unreadable(text: str, kennwort: str, place: str, numbers: list[str], rules: Ruleset) -> Parsed:
    sample = next((e.callsign for e in rules.file.examples if re.search("[0-9]", e.callsign)), "")
    cure = f"Ein Beispiel: {sample or 'Florian Baunatal 2-19-1'}."
    if not kennwort:
        message = f"{excerpt(text)} ist weder eine OPTA (24 Stellen) noch ein Funkrufname. {cure}"
        return Parsed(None, [Finding("error", "unreadable", message)])
    if not numbers:
        lacks = "fehlen die Kennzahlen" if place else "fehlen Ort oder Kennzahlen"
        return _refusal("number-missing", f"In {excerpt(text)} {lacks}. {cure}", rules)
    message = (
        f"Die Zahlen {excerpt(' '.join(numbers))} ergeben keinen Funkrufnamen in {rules.name}."
    )
    return _refusal("bad-numbers", f"{message} {cure}", rules)


def _remarks(callsign: Callsign, numbers: list[str]) -> list[Finding]:
    rules, kennwort = callsign.rules, callsign.kennwort
    findings = []
    if rules.official and kennwort and not callsign.form and kennwort not in rules.kennwoerter:
        message = f"Das Kennwort „{kennwort}“ ist in {rules.name} nicht vorgesehen."
        source = rules.cite(rules.file.kennwoerter)
        findings.append(Finding("warning", "kennwort-unlisted", message, source))
    if rules.official and callsign.nummer and numbers[-1] == f"0{callsign.nummer}":
        message = (
            f"Die laufende Nummer hat keine führende Null: {callsign.nummer} statt {numbers[-1]}."
        )
        findings.append(Finding("warning", "notation", message, rules.cite(rules.notation)))
    return findings
