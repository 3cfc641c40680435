"""Was the word spelled right, and in the alphabet that was asked for?"""

from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from speakcall.german.sounds import sound_keys
from speakcall.training.grading.alphabets import ALPHABETS, spell, spelling_words
from speakcall.training.grading.notes import Note, Tokens, note_on, practice, quoted

_DOUBLING = {"doppel", "zweimal", "zwomal"}
_UNSPELLED = {"wie", "neues", "wort", "trennung", "leerzeichen", "minus"}


class Letter(NamedTuple):
    """What `tokens[first:last]` spell. Without `alphabets` it is a digit or a made-up word."""

    letters: str
    alphabets: frozenset[str]
    first: int
    last: int


def _letter_at(tokens: Tokens, index: int) -> Letter | None:
    known = spelling_words()
    if digits := tokens[index].digits:
        return Letter(digits, frozenset(), index, index + 1)
    for last in (index + 2, index + 1):
        word = "".join(token.word for token in tokens[index:last])
        if last <= len(tokens) and word in known:
            return Letter(*known[word], index, last)
    sounds = sound_keys(tokens[index].word).sounds
    alike = (entry for word, entry in known.items() if sound_keys(word).sounds == sounds)
    return next((Letter(*entry, index, index + 1) for entry in alike), None)


def letters_from(tokens: Tokens, index: int) -> list[Letter]:
    """The unbroken row of spelling words and digits that begins at `index`."""
    found: list[Letter] = []
    while index < len(tokens) and (letter := _letter_at(tokens, index)):
        found.append(letter)
        index = letter.last
    return found


def _said(tokens: Tokens) -> Iterator[Letter]:
    """Any other word stands for its initial. "M wie Martha" and "Doppel-Ludwig" are understood."""
    index, times = 0, 1
    while index < len(tokens):
        word = tokens[index].word
        explained = any(token.word == "wie" for token in tokens[index + 1 : index + 2])
        if word in _DOUBLING or word in _UNSPELLED or explained:
            index, times = index + 1, 2 if word in _DOUBLING else times
            continue
        letter = _letter_at(tokens, index) or Letter(word[:1], frozenset(), index, index + 1)
        yield letter._replace(letters=letter.letters * times)
        index, times = letter.last, 1


def spelling_notes(
    tokens: Tokens, wanted: str, alphabet: str | None, usual: str
) -> tuple[list[Note], tuple[int, int]]:
    """The findings on the spelling of the folded word `wanted`, and the tokens that it takes up.

    Without an `alphabet` any is right, and feedback uses the `usual` one.
    """
    said = list(_said(tokens))
    said = said[slice(*_stretch(said, wanted))]
    span = (said[0].first, said[-1].last) if said else (len(tokens), len(tokens))
    shown = alphabet or usual
    if not said:
        message = f"Das Buchstabieren fehlt: {', '.join(spell(wanted, shown))}."
        return [note_on(tokens, *span, practice("spelling-wrong", message))], span
    notes = list(_wrong_letters(tokens, said, wanted, shown))
    return notes or list(_wrong_words(tokens, said, alphabet, shown)), span


def _stretch(said: list[Letter], wanted: str) -> tuple[int, int]:
    """From the first spelling word to the last, and further as far as that fits the word better."""
    proper = [index for index, letter in enumerate(said) if letter.alphabets]
    starts = range(proper[0], -1, -1) if proper else range(min(len(said), 12))
    stretches = [
        (start, end)
        for start in starts[:12]
        for end in range(proper[-1] + 1 if proper else start + 1, len(said) + 1)[: len(wanted) + 1]
    ]

    def distance(stretch: tuple[int, int]) -> int:
        letters = "".join(letter.letters for letter in said[slice(*stretch)])
        return Levenshtein.distance(letters, wanted)

    best = min(stretches, key=distance, default=(0, 0))
    return best if proper or distance(best) <= len(wanted) / 2 else (0, 0)


def _wrong_letters(tokens: Tokens, said: list[Letter], wanted: str, shown: str) -> Iterator[Note]:
    owners = [letter for letter in said for _ in letter.letters]
    changes = Levenshtein.opcodes("".join(letter.letters for letter in said), wanted)
    for change in changes:
        if change.tag == "equal":
            continue
        right = ", ".join(spell(wanted[change.dest_start : change.dest_end], shown))
        if wrong := owners[change.src_start : change.src_end]:
            first, last = wrong[0].first, wrong[-1].last
            words = quoted(tokens[first:last])
            message = (
                f"Statt {words} muss es „{right}“ heißen." if right else f"{words} ist zu viel."
            )
        else:
            first = last = owners[change.src_start - 1].last if change.src_start else said[0].first
            message = f"Beim Buchstabieren fehlt „{right}“."
        yield note_on(tokens, first, last, practice("spelling-wrong", message))


def _wrong_words(
    tokens: Tokens, said: list[Letter], alphabet: str | None, shown: str
) -> Iterator[Note]:
    letters = [letter for letter in said if not letter.letters.isdecimal()]
    used = max([shown, *ALPHABETS], key=lambda name: sum(name in x.alphabets for x in letters))
    meant = alphabet or used
    for letter in letters:
        if meant in letter.alphabets:
            continue
        words = quoted(tokens[letter.first : letter.last])
        right = f"Die {ALPHABETS[meant]} hat dafür „{', '.join(spell(letter.letters, meant))}“."
        if letter.alphabets:
            message = f"{words} stammt aus einer anderen Tafel. {right}"
            finding = practice("alphabet-wrong", message, "error" if alphabet else "hint")
        else:
            finding = practice("spelling-word", f"{words} steht in keiner Tafel. {right}")
        yield note_on(tokens, letter.first, letter.last, finding)
