"""Figures and signs as they are said, for a voice and for the model answer that grading shows."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from speakcall.german import numbers, words
from speakcall.german.datafile import entries, folded_entries
from speakcall.german.inflection import (
    NounPhrase,
    cases_at,
    grammar,
    is_label,
    is_noun,
    last_ordinal,
    noun_phrase,
    ordinal_ending,
    word_for_one,
)
from speakcall.german.numbers import (
    LARGEST,
    digit_by_digit,
    number_words,
    ordinal_words,
    radio_number,
    year_words,
)
from speakcall.german.quantities import DASHES, WORDS, Quantity, quantities, token_at, with_numbers
from speakcall.german.tokens import Token, final_gap, literal_tokens
from speakcall.german.units import MeasureUnit, unit_at, unit_by_sign

_BEFORE_YEARS = folded_entries(WORDS.before_years)
_LEADING_SIGNS = entries(WORDS.leading_signs)
_SYMBOL = re.compile(f" ?([{re.escape(''.join(WORDS.symbols))}]) ?")
_LARGEST_ORDINAL = 99


class SpokenWord(NamedTuple):
    """A word, or a group of digits in words. `gap` stands before it."""

    text: str
    gap: str = " "
    value: int | None = None
    """Of a plain number below 1000."""


def verbalise(tokens: Sequence[Token], *, guess: bool) -> list[SpokenWord]:
    """The tokens in words.

    Where the sentence does not tell the form of "1" or of an ordinal, the figure stays. With
    `guess` it gets the likeliest form instead.
    """
    return _Verbaliser(tokens, guess).words()


def in_words(text: str) -> str:
    """The text without figures and without signs that stand for words. Its punctuation stays."""
    tokens = literal_tokens(text)
    said = "".join(word.gap + word.text for word in verbalise(tokens, guess=True))
    return said + _with_symbols_said(final_gap(text, tokens))


def _with_symbols_said(gap: str) -> str:
    return _SYMBOL.sub(lambda found: f" {WORDS.symbols[found[1]]} ", gap)


def _cardinal(digits: str, gap: str = " ") -> SpokenWord:
    is_plain = len(digits) < 4 and digits == str(int(digits))
    if 999 < int(digits) <= LARGEST and not digits.startswith("0"):
        return SpokenWord(number_words(int(digits)), gap)
    return SpokenWord(radio_number(digits), gap, int(digits) if is_plain else None)


class _Verbaliser:
    def __init__(self, tokens: Sequence[Token], guess: bool) -> None:
        self._tokens = with_numbers(tokens)
        self._guess = guess
        self._gaps = [token.gap for token in self._tokens]

    def words(self) -> list[SpokenWord]:
        starting = {quantity.first: quantity for quantity in quantities(self._tokens)}
        ends = {quantity.last for quantity in starting.values()}
        said: list[SpokenWord] = []
        index = 0
        while index < len(self._tokens):
            token = self._tokens[index]
            quantity = starting.get(index)
            gap = _with_symbols_said(self._gaps[index])
            if not gap and index:
                gap = " "
            if quantity and token.in_figures:
                if index in ends and gap in DASHES:
                    said.append(SpokenWord(WORDS.range))
                    gap = " "
                elif index in ends and gap == " ":
                    gap = ", "
                first, *rest = self._quantity(quantity)
                said += [first._replace(gap=gap), *rest]
                index = quantity.last
            else:
                said.append(self._word(index)._replace(gap=gap))
                index += 1
        return said

    def _at(self, index: int) -> Token:
        return token_at(self._tokens, index)

    def _before(self, index: int) -> Token:
        """The token before this one in its clause. It is empty if there is none."""
        return self._at(-1 if self._tokens[index].after_pause else index - 1)

    def _drop_stop(self, index: int) -> None:
        """Take away the full stop before this token, which ends no sentence."""
        if index < len(self._tokens):
            self._gaps[index] = self._gaps[index].removeprefix(".")

    def _drop_inner_stop(self, index: int) -> None:
        """As `_drop_stop`, but only if what follows shows that the sentence goes on."""
        token = self._at(index)
        if token.text[:1].islower() or token.gap.startswith(".,"):
            self._drop_stop(index)

    def _word(self, index: int) -> SpokenWord:
        token = self._tokens[index]
        unit = unit_at(self._tokens, index)
        if unit and unit_by_sign(token.text):
            if unit.may_have_stop(token.text):
                self._drop_inner_stop(index + 1)
            return SpokenWord(self._unit_word(unit, index))
        following = self._at(index + 1)
        if token.text in _LEADING_SIGNS and following.is_number and not following.after_pause:
            leading = unit_by_sign(token.text)
            return SpokenWord(leading.name if leading else token.text)
        if token.in_figures:
            return _cardinal(token.digits or "")
        if token.digits and len(token.digits) < 4 and not token.ordinal:
            return SpokenWord(token.text, value=int(token.digits))
        return SpokenWord(token.text)

    def _unit_word(self, unit: MeasureUnit, index: int) -> str:
        number = first = index - 1
        while self._at(first - 1).is_number and not self._tokens[first].after_pause:
            first -= 1
        is_fraction = first < number or self._tokens[number].gap == " , "
        if self._tokens[number].digits == "1" and not is_fraction:
            return unit.name
        # Before another noun, the plain form is the usual one: "mit 2000 Liter Wasser".
        following = self._at(index + 1)
        stands_alone = following.after_pause or not is_noun(following)
        if unit.dative and stands_alone and cases_at(self._tokens, first, number) == {"dat"}:
            return unit.dative
        return unit.plural or unit.name

    def _quantity(self, quantity: Quantity) -> list[SpokenWord]:
        if quantity.kind == "time":
            return self._time(quantity)
        if quantity.kind == "date":
            return self._date(quantity)
        if quantity.kind == "decimal":
            return self._decimal(quantity)
        if quantity.kind == "digits":
            return [SpokenWord(digit_by_digit(group), ", ") for group in quantity.groups]
        if len(quantity.groups) == 1:
            return [self._single(quantity.groups[0], quantity.first)]
        if self._is_fraction(quantity) and not self._guess:
            return [SpokenWord("/".join(quantity.groups))]
        return [_cardinal(group, ", ") for group in quantity.groups]

    def _is_fraction(self, row: Quantity) -> bool:
        """Whether the row is as in "1/2 Stunde"."""
        has_slash = len(row.groups) == 2 and self._tokens[row.last - 1].gap == "/"
        is_small = row.values[0] < row.values[1] <= 4
        return has_slash and is_small and unit_at(self._tokens, row.last) is not None

    def _time(self, time: Quantity) -> list[SpokenWord]:
        hour, minute = time.values
        said = [_cardinal(str(hour)), SpokenWord(WORDS.clock)]
        if hour == 1:
            said[0] = SpokenWord(numbers.WORDS.one_in_front, value=1)
        if minute:
            said.append(_cardinal(str(minute)))
        return said

    def _date(self, date: Quantity) -> list[SpokenWord]:
        day, month, *year = date.values
        masculine = NounPhrase(date.first, frozenset("m"), "")
        ending = ordinal_ending(self._tokens, date.first, masculine).letters
        said = [SpokenWord(ordinal_words(value, ending)) for value in (day, month)]
        if not year:
            self._drop_inner_stop(date.last)
        elif year[0] > 999:
            said.append(SpokenWord(year_words(year[0])))
        else:
            said.append(_cardinal(date.groups[2]))
        return said

    def _decimal(self, decimal: Quantity) -> list[SpokenWord]:
        whole, places = decimal.groups
        mark = f" {WORDS.decimal_marks[self._tokens[decimal.first + 1].gap.strip()]} "
        if len(places) > 2:
            return [_cardinal(whole), SpokenWord(digit_by_digit(places), mark)]
        return [_cardinal(whole), _cardinal(places, mark)]

    def _single(self, digits: str, index: int) -> SpokenWord:
        if len(digits) == 4 and self._before(index).word in _BEFORE_YEARS and digits[0] != "0":
            return SpokenWord(year_words(int(digits)))
        following = self._at(index + 1)
        ordered = self._ordered(digits, index)
        if ordered:
            ending = ordinal_ending(self._tokens, index, ordered)
            if not (ending.sure or self._guess):
                return SpokenWord(digits)
            self._drop_stop(index + 1)
            return SpokenWord(ordinal_words(int(digits), ending.letters))
        if digits == "1" and following.gap.strip() in ("", "-"):
            return self._one(index)
        if int(digits) > LARGEST and not self._guess:
            return SpokenWord(digits)
        return _cardinal(digits)

    def _ordered(self, digits: str, index: int) -> NounPhrase | None:
        """What a figure before a full stop puts in order. `None` if the stop ends a sentence."""
        if digits.startswith("0") or int(digits) > _LARGEST_ORDINAL:
            return None
        after = last_ordinal(self._tokens, index) + 1
        if self._at(after).gap.strip(" ") != ".":
            return None
        known, before = grammar(), self._before(index)
        phrase = noun_phrase(self._tokens, after)
        if before.word in known.articles and (phrase or self._at(after).text.islower()):
            return phrase or NounPhrase(after, frozenset(), "")
        if not phrase or is_label(before):
            return None
        noun = self._tokens[phrase.noun].word
        if noun in words.ORDERED or (noun in _BEFORE_YEARS and phrase.genders == {"m"}):
            return phrase
        if is_noun(before) or self._at(index - 1).is_number:
            return None
        may_begin = not before.text or before.word in known.prepositions
        return phrase if may_begin or phrase.genders or phrase.adjective_ending else None

    def _one(self, index: int) -> SpokenWord:
        """A "1" is "eins" unless it counts what follows."""
        plain, before = _cardinal("1"), self._before(index)
        unit = unit_at(self._tokens, index + 1)
        following = self._at(index + 1)
        if following.gap == "-":
            begins_compound = len(following.text) > 3 and not following.text.isupper()
            is_ein = unit or (begins_compound and not before.is_number)
            return SpokenWord(numbers.WORDS.one_in_front) if is_ein else plain
        if unit and not unit.gender:
            return SpokenWord(numbers.WORDS.one_in_front)
        is_part = following.word in grammar().words["partitives"] and self._at(index + 2).is_number
        if is_part and not self._guess:
            return SpokenWord("1")
        phrase = noun_phrase(self._tokens, index + 1)
        if not phrase or (not unit and self._is_name(index, phrase)):
            return plain
        after_noun = is_noun(before) and before.word not in grammar().words["headings"]
        if after_noun and not unit and not self._counts_after_noun(phrase):
            return plain if self._guess or self._is_type(phrase.noun) else SpokenWord("1")
        word = word_for_one(self._tokens, index, phrase)
        return SpokenWord(word.letters if word.sure or self._guess else "1")

    def _is_name(self, index: int, phrase: NounPhrase) -> bool:
        """Whether a "1" is part of a name: "Status 1 Wache", "Haus 1 B" or "19, 1 Kassel"."""
        is_letter = len(self._tokens[phrase.noun].text) == 1
        if is_letter and self._at(phrase.noun + 1).gap != "-":
            return True
        ends_row = self._at(index - 1).is_number and not phrase.genders
        return ends_row or is_label(self._before(index))

    def _counts_after_noun(self, phrase: NounPhrase) -> bool:
        """Whether a "1" between two nouns surely counts the second: "im Keller 1 Person"."""
        is_counted = self._tokens[phrase.noun].word in words.COUNTED
        return (is_counted or bool(phrase.adjective_ending)) and not self._is_type(phrase.noun)

    def _is_type(self, index: int) -> bool:
        """Whether it is an abbreviation with a number, as in "Dortmund 1 HLF 20"."""
        following = self._at(index + 1)
        is_numbered = following.is_number and not following.after_pause
        return self._tokens[index].text.isupper() and is_numbered
