"""Whether a phrase is a callsign, and not a person, an address, a time or a quantity.

The less of a known name it has, the more its surroundings must show that it is a call.
"""

from dataclasses import replace

from speakcall.german import words
from speakcall.german.pauses import Pause, pause
from speakcall.german.tokens import may_be_number
from speakcall.matching.interpretations import Interpretation
from speakcall.matching.phrases import YEAR, NamePhrase, Scanner
from speakcall.matching.vocabulary import LEITSTELLE

_ENDS = words.OVER | {""}


def is_meant(scanner: Scanner, meaning: Interpretation) -> bool:
    phrase = meaning.phrase
    if not meaning:
        return phrase.has_kennwort and phrase.has_known_place
    if meaning.is_special:
        return phrase.has_kennwort and _is_special_name(scanner, meaning)
    if not phrase.numbers:
        return _is_name_without_numbers(scanner, meaning)
    if phrase.kennwoerter and phrase.has_known_place:
        return True
    if phrase.place_text and not phrase.has_known_place:
        return phrase.has_kennwort and (bool(meaning.hits) or _is_from_elsewhere(scanner, meaning))
    return _is_short_form(scanner, meaning)


def in_context(scanner: Scanner, meaning: Interpretation) -> Interpretation:
    """The meaning, in doubt or void if the words next to it may belong to the name."""
    phrase = meaning.phrase
    if phrase.places and not (phrase.kennwoerter or phrase.function_first) and phrase.start:
        # An unknown word before the place may be a Kennwort, or the first half of another place.
        before = phrase.start - 1
        harmless = scanner.is_number(before) or scanner.word(before) in words.BEFORE_NAMES
        if not harmless and pause(scanner.tokens[phrase.start]) < Pause.COMMA:
            meaning = replace(meaning, doubtful=True)
    return _unless_cut_short(scanner, meaning)


def _unless_cut_short(scanner: Scanner, meaning: Interpretation) -> Interpretation:
    """The meaning, void or doubtful if the next word may be a garbled number of the name.

    Else "Florian Baunatal zwo Heinz" would pass for the station 2-00.
    """
    phrase = meaning.phrase
    end, word = phrase.end, scanner.word(phrase.end)
    if not (meaning and word) or meaning.is_whole or meaning.is_special or phrase.function:
        return meaning
    if word in words.PROCEDURE or word.endswith(words.STREET_ENDINGS):
        return meaning
    if word in words.LIKE_NUMBERS and _is_written_off(scanner, phrase):
        return meaning
    if scanner.quantity_follows(end):
        return meaning
    garbled = word not in words.COMMON - words.LIKE_NUMBERS and may_be_number(scanner.tokens[end])
    if all(name.is_leader or name.is_fixed_station for name in meaning.names):
        if garbled or _has_stray_number(scanner, end):
            return Interpretation(phrase)
        if word not in words.COMMON and scanner.word(phrase.start - 1) not in words.LINKS:
            return replace(meaning, doubtful=True)
    elif garbled:
        return replace(meaning, unlisted=[], doubtful=True)
    return meaning


def _is_written_off(scanner: Scanner, phrase: NamePhrase) -> bool:
    """Whether the numbers are written in one and a comma ends them: "2/42, wir übernehmen"."""
    is_joined = len(phrase.numbers) > 1 and phrase.numbers[-1].gap in ("-", "/")
    return is_joined and pause(scanner.tokens[phrase.end]) >= Pause.COMMA


def _has_stray_number(scanner: Scanner, start: int) -> bool:
    """Whether a number follows within a few words that nothing explains."""
    for at in range(start, start + 3):
        if scanner.word(at) in words.PROCEDURE | words.LOCATIVES or scanner.kennwort(at):
            break
        if scanner.is_number(at):
            return not scanner.is_counted(at) and scanner.word(at + 2) != "uhr"
    return False


