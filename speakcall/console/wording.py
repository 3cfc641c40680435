"""What is said about a sender at each level. What is unknown is called so, never guessed."""

import re
from functools import reduce

from speakcall.callsign.blocks import OptaSection
from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.opta import Opta, blanked, upper
from speakcall.callsign.opta_reading import read_opta
from speakcall.callsign.rulebook import nationwide
from speakcall.callsign.speech import for_voice, spoken
from speakcall.callsign.template import HEAD
from speakcall.console.announcement import Renderings, UnclearSender, Verbosity
from speakcall.fleet.directory import Directory
from speakcall.fleet.explanation import Explanation
from speakcall.german.numbers import digit_by_digit, digits_as_words

_SIGNS = {
    "Ä": "Ärger",
    "Ö": "Ökonom",
    "Ü": "Übermut",
    "ß": "Eszett",
    "#": "Raute",
    "-": "Strich",
    "/": "Schrägstrich",
    "+": "plus",
}
# The meaning of another block only repeats its number or the vehicle.
_EXPLAINED_BLOCKS = ("state", "organisation", "region", "ort", "typ")
_LONGEST_QUOTE = 160


def word(
    explanation: Explanation, directory: Directory, level: Verbosity
) -> tuple[Renderings, Renderings]:
    """Who calls, and the details that `level` adds."""
    if isinstance(explanation, UnclearSender):
        choices = [Renderings.of(why).then(_name(one), " ") for why, one in explanation.choices]
        return Renderings.of("Nicht eindeutig").then(
            _joined(choices, ", oder "), ": "
        ), Renderings()
    readings = [explanation]
    is_by_name = explanation.opta is None and explanation.callsign is not None
    if explanation.opta is None and not is_by_name:
        optas = read_opta(explanation.input, directory.rulebook)
        readings = [directory.explain_opta(opta) for opta in optas]
    name = _joined([_name(reading) for reading in readings], ", oder ")
    if len(readings) > 1:
        name = Renderings.of("Nicht eindeutig").then(name, ": ")
    details = Renderings()
    if level >= Verbosity.VEHICLE:
        vehicles = [_free(each.vehicle or "") for each in readings if each.callsign]
        details = _joined([vehicle for vehicle in vehicles if vehicle.text not in name.text])
    if level >= Verbosity.BLOCKS and not is_by_name:
        details = details.then(spell(explanation))
    return name, details


def spell(explanation: Explanation) -> Renderings:
    """Block by block, in the spelling alphabet."""
    if not explanation.blocks:
        return _spelled(explanation.written or explanation.input)
    filled = (b for b in explanation.blocks if b.name != "fixed" and blanked(b.text).strip())
    return _joined([_block(block) for block in filled], ". ")


def quote(text: str, around: int = 0) -> Renderings:
    """A feed's own words near the position `around`, as much as one can listen to."""
    start = max(0, min(around - _LONGEST_QUOTE // 4, len(text) - _LONGEST_QUOTE))
    return Renderings.of(_plain(text[start : start + _LONGEST_QUOTE]))


def _plain(text: str) -> str:
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())


def _joined(wordings: list[Renderings], joiner: str = ", ") -> Renderings:
    return reduce(lambda one, other: one.then(other, joiner), dict.fromkeys(wordings), Renderings())


def _free(text: str) -> Renderings:
    """Words that may hold digits, as a vehicle's name does."""
    text = _plain(text)
    # A pause in "sechzehn, zwölf", and none in "7,5 Tonnen".
    paused = re.sub(r"(?<=[0-9])[-/ ]+(?=[0-9])", ", ", re.sub(r"(?<=\d),(?=\d)", " Komma ", text))
    words = digits_as_words(paused).replace(" ,", ",")
    return Renderings(words, words, text)


def _name(explanation: Explanation) -> Renderings:
    opta, callsign = explanation.opta, explanation.callsign
    if callsign is None:
        return (
            _without_callsign(opta, explanation.vehicle) if opta else _stranger(explanation.input)
        )
    name = Renderings(*map(_plain, (spoken(callsign), for_voice(callsign), callsign.written)))
    if any(finding.code == "nummer-missing" for finding in explanation.findings):
        name = name.then(Renderings.of("laufende Nummer fehlt"), ", ")
    return name.then(_joined(_held_instead(opta, callsign))) if opta else name


def _stranger(issi: str) -> Renderings:
    """The sender of an ISSI that the list lacks."""
    words = digit_by_digit(issi)
    return Renderings.of("das unbekannte Gerät").then(Renderings(words, words, issi), " ")


def _held_instead(opta: Opta, callsign: Callsign) -> list[Renderings]:
    """What the OPTA does hold for each unknown part of its callsign."""
    held = []
    if callsign.kennwort == UNKNOWN:
        held.append(_organisation(opta))
    if callsign.place == UNKNOWN:
        held += [_region(opta), _code("Ortskürzel", opta.fields.get("ort", ""))]
    if callsign.kennzahl == UNKNOWN:
        held.append(_free(blanked(opta.fields.get("typ", ""))))
    return held


def _without_callsign(opta: Opta, device: str | None) -> Renderings:
    rest = blanked(opta.text[HEAD:])
    if opta.is_birth:
        digits = re.sub("[^0-9]", "", rest)
        words = digit_by_digit(digits)
        tail = Renderings.of("Geburts-OPTA").then(Renderings(words, words, digits), " ")
    else:
        groups = ", ".join(re.findall(r"[0-9]+|[^\W\d]+", rest))
        words = _free(groups).text
        tail = Renderings(words, words, _plain(rest))
    return _joined([_free(device or ""), _organisation(opta), _region(opta), tail])


def _organisation(opta: Opta) -> Renderings:
    name = opta.rules.organisation_name(opta.organisation)
    return _free(name) if name else _code("Organisation", opta.organisation)


def _region(opta: Opta) -> Renderings:
    rules = opta.rules
    if rules.official and opta.region and (district := rules.district(opta.region)):
        return _free(district.name)
    state = _free(rules.name) if rules.state else _code("Bundesland", opta.state)
    return state.then(_code("Kreiskürzel", opta.region), ", ")


def _code(label: str, code: str) -> Renderings:
    """A short code by its letters, which is quicker than the spelling alphabet."""
    if not (code := _plain(blanked(code))):
        return Renderings()
    letters = " ".join(_SIGNS.get(char, char) if not char.isalnum() else char for char in code)
    words = _free(letters).text
    return Renderings.of(label).then(Renderings(words, words, code), " ")


def _spelled(text: str) -> Renderings:
    text = _plain(blanked(text))
    names = nationwide().letters | _SIGNS
    words = [
        digit_by_digit(char) if char in "0123456789" else names.get(char, char)
        for char in upper(text).replace(" ", "")
    ]
    return Renderings(" ".join(words), ", ".join(words), text)


def _block(block: OptaSection) -> Renderings:
    spelled = Renderings.of(block.label if block.name != "rest" else "Weitere Stellen")
    spelled = spelled.then(_spelled(block.text), ": ")
    meaning = block.meaning if block.name in _EXPLAINED_BLOCKS else None
    return spelled.then(_free(meaning or ""), ", ")
