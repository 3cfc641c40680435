"""The listed unit that a line without an OPTA comes from, told by its name or its ISSI."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from speakcall.callsign.name import Callsign
from speakcall.console import words
from speakcall.console.announcement import UnclearSender
from speakcall.console.records import Value, key_words
from speakcall.findings import Finding
from speakcall.fleet.directory import Directory
from speakcall.fleet.explanation import Explanation
from speakcall.fleet.issi import issi_digits
from speakcall.german.text import either, fold
from speakcall.german.tokens import Token, tokenise
from speakcall.limits import MAX_LINE
from speakcall.matching.matcher import Matcher

_SHORTEST_BARE_ISSI = 5
# Times, dates, long numbers, brackets and wide gaps part a name from what stands around it.
_BREAK = re.compile(
    r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{4}|[0-9]{1,2}(?::[0-9]{2})+"
    r"|[0-9]{5,}|[\[\]()\"„“]|\s\s+|: |, (?=[0-9])| - (?=[0-9]+\s+[^\W\d])"
)
_ARROW = re.compile(r"(?:[-=]>|→)\s*\Z")
_PART_OF_MORE = re.compile(r"[^\W\d]\Z|[0-9][.,:/-]\Z")
_REACH = 40
_MOST_VALUES, _MOST_TEXTS = 100, 10


class _Name(NamedTuple):
    """A name in a line. It has no `meanings` if it is well formed but not listed."""

    text: str
    meanings: tuple[Explanation, ...]


class _Issi(NamedTuple):
    digits: str
    is_labelled: bool


class SenderFinder:
    """It accepts only what is written exactly, since a feed is not misheard."""

    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        self._matcher = Matcher(directory)
        self._by_issi: dict[str, list[Callsign]] = defaultdict(list)
        self._by_text: dict[str, list[Callsign]] = defaultdict(list)
        """By the name as we write it, and as the list does."""
        self._has_issi: set[Callsign] = set()
        for unit in directory.fleet:
            if unit.callsign is None:
                continue
            if digits := _issi_digits(unit.issi or ""):
                self._by_issi[digits].append(unit.callsign)
                self._has_issi.add(unit.callsign)
            for text in {_plain(unit.input), _plain(unit.callsign.written)}:
                self._by_text[text].append(unit.callsign)
        self._name_words = _name_words(directory)
        self._names_in = lru_cache(1024)(self._find_names)

    def find(self, values: list[Value]) -> list[Explanation]:
        """The senders of one line. A recipient is none, nor is a unit that the message mentions."""
        values = [v for v in values[:_MOST_VALUES] if v.text and not _is_for_recipient(v)]
        messages = [value for value in values if _has_word(value.key, "message")]
        fields = [value for value in values if value not in messages]
        issis, names = self._issis(fields), self._names(fields)
        has_stranger = any(_is_sender_key(v) and re.search("[0-9]", v.text) for v in fields)
        if not (names or issis or has_stranger):
            issis, names = self._issis(messages), self._names(messages)
        by_issi = self._by_issis(issis)
        if by_issi:
            return [self._reconciled(names, by_issi)]
        listed = [name for name in names if name.meanings]
        foreign = [issi.digits for issi in issis if issi.is_labelled]
        if foreign and len(listed) == 1 and self._all_have_issi(listed[0]):
            choices = [("laut Name", meaning) for meaning in listed[0].meanings]
            return [_contradiction([*choices, ("laut ISSI", Explanation(foreign[0]))])]
        return [_one_of(name.meanings) for name in listed]

    def _all_have_issi(self, name: _Name) -> bool:
        return all(meaning.callsign in self._has_issi for meaning in name.meanings)

    def _by_issis(self, issis: list[_Issi]) -> list[Explanation]:
        """A bare number counts only where no number is called an ISSI."""
        labelled = [issi for issi in issis if issi.is_labelled]
        found = {}
        for issi in labelled or issis:
            for name in self._by_issi.get(issi.digits, ()):
                found[name] = self._directory.explain_callsign(name, issi.digits)
        return list(found.values())

    def _reconciled(self, names: list[_Name], by_issi: list[Explanation]) -> Explanation:
        """The unit on which name and ISSI agree, or else both."""
        if not names:
            return _one_of(tuple(by_issi))
        rows = [sender.unit for sender in by_issi]
        choices = []
        for name in names:
            for meaning in name.meanings or (self._directory.explain(name.text),):
                if meaning.unit and meaning.unit in rows:
                    return meaning
                choices.append(("laut Name", meaning))
        return _contradiction([*choices, *(("laut ISSI", sender) for sender in by_issi)])

    def _issis(self, values: list[Value]) -> list[_Issi]:
        issis = []
        for value in values:
            digits = _issi_digits(value.text)
            if digits and _is_issi_key(value):
                issis.append(_Issi(digits, is_labelled=True))
            elif digits and _is_sender_key(value):
                issis += self._bare(digits)
            elif digits and not value.key:
                issis += self._bare(digits) if len(digits) >= _SHORTEST_BARE_ISSI else []
            elif not digits and re.search("[0-9]{3}", value.text):
                issis += self._issis_in_text(value)
        return issis

    def _bare(self, digits: str) -> list[_Issi]:
        return [_Issi(digits, is_labelled=False)] if digits in self._by_issi else []

    def _issis_in_text(self, value: Value) -> Iterator[_Issi]:
        text = value.text[:MAX_LINE]
        tokens = tokenise(text)
        may_be_bare = not value.key or _is_sender_key(value) or _is_issi_key(value)
        for index, token in enumerate(tokens):
            if not token.in_figures or len(token.text) < 3 or _is_part_of_more(token, text):
                continue
            if _follows_recipient_word(text[: token.start]):
                continue
            digits = _issi_digits(token.text)
            if index and tokens[index - 1].word in words.KEYS["issi"]:
                yield _Issi(digits, is_labelled=True)
            elif may_be_bare and len(digits) >= _SHORTEST_BARE_ISSI and digits in self._by_issi:
                # What ends in a square bracket is a log's own prefix.
                prefix_end = text.rfind("]", 0, token.start)
                before = [word for word in tokens[:index] if word.start > prefix_end]
                if self._stands_for_sender(before, tokens[index + 1 :]):
                    yield _Issi(digits, is_labelled=False)

    def _stands_for_sender(self, before: list[Token], after: list[Token]) -> bool:
        """Whether the nearest words allow a bare number to be an ISSI, as "Einsatz" does not."""
        last = next((token.word for token in reversed(before) if not token.in_figures), "")
        following = next((token.word for token in after if not token.in_figures), "")
        events = words.LINE["events"]
        if last in words.KEYS["sender"] or last in self._name_words:
            return True
        if last and last not in events:
            return False
        is_unit_next = following in self._name_words or following in words.KEYS["recipient"]
        rest = "".join(token.word for token in after)
        is_emergency = any(word == last or word in rest for word in words.EMERGENCY["word"])
        return is_emergency or is_unit_next or not following or following in events

    def _names(self, values: list[Value]) -> list[_Name]:
        """Where a key says which value is the sender, the other values are not searched."""
        for chosen in ([value for value in values if _is_sender_key(value)], values):
            names: list[_Name] = []
            texts: list[str] = []
            for value in chosen:
                whole = self._by_text.get(_plain(value.text))
                # Bare numbers such as "12/24" are a name only under a key that says so.
                if whole and (_is_sender_key(value) or re.search(r"[^\W\d]", value.text)):
                    names.append(self._name(value.text, whole))
                elif len(value.text) <= MAX_LINE:
                    texts += self._texts_with_names(value.text)
            for text in islice(texts, _MOST_TEXTS):
                names += self._names_in(text)
            if names:
                return _distinct(names)
        return []

    def _texts_with_names(self, text: str) -> Iterator[str]:
        """The stretches that are worth matching. Most lines have none."""
        start = 0
        for end, next_start in [*(mark.span() for mark in _BREAK.finditer(text)), (len(text), 0)]:
            stretch = text[start:end]
            if any(fold(word) in self._name_words for word in re.findall(r"[^\W\d_]+", stretch)):
                if not _follows_recipient_word(text[:start]):
                    yield stretch.strip()
            start = next_start

    def _find_names(self, text: str) -> list[_Name]:
        mentions = self._matcher.match(text).mentions
        callers = [mention for mention in mentions if mention.role == "caller"]
        names = []
        for mention in callers or mentions:
            written, before = text[mention.start : mention.end], text[: mention.start]
            if mention.role == "called" or _follows_recipient_word(before):
                continue
            if not any(token.word in self._name_words for token in tokenise(written)):
                continue
            # The matcher finds where a name stands. It forgives, so the name is read again exactly.
            exact = self._directory.explain(written)
            if mention.status == "ambiguous" and re.search("[0-9]", written):
                listed = [choice.callsign for choice in mention.candidates if choice.unit]
                if exact.unit or (exact.callsign and self._directory.units_named(exact.callsign)):
                    names.append(self._name(written, listed))
            elif exact.unit:
                names.append(_Name(written, (exact,)))
            elif exact.callsign and exact.callsign.is_complete and exact.callsign.kennzahl:
                names.append(_Name(written, ()))
        return names

    def _name(self, text: str, callsigns: list[Callsign]) -> _Name:
        explain = self._directory.explain_callsign
        return _Name(text, tuple(explain(name, text) for name in dict.fromkeys(callsigns)))


def _name_words(directory: Directory) -> set[str]:
    """The Kennwörter and the longer words of the places in the fleet. Each name has one."""
    found: set[str] = set()
    names = [unit.callsign for unit in directory.fleet if unit.callsign]
    for kennwort, place in {(name.kennwort, name.place) for name in names}:
        found.update(fold(word) for word in re.findall(r"[^\W\d_]{4,}", f"{kennwort} {place}"))
    for short, word in directory.rulebook[None].nationwide.short_kennwoerter.items():
        if fold(word) in found and len(short) > 1:
            found.add(fold(short))
    return found


def _distinct(names: list[_Name]) -> list[_Name]:
    by_meaning: dict[object, _Name] = {}
    for name in names:
        by_meaning.setdefault(tuple(meaning.callsign for meaning in name.meanings), name)
    return list(by_meaning.values())


def _one_of(senders: tuple[Explanation, ...]) -> Explanation:
    if len(senders) == 1:
        return senders[0]
    names = either(sender.written for sender in senders)
    finding = Finding(
        "warning", "several-units", f"Die Zeile passt zu mehreren Einheiten: {names}."
    )
    choices = tuple(("", sender) for sender in senders)
    return UnclearSender(names, findings=(finding,), choices=choices)


def _contradiction(choices: list[tuple[str, Explanation]]) -> UnclearSender:
    told = ", ".join(f"{reason} {sender.written or sender.input}" for reason, sender in choices)
    finding = Finding("warning", "name-contradicts-issi", f"Name und ISSI passen nicht: {told}.")
    return UnclearSender(told, findings=(finding,), choices=tuple(choices))


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


def _issi_digits(text: str) -> str:
    """Feeds pad an ISSI with zeros to eight places."""
    return issi_digits(text).lstrip("0")


def _has_word(key: str, kind: str) -> bool:
    return any(word in words.KEYS[kind] for word in key_words(key))


def _is_issi_key(value: Value) -> bool:
    return _has_word(value.key, "issi") or fold(value.key).endswith(words.KEYS["issi"][0])


def _is_sender_key(value: Value) -> bool:
    """Such as "from", "unitName" or the "id" in "unit", but not "unit_km"."""
    own = key_words(value.key)
    if not own or not all(w in words.KEYS["sender"] or w in words.KEYS["number"] for w in own):
        return False
    return _has_word(f"{value.outer_keys} {value.key}", "sender")


def _is_for_recipient(value: Value) -> bool:
    keys = f"{value.outer_keys} {value.key}"
    glued = [word.removesuffix(words.KEYS["issi"][0]) for word in key_words(keys)]
    return any(word in words.KEYS["recipient"] for word in glued)


def _follows_recipient_word(before: str) -> bool:
    """Whether the text before a name or a number ends like "an", "Ziel-ISSI:" or "->"."""
    text = before[-_REACH:]
    last = [token.word for token in tokenise(text)[-2:] if token.word not in words.KEYS["issi"]]
    return bool(_ARROW.search(text)) or (bool(last) and last[-1] in words.KEYS["recipient"])


def _is_part_of_more(token: Token, text: str) -> bool:
    """Such as the end of a coordinate, of a telephone number or of a code."""
    before, after = text[max(token.start - 2, 0) : token.start], text[token.end : token.end + 2]
    is_after_label = fold(text[: token.start][-4:]) in words.KEYS["issi"]
    if _PART_OF_MORE.search(before) and not is_after_label:
        return True
    return bool(re.match(r"[^\W\d]|[.,:/-][0-9]", after))