def _count(meaning: Interpretation) -> int:
    """How many numbers were said, counting those that ran together."""
    numbers = meaning.phrase.numbers
    if len(numbers) == 1 and len(numbers[0].digits or "") < 3:
        return 1
    return max(len(name.numbers) for name in meaning.names)


def _is_special_name(scanner: Scanner, meaning: Interpretation) -> bool:
    phrase = meaning.phrase
    if phrase.has_known_place:
        return True
    if phrase.numbers and not phrase.place_text:
        counted = scanner.is_counted(phrase.end - 1)
        return not counted and (bool(meaning.hits) or scanner.closes(phrase.end))
    # "Christoph Müller" is built like "Christoph Gießen", and "Abschnitt zwei" like a station.
    is_leitstelle = all(name.form == LEITSTELLE for name in meaning.names)
    alone = scanner.stands_alone(phrase) and (is_leitstelle or bool(meaning.hits))
    follows_link = scanner.word(phrase.start - 1) in words.VON | words.HERE
    if alone and (phrase.place_text or meaning.hits or follows_link):
        return True
    return scanner.in_call(phrase)


def _is_name_without_numbers(scanner: Scanner, meaning: Interpretation) -> bool:
    phrase = meaning.phrase
    if phrase.function:
        alone = scanner.stands_alone(phrase) and bool(meaning.hits)
        # "B von Wassertrupp, Verteiler gesetzt": a message follows the caller.
        follows_link = scanner.word(phrase.start - 1) in words.VON | words.HERE
        calls = follows_link and scanner.closes(phrase.end)
        if phrase.has_kennwort and phrase.has_known_place:
            return True
        return scanner.in_call(phrase) or alone or calls
    if not (phrase.has_kennwort and (phrase.has_known_place or scanner.in_call(phrase))):
        return False
    return scanner.closes(phrase.end) or scanner.word(phrase.end) in words.VERBS


def _is_from_elsewhere(scanner: Scanner, meaning: Interpretation) -> bool:
    """A Kennwort, an unknown place and numbers. Most Kennwörter are first names or nouns too."""
    phrase = meaning.phrase
    if scanner.in_call(phrase):
        return True
    if scanner.word(phrase.start - 1) in words.ARTICLES and len(phrase.numbers) < 3:
        return False
    if any(YEAR.fullmatch(token.text) for token in phrase.numbers):
        return False
    if len(phrase.numbers) == 1:
        if _count(meaning) > 1:
            return scanner.stands_alone(phrase)
        # One number is also an age, so it must be all that is said, and a name in its state.
        fits = any(name.rules.official and len(name.standort) < 2 for name in meaning.names)
        if phrase.numbers[0].in_figures and pause(phrase.numbers[0]) >= Pause.COMMA:
            fits = fits and len(phrase.numbers[0].text) == 1
        return fits and scanner.stands_alone(phrase) and scanner.word(phrase.end) in _ENDS
    return not (len(phrase.numbers) == 2 and scanner.is_counted(phrase.end - 1))


def _is_short_form(scanner: Scanner, meaning: Interpretation) -> bool:
    """Numbers that lack their Kennwort, their place or both."""
    phrase, count, listed = meaning.phrase, _count(meaning), bool(meaning.hits)
    alone, in_call = scanner.stands_alone(phrase), scanner.in_call(phrase)
    if phrase.function:
        return listed or (count > 1 and (alone or phrase.has_kennwort or phrase.has_known_place))
    if phrase.has_known_place:
        before = scanner.word(phrase.start - 1)
        if before in words.COMMON - words.PROCEDURE:
            return False
        return (count > 1 or alone) if listed else (alone and meaning.is_whole)
    if phrase.has_kennwort:
        return in_call or count > 2 or (listed and (count > 1 or alone))
    if listed:
        plain = any(hit.standard and not hit.callsign.is_fixed_station for hit in meaning.hits)
        return alone and (count > 1 or plain)
    placed = any(name.place for name in meaning.names)
    return count > 1 and meaning.is_whole and (in_call or (alone and placed))
