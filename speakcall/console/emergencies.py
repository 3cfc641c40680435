"""Whether a line reports an emergency, or only has the word in it.

A missed emergency is worse than a false one. So only what is known to be harmless is passed over,
and an unknown compound is announced with its doubt.
"""

import re
from typing import NamedTuple

from speakcall.console import words
from speakcall.console.records import is_emergency_key
from speakcall.console.spotting import Sighting
from speakcall.german.text import fold

_REACH = 40
_JOINED_BEFORE = re.compile(r"[^\W\d_]+[-_]?\Z")
_JOINED_AFTER = re.compile(r"[-_]?[^\W\d_]+")
_WORDS_BEFORE = re.compile(r"(?:([^\W\d_]+) )?([^\W\d_]+)[ _-]\Z")
_WORD_AFTER = re.compile(r" ([^\W\d_]+)(?![\w?])")
_BY_TELEPHONE = re.compile(r" \(?11[02](?![0-9/-])")
_KEY_AND_VALUE = re.compile(
    r"""
    (?:[\w .-]*["']|[\w.-]*)\s*(?P<sign>[:=>])\s*    # the rest of the key
    (?:["'](?P<quoted>[^"']*)["']|(?P<bare>\w*|\[\]))
    (?=\s*(?:[,;|&<}\])]|/?>|\.?\Z)|\t|\s+[\w.-]+\s?[:=])    # nothing more of the value
    """,
    re.VERBOSE,
)


class Alarm(NamedTuple):
    """A place in a line that reports an emergency."""

    start: int
    end: int
    doubt: str = ""
    """The words that leave it open whether this is one."""


def alarms_in(sighting: Sighting, pattern: re.Pattern[str]) -> list[Alarm]:
    """The sure ones first. A match that is more than a word counts as it stands."""
    text = sighting.text
    alarms = []
    for found in pattern.finditer(text):
        if not found[0].isalpha():
            alarms.append(Alarm(*found.span()))
        elif not sighting.is_header and (alarm := _judged(found, sighting)):
            alarms.append(alarm)
    for value in sighting.values:
        is_column = value.is_cell and is_emergency_key(value.key) and pattern.search(value.key)
        if is_column and fold(value.text) in words.EMERGENCY["yes"]:
            alarms.append(Alarm(0, len(text)))
    return sorted(alarms, key=lambda alarm: bool(alarm.doubt))


def _judged(found: re.Match[str], sighting: Sighting) -> Alarm | None:
    start, end = found.span()
    before = found.string[max(start - _REACH, 0) : start]
    after = found.string[end : end + 2 * _REACH]
    # The text of an SDS may be glued to its OPTA.
    for sender in (*sighting.earlier, *sighting.new):
        before, after = before.removesuffix(sender.input), after.removeprefix(sender.input)
    if _is_closing_tag(before) or _says_no(before, after) or _is_negated(before, after):
        return None
    if fold(found[0]) not in words.EMERGENCY["word"]:
        return Alarm(start, end)
    if telephone := _BY_TELEPHONE.match(after):
        return Alarm(start, end, found[0] + telephone[0].replace("(", ""))
    joined_before, joined_after = _JOINED_BEFORE.search(before), _JOINED_AFTER.match(after)
    head = joined_before[0] if joined_before else ""
    tail = joined_after[0] if joined_after else ""
    if fold(head) in words.EMERGENCY["negations"]:
        return None
    if fold(head) in words.EMERGENCY["harmless_before"] or _is_harmless_ending(fold(tail)):
        return None
    is_real_head = not head or fold(head) in words.EMERGENCY["real_before"]
    is_real_tail = not tail or fold(tail) in words.EMERGENCY["real_after"]
    return Alarm(start, end, "" if is_real_head and is_real_tail else head + found[0] + tail)


def _is_harmless_ending(tail: str) -> bool:
    """With a longer word too, such as "Notrufsäulen" or "Notrufabfrageplatz"."""
    return tail.startswith(words.EMERGENCY["harmless_after"])


def _is_closing_tag(before: str) -> bool:
    return bool(re.search(r"</[\w.:-]*\Z", before))


def _says_no(before: str, after: str) -> bool:
    """Whether the word is in a key whose value is false, or in a field that is empty."""
    pair = _KEY_AND_VALUE.match(after)
    if pair is None:
        return False
    if pair["sign"] == ">" and not re.search(r"<[\w.:-]*\Z", before):
        return False
    if before.endswith("=") and pair["sign"] == "=":
        # These signs only decorate the word.
        return False
    value = fold(pair["quoted"] or pair["bare"] or "")
    if value:
        return value in words.EMERGENCY["no"]
    if pair["quoted"] is not None or pair["bare"] == "[]":
        return True
    # "Notruf:" may head a message, and "<notruf>" may enclose one.
    return pair["sign"] == "=" and not after[pair.end() :].startswith(">")


def _is_negated(before: str, after: str) -> bool:
    """Such as "kein Notruf", "kein echter Notruf" or "Notruf beendet"."""
    following = _WORD_AFTER.match(after)
    if following and fold(following[1]) in words.EMERGENCY["over"]:
        return True
    preceding = _WORDS_BEFORE.search(before)
    if preceding is None:
        return False
    first, last = fold(preceding[1] or ""), fold(preceding[2])
    if last in words.EMERGENCY["adjectives"]:
        last = first
    if last in words.EMERGENCY["plural_negations"]:
        return after[:1].isalpha()
    return last in words.EMERGENCY["negations"]
