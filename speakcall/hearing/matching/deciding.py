"""The best of the readings that begin at one token, and where its numbers end."""

from dataclasses import replace

from speakcall.fleet.sounds import SAME
from speakcall.hearing.matching import words
from speakcall.hearing.matching.answers import Answer, Lookup
from speakcall.hearing.matching.digits import MOST_DIGITS, pause
from speakcall.hearing.matching.evidence import in_context, is_meant
from speakcall.hearing.matching.listed import Listed
from speakcall.hearing.matching.phrases import Phrase, Scanner
from speakcall.hearing.matching.result import MOST_CANDIDATES, Heard, Mention, mention_of
from speakcall.hearing.matching.tokens import span_of


class Decider:
    def __init__(self, listed: Listed, lookup: Lookup) -> None:
        self._listed, self._lookup = listed, lookup

    def read(self, scanner: Scanner, start: int) -> tuple[int, Mention] | None:
        """The callsign that begins here, if one does, and where it ends."""
        answers = [self._trimmed(scanner, phrase) for phrase in scanner.phrases(start)]
        answers = [in_context(scanner, answer) for answer in answers]
        # What was begun like a callsign is reported even if nothing comes of it.
        answers += [Answer(answer.phrase) for answer in answers if answer]
        best = max((a for a in answers if is_meant(scanner, a)), key=_merit, default=None)
        return None if best is None else (best.phrase.end, self._mention(scanner, best))

    def _trimmed(self, scanner: Scanner, phrase: Phrase) -> Answer:
        """The answer to the phrase without those numbers that belong to the message."""
        whole, numbers = self._lookup.answer(phrase), phrase.numbers
        if phrase.letter and not any(name.handheld == phrase.letter for name in whole.names):
            return self._trimmed(scanner, phrase.cut(len(numbers)))
        after = phrase.numbers_at + len(numbers)
        counted = len(numbers) > 1 and scanner.is_counted(after - 1)
        set_off = counted and pause(numbers[-1]) > max(map(pause, numbers[1:-1]), default=1)
        if set_off or (counted and whole.is_special):
            return self._trimmed(scanner, phrase.cut(len(numbers) - 1))
        if not numbers or whole.is_special or any(hit.is_own for hit in whole.hits):
            return whole
        runs_on = after == phrase.end and not scanner.closes(after)
        plain = any(hit.standard for hit in whole.hits) or any(u.literal for u in whole.unlisted)
        shorter = []
        for count in range(min(len(numbers) - 1, MOST_DIGITS), -1, -1):
            part = self._lookup.answer(phrase.cut(count))
            gaps, gap = [pause(token) for token in numbers[1:count]], pause(numbers[count])
            set_off, rest = gap > max(gaps, default=1), len(numbers) - count
            if part.is_special:
                # "Leitstelle Kassel, 2-19-1" are two names, and "Christoph 7 1" is unclear.
                shorter.append(replace(part, doubtful=bool(count) and not (runs_on or set_off)))
            elif part.is_whole:
                apart = set_off and (runs_on or rest > 1 or gap > 2)
                loose = part.hits and not plain and (runs_on or set_off)
                if apart or loose or (counted and rest == 1):
                    return part
                if runs_on and whole.hits and scanner.word(after) not in words.COMMON:
                    # "vierzig eins zwei Häuser brennen": a handheld's digit, or the message's.
                    return replace(whole, hits=[*part.hits, *whole.hits])
                shorter.append(replace(part, doubtful=part.doubtful or not (runs_on or set_off)))
            elif counted and rest == 1 and part.hits:
                # "zwo dreiundvierzig zwo Verletzte": the last number may belong to either.
                return replace(whole, hits=[*part.hits, *whole.hits], doubtful=True)
        if whole.is_far_fetched:
            whole = next((part for part in shorter if part.hits), whole)
        return whole or [*shorter, whole][0]

    def _mention(self, scanner: Scanner, answer: Answer) -> Mention:
        phrase = answer.phrase
        heard = Heard(
            phrase.kennwoerter[0].name if phrase.kennwoerter else "",
            phrase.places[0].name if phrase.places else phrase.place_text,
            tuple(token.digits or "" for token in phrase.numbers),
            phrase.function,
            span_of(phrase.numbers, scanner.tokens[phrase.end - 1].end),
            phrase.distance,
            any(hit.omitted for hit in answer.hits),
        )
        hits = list({hit.callsign: hit for hit in answer.hits}.values())[:MOST_CANDIDATES]
        listed = [self._listed.candidate(hit.entry, hit.callsign) for hit in hits]
        if phrase.load:
            listed = [
                replace(found, callsign=replace(found.callsign, load=phrase.load, as_listed=""))
                for found in listed
            ]
        unlisted = [name.callsign for name in answer.unlisted]
        return mention_of(listed, unlisted, heard, doubt=answer.doubtful)


def _merit(answer: Answer) -> tuple[bool, bool, bool, float, int]:
    phrase = answer.phrase
    complete = bool(answer and phrase.numbers) or answer.is_special
    known = phrase.has_known_place or bool(answer.hits)
    return complete, known, bool(answer), -(phrase.distance // SAME), phrase.end
