"""Whether a phrase is a callsign at all, and whose."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

from speakcall.callsign.name import Callsign
from speakcall.callsign.reading import read_callsign
from speakcall.fleet.directory import Directory
from speakcall.hearing.matching import words
from speakcall.hearing.matching.digits import MOST_DIGITS, digit_rows, pause
from speakcall.hearing.matching.listed import Hit, Listed, Query
from speakcall.hearing.matching.phrases import Phrase, Scanner
from speakcall.hearing.matching.result import MOST_CANDIDATES, Heard, Mention, mention_of
from speakcall.hearing.matching.sounds import NEAR, SAME
from speakcall.hearing.matching.tokens import span_of
from speakcall.hearing.matching.unlisted import Composed, composed, in_notation
from speakcall.hearing.matching.vocabulary import LEITSTELLE, Vocabulary


class Answer(NamedTuple):
    """What a phrase can mean. `doubtful` holds even a single listed unit back."""

    phrase: Phrase
    hits: list[Hit]
    unlisted: list[Composed]
    doubtful: bool = False

    def __bool__(self) -> bool:
        return bool(self.hits or self.unlisted)

    @property
    def is_whole(self) -> bool:
        """Whether it needs no further number."""
        if self.hits:
            return any("nummer" not in hit.omitted and hit.callsign.nummer for hit in self.hits)
        return any(u.callsign.nummer and not u.callsign.is_leader for u in self.unlisted)


class Decider:
    def __init__(self, directory: Directory, listed: Listed, vocabulary: Vocabulary) -> None:
        self._listed, self._vocabulary = listed, vocabulary
        home = (
            directory.place and read_callsign(f"{directory.place} 11-1", vocabulary.plain).callsign
        )
        self._home = (home.kennwort, home.place) if home else ("", "")

    def read(self, scanner: Scanner, start: int) -> tuple[int, Mention] | None:
        """The best reading of the tokens from `start` on, if it is a callsign, and its end."""
        answers = [self._trimmed(scanner, phrase) for phrase in scanner.phrases(start)]
        answers = [answer for answer in answers if _is_meant(scanner, answer, self._vocabulary)]
        if not answers:
            return None
        best = max(answers, key=_merit)
        return best.phrase.end, self._mention(scanner, best)

    def _trimmed(self, scanner: Scanner, phrase: Phrase) -> Answer:
        """The answer to the phrase without those numbers that belong to the message."""
        whole = self._answer(phrase)
        if not whole.hits and phrase.letter:
            # Where handhelds have no letter, or the vehicle is not listed, it may be any word.
            if not any(u.callsign.rules.handheld.built_in != "letters" for u in whole.unlisted):
                return self._trimmed(scanner, phrase.cut(len(phrase.numbers)))
        numbers, after = phrase.numbers, phrase.numbers_at + len(phrase.numbers)
        if not numbers or after < phrase.end - 1 - 3 or any(hit.is_own for hit in whole.hits):
            return whole
        runs_on = after == phrase.end and not scanner.closes(after)
        plain = any(hit.standard for hit in whole.hits) or any(u.literal for u in whole.unlisted)
        shorter = []
        for count in range(min(len(numbers) - 1, MOST_DIGITS), -1, -1):
            if not (part := self._answer(phrase.cut(count))):
                continue
            gaps = [pause(token) for token in numbers[1:count]]
            gap, rest = pause(numbers[count]), len(numbers) - count
            apart = bool(gaps) and gap > max(gaps) and (runs_on or rest > 1 or gap > 2)
            counted = rest == 1 and scanner.is_counted(after - 1)
            if count == 0:
                # A station's name may be followed by anything; a vehicle's numbers may be garbled.
                if not whole and any(_is_special(name) for name in _names(part)):
                    shorter.append(part)
            elif part.is_whole and (apart or counted or (runs_on and not plain and part.hits)):
                return part
            elif part.is_whole or any(_is_special(name) for name in _names(part)):
                shorter.append(part._replace(doubtful=not (runs_on or (gaps and gap > max(gaps)))))
        return whole or next((part for part in shorter if part.hits), [*shorter, whole][0])

    def _answer(self, phrase: Phrase) -> Answer:
        if sum(len(token.digits or "") for token in phrase.numbers) > MOST_DIGITS:
            return Answer(phrase, [], [])
        rows, notation = digit_rows(phrase.numbers), partial(in_notation, phrase.numbers)
        hits, unlisted = [], []
        for kennwort, place in self._readings(phrase):
            query = Query(kennwort, place, rows, phrase.function, phrase.letter, notation)
            if found := self._listed.hits(query, self._vocabulary.usual):
                hits += found
            elif name := self._composed(phrase, kennwort, place):
                unlisted.append(name)
        doubtful = bool(phrase.places) and phrase.places[0].distance > NEAR
        if doubtful:
            # It is as likely another place, so the name as heard stands beside the listed one.
            kennwort = phrase.kennwoerter[0].name
            as_heard = self._composed(phrase, kennwort, _capitalised(phrase.place_text))
            unlisted = [as_heard] if as_heard else []
        return Answer(phrase, hits, unlisted, doubtful)

    def _readings(self, phrase: Phrase) -> Iterator[tuple[str, str]]:
        """Each Kennwort and place that the phrase can mean."""
        usual = {
            self._vocabulary.plain.usual_kennwort(n.name): n.name for n in phrase.kennwoerter[::-1]
        }
        kennwoerter = list(usual.values())[::-1]
        places = [near.name for near in phrase.places] or [_capitalised(phrase.place_text)]
        for kennwort, place in product(kennwoerter or [""], places):
            if not place and phrase.numbers and kennwort not in self._vocabulary.patterns:
                yield kennwort or self._home[0], self._home[1]
            else:
                yield kennwort, place

    def _composed(self, phrase: Phrase, kennwort: str, place: str) -> Composed | None:
        """By the rules of the place's state; if that is unknown, by those that fit best."""
        vocabulary = self._vocabulary
        if not (phrase.numbers or place or phrase.function):
            return self._bare_form(kennwort)
        known = vocabulary.rules_of(place) if place else []
        for rulesets in (known,) if known else (vocabulary.own, [vocabulary.plain]):
            found = [
                name for rules in rulesets if (name := composed(phrase, kennwort, place, rules))
            ]
            if found:
                return min(found, key=lambda name: name.oddness)
        if kennwort in vocabulary.patterns:
            others = (composed(phrase, kennwort, place, rules) for rules in vocabulary.rulesets)
            return next((name for name in others if name and name.callsign.form), None)
        return None

    def _bare_form(self, word: str) -> Composed | None:
        """An authority whose name is one word, or just "Leitstelle"."""
        for rules in [*self._vocabulary.rulesets, self._vocabulary.plain]:
            for form in rules.forms_of(word):
                if form.pattern == "word" or form.id == LEITSTELLE:
                    return Composed(0, Callsign(rules, word, form=form.id), True)
        return None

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
            listed = [replace(c, callsign=replace(c.callsign, load=phrase.load)) for c in listed]
        unlisted = [name.callsign for name in answer.unlisted]
        return mention_of(listed, unlisted, heard, doubt=answer.doubtful)


