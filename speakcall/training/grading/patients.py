"""The names of patients in a message, which are not radioed."""

from collections.abc import Sequence

from speakcall.german import words
from speakcall.german.datafile import lists_beside
from speakcall.german.quantities import token_at
from speakcall.german.tokens import Token
from speakcall.training.grading.alphabets import spelling_words
from speakcall.training.grading.model import Model
from speakcall.training.grading.notes import Note, Tokens, note_on, practice, quoted, without

_FILE = lists_beside(__file__)
_BEFORE, _BIRTH, _ORDINARY, _NAMES = (
    _FILE[key] for key in ("before", "birth", "ordinary", "names")
)
_FIRST, _LAST = frozenset(_NAMES["first"]), frozenset(_NAMES["last"])
_PLACE_ENDINGS = (*_FILE["places"]["endings"], *words.STREET_ENDINGS)
_LONGEST_NAME = 4


def patient_names(message: Tokens, models: Sequence[Model]) -> tuple[list[Note], list[Token]]:
    """The findings, and the message without the names. Those that a model has are right."""
    allowed = {token.word for model in models for token in model.tokens}
    notes, spans, index = [], [], 0
    while index < len(message):
        end = _name_end(message, index)
        if end > index and message[end - 1].word not in allowed:
            has_title = _before(message, index) in _BEFORE["titles"]
            name = quoted(message[index - has_title : end])
            last = _birth_end(message, end)
            what = "Name und Geburtsdatum" if last > end else "Namen"
            text = f"{what} von Patienten werden nicht gefunkt, denn andere hören mit: {name}."
            notes.append(note_on(message, index - has_title, last, practice("patient-name", text)))
            spans.append((index, last))
            end = last
        index = max(end, index + 1)
    return notes, without(message, spans)


def _before(tokens: Tokens, index: int) -> str:
    """The word before the token in its clause. A colon or the stop of "Dr." ends none."""
    if index < 1 or (tokens[index].after_pause and tokens[index].gap.strip() not in (":", ".")):
        return ""
    word = tokens[index - 1].word
    is_short = word in _BEFORE["staff"] or word in words.SAINTS
    return "" if tokens[index].gap.strip() == "." and not is_short else word


def _is_surname(token: Token) -> bool:
    """Whether the lists have it as one."""
    if token.word in _NAMES["last_or_word"]:
        return token.text.istitle()
    return token.word in _LAST or token.word.endswith(_NAMES["last_endings"])


def _is_listed(token: Token) -> bool:
    return token.word in _FIRST or _is_surname(token)


def _may_be_name(token: Token) -> bool:
    """Whether it is a listed name, or has a capital and is not known as an ordinary word."""
    if _is_listed(token):
        return True
    word = token.word
    if token.is_number or not token.text.istitle() or word.endswith(_ORDINARY["endings"]):
        return False
    known = (words.COMMON, _ORDINARY["words"], _BIRTH["words"], *_BEFORE.values())
    return not any(word in listed for listed in known) and not word.endswith(words.STREET_ENDINGS)


def _name_end(tokens: Tokens, first: int) -> int:
    """Where the name that begins at `first` ends; `first` if there is none."""
    if not (_may_be_name(tokens[first]) or tokens[first].word in _NAMES["ambiguous"]):
        return first
    end = first + 1
    while end < min(len(tokens), first + _LONGEST_NAME) and not tokens[end].after_pause:
        goes_on = tokens[end - 1].word in _FIRST or tokens[end].gap == "-"
        if not (_is_listed(tokens[end]) or (goes_on and _may_be_name(tokens[end]))):
            break
        end += 1
    return end if _is_of_a_patient(tokens, first, end) else first


def _is_of_a_patient(tokens: Tokens, first: int, end: int) -> bool:
    name, before = tokens[first:end], _before(tokens, first)
    if _follows_staff(tokens, first):
        return False
    if before in _BEFORE["titles"]:
        is_noun = _before(tokens, first - 1) in _BEFORE["determiners"]
        return _is_listed(name[0]) or not is_noun
    if _leads_to_place(tokens, first, end) or _is_spelling(name):
        return False
    if before in _BEFORE["patients"] and _is_listed(name[0]):
        # "Person Keller" and "Patient Schwarz" tell a place and a triage category.
        return len(name) > 1 or name[0].word not in _NAMES["never_alone"]
    if before.endswith(_PLACE_ENDINGS) or before in words.SAINTS:
        return False
    if _is_listed(name[0]) and _birth_end(tokens, end) > end:
        return True
    if len(name) < 2 or name[0].word not in (*_NAMES["first"], *_NAMES["ambiguous"]):
        return False
    # "Max Planck 12" and "in Maria Laach" are places.
    if token_at(tokens, end).is_number and not tokens[end].after_pause:
        return token_at(tokens, end + 1).word in _BIRTH["age"]
    if _is_surname(name[-1]):
        return True
    return name[0].word in _FIRST and before not in words.LOCATIVES


def _follows_staff(tokens: Tokens, first: int) -> bool:
    """Whether it is "Dr. Anna Weber" or "Ansprechpartner ist Herr Weber"."""
    passed = words.VERBS | {*_BEFORE["titles"]} | _FIRST
    index = first
    while _before(tokens, index) in passed:
        index -= 1
    return _before(tokens, index) in _BEFORE["staff"]


def _leads_to_place(tokens: Tokens, first: int, end: int) -> bool:
    """Whether the name runs into "Straße" or "Haus", as in "Paul Gerhardt Haus"."""
    last = end
    while token_at(tokens, last).gap == "-":
        last += 1
    for token in tokens[first + 1 : last]:
        if token.word.endswith(_PLACE_ENDINGS) and not _is_listed(token):
            return True
    following = token_at(tokens, last)
    if following.after_pause:
        return False
    return following.word in _PLACE_ENDINGS or following.word in _FILE["places"]["buildings"]


def _is_spelling(name: Tokens) -> bool:
    """Whether it is a row of spelling words, in which the one or other may be made up."""
    spelled = [token.word in spelling_words() for token in name]
    return all(spelled) or (any(spelled) and not _is_surname(name[-1]))


def _birth_end(tokens: Tokens, first: int) -> int:
    """Where a date of birth that begins at `first` ends; `first` if there is none."""
    if token_at(tokens, first).word not in _BIRTH["words"]:
        return first
    end = first + 1
    while end < len(tokens):
        token = tokens[end]
        if "," in token.gap or not (
            token.is_number or token.ordinal or token.word in _BIRTH["inside"]
        ):
            break
        end += 1
    return end
