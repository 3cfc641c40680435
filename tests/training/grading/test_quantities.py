"""Digit groups, decimals and units: what is said of a model passes, and a changed digit fails."""

import re
from random import Random

import pytest

from speakcall.fleet.directory import Directory
from speakcall.german.units import all_units
from speakcall.german.verbalising import in_words
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected

GRADER = Grader(Directory(state="HE"))

# Each "#" becomes a digit from 1 to 9, and each "0" any digit.
CLAUSES = (
    "Sammelplatz bei NB 0000 0000",
    "Koordinate 32U MA 00000 00000",
    "Rückruf unter o#00 #00000",
    "Telefon o1#0/#0 00 00",
    "Betreiber erreichbar unter +49 #00 #000-00",
    "Hausmeister hat (o#000) #00 000",
    "Kennzeichen KS-RT #000",
    "Anhänger HM-K #00",
    "Position 5#.0000 Nord #.0000 Ost",
    "Landeplatz 5#,00000 #,00000",
    "Warntafel #0/#000",
    "Einsatznummer #000000000000",
    "Ulmenweg #0 # Verletzte",
    "Birkenallee #00 in #0000 Aubach",
    "Pegel #,0# m",
    "Ölspur #00 m lang",
    "Tank fasst #.000 l",
    "Riss #0 cm",
    "Sättigung #0 %",
    "Kessel hat #00 °C",
    "Wind #0 km/h",
    "Förderstrom #00 l/min",
    "Ladung # t",
    "Rauch im #. OG",
    "unser #. Trupp geht vor",
    "Ankunft 1#:3# Uhr",
    "geboren am 1#.#.19#0",
    "A # km #0,#",
    "Stärke #/#/1#/2#",
    "# RTW und # KTW",
    "#-1# Betroffene",
)


def filled(clause, rng):
    """The clause with random digits. An "o" before a digit stands for a zero."""
    digits = re.sub("[#0]", lambda sign: str(rng.randint(int(sign[0] == "#"), 9)), clause)
    return re.sub(r"\bo(?=\d)", "0", digits)


def messages(seed, count):
    rng = Random(seed)
    for _ in range(count):
        clauses = rng.sample(CLAUSES, rng.randint(1, 3))
        yield ", ".join(filled(clause, rng) for clause in clauses) + ", kommen"


def with_a_changed_digit(text, rng):
    position = rng.choice([found.start() for found in re.finditer(r"\d", text)])
    other = rng.choice([digit for digit in "123456789" if digit != text[position]])
    return text[:position] + other + text[position + 1 :]


def verdict(model, answer):
    return GRADER.grade_text(Expected((model,)), answer).verdict


def test_a_model_passes_as_written_as_shown_and_as_the_voice_says_it():
    for model in messages(1, 150):
        for answer in (model, GRADER.spoken(model), in_words(model)):
            assert verdict(model, answer) == "pass", (model, answer)


def test_a_changed_digit_fails_written_and_spoken():
    rng = Random(2)
    for model in messages(2, 150):
        changed = with_a_changed_digit(model, rng)
        for answer in (changed, in_words(changed)):
            assert verdict(model, answer) == "fail", (model, answer)


@pytest.mark.parametrize(
    ("model", "answer", "expected"),
    [
        ("Ziel NB 3610 5274", "Ziel NB 36105274", "pass"),
        ("Ziel NB 3610 5274", "Ziel NB sechsunddreißig zehn zwoundfünfzig vierundsiebzig", "pass"),
        ("Ziel NB 3610 5274", "ziel nb drei sechs eins null fünf zwo sieben vier", "pass"),
        ("Ziel NB 3610 5274", "Ziel NB 5274 3610", "fail"),
        ("Ziel NB 3610 5274", "Ziel NB 3610", "fail"),
        ("Ziel NB 3610 5274", "Ziel NB 3610 5274 8", "fail"),
        ("Telefon 0800 123", "Telefon null achthundert eins zwo drei", "pass"),
        ("Telefon 0561 7788", "Telefon 561 7788", "fail"),
        ("Einsatznummer 4711", "Einsatznummer siebenundvierzig elf", "pass"),
        ("Pegel 2,5 m", "Pegel 2,50 Meter", "pass"),
        ("Pegel 2,5 m", "Pegel 2.5 m", "pass"),
        ("Pegel 2,5 m", "Pegel 2,05 m", "fail"),
        ("Pegel 2,5 m", "Pegel 25 m", "fail"),
        ("Pegel 25 m", "Pegel zwo Komma fünf Meter", "fail"),
        ("Pegel 5 m", "Pegel 0,5 m", "fail"),
        ("Pegel 2 m", "Pegel zwo Komma fünf Meter", "fail"),
        ("Pegel 20 m", "Pegel 20 cm", "fail"),
        ("Pegel 20 Meter", "Pegel zwanzig Zentimeter", "fail"),
        ("Tank 2000 l", "Tank 2000 kg", "fail"),
        ("Ladung 40 kg", "Ladung vierzig Kilo", "pass"),
        ("Ladung 1 t", "Ladung eine Tonne", "pass"),
        ("Wind 80 km/h", "Wind achtzig Stundenkilometer", "pass"),
        ("Luft minus 5 Grad", "Luft -5 °C", "pass"),
        ("Ankunft in 5 Minuten", "Ankunft in 5 Min.", "pass"),
        ("Gleis 4 und Bahnsteig 4", "Gleis 7 und Bahnsteig 4", "fail"),
        ("Tor 6, danach Tor 6", "Tor 6, danach Tor 9", "fail"),
        ("Telefon 0561 7788, Kanal 6", "Telefon null fünf sechs eins 7788, Kanal 9", "fail"),
        ("2-3 Verletzte", "zwo bis drei Verletzte", "pass"),
    ],
)
def test_the_same_quantity_passes_and_another_fails(model, answer, expected):
    assert verdict(f"{model}, kommen", f"{answer}, kommen") == expected


@pytest.mark.parametrize("unit", all_units(), ids=lambda unit: unit.name)
def test_each_sign_and_word_of_a_unit_passes_for_its_name(unit):
    named = f"Messwert 30 {unit.plural or unit.name}, kommen"
    signs = [sign.strip() for sign in f"{unit.signs},{unit.shortened}".split(",") if sign]
    for wording in (*signs, *unit.wordings):
        for other in (f"Messwert 30 {wording}, kommen", f"Messwert 30{wording}, kommen"):
            for model, answer in ((named, other), (other, named)):
                graded = GRADER.grade_text(Expected((model,)), answer)
                assert (graded.verdict, graded.findings) == ("pass", ()), (model, answer)
