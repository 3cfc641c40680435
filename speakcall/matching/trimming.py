"""Where a callsign's numbers end and those of the message begin: "2-19-1, 3 Verletzte"."""

from collections.abc import Sequence
from dataclasses import replace

from speakcall.german import words
from speakcall.german.pauses import Pause, pause
from speakcall.german.tokens import Token
from speakcall.matching.digits import MOST_DIGITS, separator
from speakcall.matching.interpretations import Interpretation, Lookup
from speakcall.matching.phrases import NamePhrase, Scanner


def trimmed(phrase: NamePhrase, scanner: Scanner, lookup: Lookup) -> Interpretation:
    """What the phrase means without those numbers that belong to the message."""
    whole, numbers = lookup.interpret(phrase), phrase.numbers
    if phrase.letter and not any(name.handheld == phrase.letter for name in whole.names):
        return trimmed(phrase.cut(len(numbers)), scanner, lookup)
    last = len(numbers) - 1
    if _ends_in_ordinal(phrase, scanner):
        return trimmed(phrase.cut(last), scanner, lookup)
    if _ends_in_quantity(phrase, scanner) and (whole.is_special or _is_set_off(numbers, last)):
        return trimmed(phrase.cut(last), scanner, lookup)
    if not numbers or whole.is_special:
        return whole
    own = [hit for hit in whole.hits if hit.is_own]
    if any(hit.standard for hit in own) or (own and not _runs_on(phrase, scanner)):
        return _unless_message_begins(whole, scanner, lookup)
    count = _written_row(phrase, scanner)
    if count and (part := lookup.interpret(phrase.cut(count))):
        return part
    return _whole_or_shorter(whole, scanner, lookup)


def _runs_on(phrase: NamePhrase, scanner: Scanner) -> bool:
    """Whether words of a message follow the last number without a pause."""
    after = phrase.numbers_at + len(phrase.numbers)
    return after == phrase.end and not scanner.closes(after)


def _written_row(phrase: NamePhrase, scanner: Scanner) -> int:
    """How many numbers are written in one before a comma and a message: "2-48, 11 Schafe"."""
    numbers, count = phrase.numbers, 1
    while count < len(numbers) and separator(numbers[count]) in ("-", "/"):
        count += 1
    if count in (1, len(numbers)) or pause(numbers[count]) < Pause.COMMA:
        return 0
    after = phrase.numbers_at + len(numbers)
    is_share = scanner.word(after) in words.VON and scanner.is_number(after + 1)
    return (
        count
        if _runs_on(phrase, scanner) or (is_share and scanner.word(after + 2) not in words.OVER)
        else 0
    )


def _unless_message_begins(
    whole: Interpretation, scanner: Scanner, lookup: Lookup
) -> Interpretation:
    """A listed name, and beside it a shorter one if its last number may open the message.

    In "Florian Erding-Land 2, 2 Wehren sind da", both 2/2 and 2 may be listed.
    """
    phrase, last = whole.phrase, len(whole.phrase.numbers) - 1
    if not (last and _is_set_off(phrase.numbers, last) and _runs_on(phrase, scanner)):
        return whole
    if scanner.word(phrase.end) in words.COMMON:
        return whole
    part = lookup.interpret(phrase.cut(last))
    shorter = [hit for hit in part.hits if hit.is_own and hit.standard and hit.permitted]
    return replace(whole, hits=[*shorter, *whole.hits])


def _ends_in_quantity(phrase: NamePhrase, scanner: Scanner) -> bool:
    count = len(phrase.numbers)
    return count > 1 and scanner.is_counted(phrase.numbers_at + count - 1)


def _ends_in_ordinal(phrase: NamePhrase, scanner: Scanner) -> bool:
    """Whether the last number is set off and has a full stop, with a message going on from it."""
    last = len(phrase.numbers) - 1
    after = phrase.numbers_at + last + 1
    if last < 2 or not scanner.word(after) or scanner.word(after) in words.PROCEDURE:
        return False
    has_stop = phrase.numbers[last].in_figures and scanner.tokens[after].gap == ". "
    return has_stop and _is_set_off(phrase.numbers, last)


def _is_set_off(numbers: Sequence[Token], index: int) -> bool:
    """Whether the pause before this number is longer than any between those before."""
    return pause(numbers[index]) > max(map(pause, numbers[1:index]), default=Pause.BLANK)


def _whole_or_shorter(whole: Interpretation, scanner: Scanner, lookup: Lookup) -> Interpretation:
    """All the numbers name no listed vehicle. Fewer may, if the text shows a break after them."""
    phrase, numbers = whole.phrase, whole.phrase.numbers
    after = phrase.numbers_at + len(numbers)
    runs_on = _runs_on(phrase, scanner)
    plain = any(hit.standard for hit in whole.hits) or any(u.literal for u in whole.unlisted)
    shorter = []
    for count in range(min(len(numbers) - 1, MOST_DIGITS), -1, -1):
        part, rest = lookup.interpret(phrase.cut(count)), len(numbers) - count
        set_off = _is_set_off(numbers, count)
        has_break = runs_on or set_off
        quantity = rest == 1 and _ends_in_quantity(phrase, scanner)
        if part.is_special:
            # "Leitstelle Kassel, 2-19-1" are two names, and "Christoph 7 1" is unclear.
            shorter.append(replace(part, doubtful=bool(count) and not has_break))
        elif part.is_whole:
            apart = set_off and (runs_on or rest > 1 or pause(numbers[count]) == Pause.SENTENCE)
            if apart or quantity or (has_break and part.hits and not plain):
                return part
            if runs_on and whole.hits and scanner.word(after) not in words.COMMON:
                # "vierzig eins zwei Häuser brennen": a handheld's digit, or the message's.
                return replace(whole, hits=[*part.hits, *whole.hits])
            shorter.append(replace(part, doubtful=part.doubtful or not has_break))
        elif set_off and runs_on and not whole.hits and any(hit.rank[1] == 0 for hit in part.hits):
            # A leader or a station, said in full before the message's number.
            return part
        elif runs_on and rest == 1 and part.hits and whole.hits and not quantity:
            if scanner.word(after) not in words.COMMON:
                # "zwo achtundvierzig elf Schafe": a handheld's number, or the message's.
                return replace(whole, hits=[*part.hits, *whole.hits])
        elif quantity and part.hits:
            # "zwo dreiundvierzig zwo Verletzte": the last number may belong to either.
            return replace(whole, hits=[*part.hits, *whole.hits], doubtful=True)
    if whole.is_far_fetched:
        whole = next((part for part in shorter if part.hits), whole)
    return whole or [*shorter, whole][0]
