"""Was the word spelled right, and in the alphabet that was asked for?"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import msgspec
from rapidfuzz.distance import Levenshtein

from speakcall.german.datafile import folded_entries, load_beside
from speakcall.german.quantities import token_at
from speakcall.german.sounds import sound_keys
from speakcall.training.grading.alphabets import ALPHABETS, sign_of, spell, spelling_words
from speakcall.training.grading.notes import Note, Tokens, note_on, practice, quoted


class _SpellingFile(msgspec.Struct, forbid_unknown_fields=True):
    announcement: str
    doubling: str
    explaining: str
    unspelled: str


_FILE = load_beside(__file__, _SpellingFile)
ANNOUNCEMENT = _FILE.announcement
_DOUBLING = folded_entries(_FILE.doubling)
_UNSPELLED = folded_entries(_FILE.unspelled) | {_FILE.explaining}
_MOST_STARTS = 12


class Letter(NamedTuple):
    """What `tokens[first:last]` spell. Without `alphabets` it is a digit or a made-up word."""

    letters: str
    alphabets: frozenset[str]
    first: int
    last: int


def _letter_at(tokens: Tokens, index: int) -> Letter | None:
    """The digits or the spelling word at `index`, which may be misspelt if it sounds the same."""
    digits = tokens[index].digits
    if digits:
        return Letter(digits, frozenset(), index, index + 1)
    known = spelling_words()
    for last in (index + 2, index + 1):
        word = "".join(token.word for token in tokens[index:last])
        if last <= len(tokens) and word in known:
            return Letter(*known[word], index, last)
    sounds = sound_keys(tokens[index].word).sounds
    for word, entry in known.items():
        if sound_keys(word).sounds == sounds:
            return Letter(*entry, index, index + 1)
    return None


def letters_from(tokens: Tokens, index: int) -> list[Letter]:
    """The unbroken row of spelling words and digits that begins at `index`."""
    found: list[Letter] = []
    while index < len(tokens):
        letter = _letter_at(tokens, index)
        if not letter:
            break
        found.append(letter)
        index = letter.last
    return found


def likeliest_alphabet(letters: list[Letter], names: Iterable[str]) -> str:
    """The first of the alphabets that has most of the letters' words."""
    return max(names, key=lambda name: len([each for each in letters if name in each.alphabets]))


def _said(tokens: Tokens) -> Iterator[Letter]:
    """Any other word stands for its initial. "M wie Martha" and "Doppel-Ludwig" are understood."""
    index, times = 0, 1
    while index < len(tokens):
        word = tokens[index].word
        if word in _DOUBLING:
            times = 2
            index += 1
        elif word in _UNSPELLED or token_at(tokens, index + 1).word == _FILE.explaining:
            index += 1
        else:
            letter = _letter_at(tokens, index) or Letter(word[:1], frozenset(), index, index + 1)
            yield from [letter] * times
            index, times = letter.last, 1


def signs_of(model: Tokens, wanted: str) -> list[str]:
    """The folded word `wanted` in the pieces that the model has one spelling word for."""
    said = list(_said(model))
    signs = [letter.letters for letter in said[slice(*_stretch(said, wanted))]]
    return signs if "".join(signs) == wanted else list(wanted)


def spelling_notes(
    tokens: Tokens, signs: Sequence[str], alphabet: str | None, usual: str
) -> tuple[list[Note], tuple[int, int]]:
    """The findings on the spelling of the folded `signs`, and the tokens that it takes up.

    Without an `alphabet` any is right, and feedback uses the `usual` one.
    """
    said = list(_said(tokens))
    said = said[slice(*_stretch(said, "".join(signs)))]
    span = (said[0].first, said[-1].last) if said else (len(tokens), len(tokens))
    shown = alphabet or usual
    if not said:
        message = f"Das Buchstabieren fehlt: {_in_words(signs, shown)}."
        return [note_on(tokens, *span, practice("spelling-wrong", message))], span
    notes = list(_wrong_letters(tokens, said, signs, shown))
    return notes or list(_wrong_words(tokens, said, alphabet, shown)), span