def _capitalised(place: str) -> str:
    if not place.islower():
        return place
    parts = place.split(" ")
    return " ".join(part if part in words.IN_PLACE_NAMES else part.title() for part in parts)


def _names(answer: Answer) -> list[Callsign]:
    return [*(hit.callsign for hit in answer.hits), *(name.callsign for name in answer.unlisted)]


def _is_special(name: Callsign) -> bool:
    return bool(name.form)


def _merit(answer: Answer) -> tuple[object, ...]:
    phrase = answer.phrase
    known = bool(phrase.places) and not answer.doubtful
    whole = bool(phrase.numbers and answer)
    return whole, known or bool(answer.hits), bool(answer), -phrase.distance // SAME, phrase.end


def _is_meant(scanner: Scanner, answer: Answer, vocabulary: Vocabulary) -> bool:
    """Whether it is a callsign, and not a person, an address, a time or a quantity.

    The less of a name the text has, the more its surroundings must show that it is a call.
    """
    phrase = answer.phrase
    sure = bool(phrase.kennwoerter) and phrase.kennwoerter[0].distance <= NEAR
    known = bool(phrase.places) and phrase.places[0].distance <= NEAR
    in_call, alone = scanner.in_call(phrase), scanner.stands_alone(phrase)
    if not answer:
        return sure and known
    names = _names(answer)
    count = max(len(name.numbers) for name in names)
    if all(map(_is_special, names)):
        if not sure:
            return False
        if phrase.numbers:
            return known or (not scanner.is_counted(phrase.end - 1) and scanner.closes(phrase.end))
        person = phrase.kennwoerter[0].name in vocabulary.regular
        if known:
            return True
        return in_call or (alone and not person and bool(phrase.place_text or answer.hits))
    if not phrase.numbers:
        if not (sure or phrase.function):
            return False
        if phrase.function:
            return known or in_call or (alone and bool(answer.hits))
        # Else a vehicle whose numbers were garbled into words would be taken for its station.
        return scanner.closes(phrase.end) and (known or in_call) and _ends_name(scanner, phrase.end)
    if phrase.kennwoerter and (known or (sure and answer.hits and phrase.places)):
        return True
    before = scanner.word(phrase.start - 1)
    said = len(phrase.numbers) > 1 or len(phrase.numbers[0].text) > 2 and count > 1
    if phrase.place_text and not known:
        return sure and (said or in_call)
    if phrase.function and (answer.hits or said):
        return True
    if known:
        if before in words.LOCATIVES:
            return False
        return (said or alone) if answer.hits else (said and alone and answer.is_whole)
    if sure:
        if answer.hits:
            return said or alone
        return in_call or (
            said and (count > 2 or (alone and answer.is_whole and not _is_person(phrase)))
        )
    if answer.hits:
        return alone and (said or any(hit.standard for hit in answer.hits))
    placed = any(name.place for name in names)
    return said and answer.is_whole and (in_call or (alone and placed))


def _is_person(phrase: Phrase) -> bool:
    return False


def _ends_name(scanner: Scanner, end: int) -> bool:
    """Whether no stray number follows within the next two words."""
    if scanner.word(end) in words.PROCEDURE:
        return True
    return not any(scanner.is_number(i) and not scanner.is_counted(i) for i in (end + 1, end + 2))
