"""After "ich berichtige", the speaker goes on from the last right word or says the name again."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from speakcall.german import words
from speakcall.german.sounds import NEAR, SAME, SoundIndex
from speakcall.german.tokens import UNHEARD, Token, may_be_number, written
from speakcall.matching.phrases import Scanner
from speakcall.matching.vocabulary import Vocabulary

_MARKERS = SoundIndex(
    sorted(word for word in words.CORRECTION | words.WRONG_CORRECTION if " " not in word)
)
_SECOND_THOUGHTS = words.COLLOQUIAL_CORRECTION | words.DOUBTFUL_CORRECTION
_REACH = 24
"""How many tokens a correction can take back."""
_NAME = 10
"""How many tokens a name has at most."""


def _is_marker(scanner: Scanner, index: int) -> bool:
    word, tokens = scanner.word(index), scanner.tokens
    if word not in _SECOND_THOUGHTS:
        return len(word) > 7 and bool(_MARKERS.nearest(word.removeprefix("ich"), 0.15))
    end = index - (scanner.word(index - 1) == "ich")
    wrong = _numbers(tokens[max(0, end - _NAME) : end][::-1])
    again, opening = index + 1, end - len(wrong)
    for size in range(1, min(opening, 4) + 1):
        if all(
            scanner.word(index + 1 + i) == scanner.word(opening - size + i) for i in range(size)
        ):
            again = index + 1 + size
    right = _numbers(tokens[again : again + _NAME])
    return (
        len(wrong) == len(right) and len("".join(right)) > 2 and scanner.closes(again + len(right))
    )


def corrected(tokens: list[Token], vocabulary: Vocabulary) -> list[Token]:
    """The tokens without what the speaker took back."""
    scanner = Scanner(tokens, vocabulary)
    pieces: list[list[Token]] = [[]]
    for index, token in enumerate(tokens):
        if not _is_marker(scanner, index):
            pieces[-1].append(token)
            continue
        while pieces[-1] and pieces[-1][-1].word in {"ich", *_SECOND_THOUGHTS}:
            pieces[-1].pop()
        pieces.append([])
    kept = pieces[0]
    for piece in [*filter(None, pieces[1:-1]), *pieces[1:][-1:]]:
        head, tail = kept[:-_REACH], kept[-_REACH:]
        cut = _resumption(tail, piece, vocabulary) if piece else len(tail)
        if cut < len(tail):
            piece[0] = replace(piece[0], gap=tail[cut].gap)
        elif (wrong := len(_numbers(tail[::-1]))) and _says_nothing(piece, vocabulary):
            # The name is taken back, but what is right was not heard.
            cut -= wrong
            piece = [Token(UNHEARD, tail[cut].start, tail[-1].end, gap=" "), *piece]
        kept = head + tail[:cut] + piece
    return kept


def _says_nothing(piece: list[Token], vocabulary: Vocabulary) -> bool:
    """Whether a correction is neither a message of its own nor enough for a name."""
    said = [token for token in piece if token.word not in words.OVER]
    return all(map(may_be_number, said)) or bool(vocabulary.places(written(said)))


def _numbers(tokens: Sequence[Token]) -> list[str]:
    return [token.digits or "" for token in takewhile(lambda token: token.is_number, tokens)]


def _resumption(before: list[Token], after: list[Token], vocabulary: Vocabulary) -> int:
    """The position in `before` from which `after` takes over."""
    end = len(before)
    while end and before[end - 1].word in words.OVER:
        end -= 1
    later = Scanner(after, vocabulary)
    if right := _numbers(after):
        if len(right) == 1 and later.is_number(2) and not later.closes(1):
            # A name with the vehicle's type in it: "1 HLF 20 2".
            word = end - len(_numbers(before[:end][::-1])) - 1
            if 0 < word < end - 1 and before[word - 1].is_number:
                return word - 1
        if len(right) == 1 and later.word(1) in words.COUNTED:
            return len(before)
        wrong = _numbers(before[:end][::-1])[::-1]
        return end - len(wrong) + _number_position(wrong, right) if wrong else len(before)
    if name := _last_name(Scanner(before[:end], vocabulary)):
        start = name[0]
        link = before[start - 1].word if start else ""
        if link in words.LINKS and any(token.word == link for token in after[:_NAME]):
            # The whole call is said again, or all from its link on.
            called = _last_name(Scanner(before[: start - 1], vocabulary))
            return called[0] if called and after[0].word != link else start - 1
        if later.kennwort(0):
            return start
        if after[0].word not in words.COMMON and any(phrase.places for phrase in later.phrases(0)):
            return name[1]
    same = SoundIndex([after[0].text])
    repeated = [i for i, token in enumerate(before) if same.nearest(token.text, SAME)]
    return repeated[-1] if repeated else len(before)


def _last_name(scanner: Scanner) -> tuple[int, int] | None:
    """Start and end of the Kennwort of a name that the text ends with, finished or not."""
    size = len(scanner.tokens)
    for start in range(size - 1, -1, -1):
        if scanner.word(start) in words.LINKS:
            return (start + 1, start + 1) if start + 1 < size else None
        if found := scanner.kennwort(start, NEAR):
            ends = [phrase.end for phrase in scanner.phrases(start)]
            # One word more may be the broken-off one.
            return (start, found[0]) if max(ends, default=found[0]) >= size - 1 else None
    return None


def _number_position(wrong: list[str], right: list[str]) -> int:
    """Where the new numbers begin: at a repeated one, else where their sizes fit, else last."""
    earliest = max(0, len(wrong) - len(right))
    positions = range(earliest, len(wrong))
    for position in positions:
        if wrong[position] == right[0] and len(right) > 1:
            return position
    fitting = (
        position
        for position in [*positions, *range(earliest - 1, -1, -1)]
        if all(len(a) == len(b) for a, b in zip(wrong[position:], right, strict=False))
    )
    return next(fitting, earliest)