def _stretch(said: list[Letter], wanted: str) -> tuple[int, int]:
    """From the first spelling word to the last, and further as far as that fits the word better."""
    proper = [index for index, letter in enumerate(said) if letter.alphabets]
    starts = range(proper[0], -1, -1) if proper else range(len(said))
    stretches = []
    for start in starts[:_MOST_STARTS]:
        earliest = proper[-1] + 1 if proper else start + 1
        for end in range(earliest, min(len(said), earliest + len(wanted)) + 1):
            stretches.append((start, end))

    def distance(stretch: tuple[int, int]) -> int:
        letters = "".join(letter.letters for letter in said[slice(*stretch)])
        return Levenshtein.distance(letters, wanted)

    best = min(stretches, key=distance, default=(0, 0))
    return best if proper or distance(best) <= len(wanted) / 2 else (0, 0)


def _in_words(signs: Iterable[str], alphabet: str) -> str:
    return ", ".join(spell("".join(map(sign_of, signs)), alphabet))


def _owners(signs: Sequence[str]) -> list[int]:
    """For each letter, the position of the sign that it is part of."""
    return [index for index, sign in enumerate(signs) for _ in sign]


def _differences(said: Sequence[str], wanted: Sequence[str]) -> Iterator[tuple[slice, slice]]:
    """The signs of each side that differ. Half of the "ae" of an umlaut is never one."""
    ours, theirs = _owners(said), _owners(wanted)
    ours.append(len(said))
    theirs.append(len(wanted))
    agreed = []
    for block in Levenshtein.opcodes("".join(said), "".join(wanted)):
        if block.tag != "equal":
            continue
        run = []
        for shift in range(block.src_end - block.src_start + 1):
            one, other = block.src_start + shift, block.dest_start + shift
            if ours[one] != ours[one - 1] and theirs[other] != theirs[other - 1]:
                run.append((ours[one], theirs[other]))
        if len(run) > 1:
            agreed.append((run[0], run[-1]))
    done, end = (0, 0), (len(said), len(wanted))
    for start, stop in [*agreed, (end, end)]:
        if start != done:
            yield slice(done[0], start[0]), slice(done[1], start[1])
        done = stop


def _wrong_letters(
    tokens: Tokens, said: list[Letter], signs: Sequence[str], shown: str
) -> Iterator[Note]:
    for ours, theirs in _differences([letter.letters for letter in said], signs):
        wrong, right = said[ours], _in_words(signs[theirs], shown)
        if wrong:
            first, last = wrong[0].first, wrong[-1].last
            words = quoted(tokens[first:last])
            message = (
                f"Statt {words} muss es „{right}“ heißen." if right else f"{words} ist zu viel."
            )
        else:
            first = last = said[ours.start - 1].last if ours.start else said[0].first
            message = f"Beim Buchstabieren fehlt „{right}“."
        yield note_on(tokens, first, last, practice("spelling-wrong", message))


def _wrong_words(
    tokens: Tokens, said: list[Letter], alphabet: str | None, shown: str
) -> Iterator[Note]:
    letters = [letter for letter in said if not letter.letters.isdecimal()]
    meant = alphabet or likeliest_alphabet(letters, [shown, *ALPHABETS])
    for letter in letters:
        if meant in letter.alphabets:
            continue
        words = quoted(tokens[letter.first : letter.last])
        right = f"Die {ALPHABETS[meant]} hat dafür „{_in_words([letter.letters], meant)}“."
        if letter.alphabets:
            message = f"{words} stammt aus einer anderen Tafel. {right}"
            finding = practice("alphabet-wrong", message, "error" if alphabet else "hint")
        else:
            finding = practice("spelling-word", f"{words} steht in keiner Tafel. {right}")
        yield note_on(tokens, letter.first, letter.last, finding)
