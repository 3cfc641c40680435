import pytest
from hypothesis import given
from hypothesis import strategies as st

from speakcall.console.announcement import Verbosity
from speakcall.console.spotting import Spotter
from speakcall.console.wording import quote, spell, word
from speakcall.fleet.directory import Directory
from tests.support.console import BAUNATAL, DIEPHOLZ, GAERTRINGEN, PFUHL

DIRECTORY = Directory()


def worded(text, level=Verbosity.NAME):
    name, details = word(DIRECTORY.explain(text), DIRECTORY, level)
    return name.then(details)


def test_the_callsign_for_screen_reader_voice_and_braille():
    said = worded(BAUNATAL)
    assert said.text == "Florian Baunatal zwo-neunzehn-eins"
    assert said.speech == "Florian Baunatal, zwo, neunzehn, eins"
    assert said.written == "Florian Baunatal 2-19-1"


@pytest.mark.parametrize(
    ("opta", "text"),
    [
        (PFUHL, "Florian Pfuhl vierzig eins. Hilfeleistungslöschgruppenfahrzeug zwanzig"),
        (
            "BWFW HD#SNH 1LF16/12  2 ",
            "Florian Sinsheim eins vierundvierzig zwo. Löschgruppenfahrzeug sechzehn, zwölf",
        ),
        ("NI   DH      LTS        ", "Leitstelle Diepholz"),
    ],
)
def test_the_vehicle_in_words(opta, text):
    assert worded(opta, Verbosity.VEHICLE).text == text


def test_block_by_block():
    assert worded(PFUHL, Verbosity.BLOCKS).text.split(". ")[2:] == [
        "Bundesland: Berta Ypsilon, Bayern",
        "Organisation: Friedrich Wilhelm, Feuerwehr",
        "Kreis oder Stadt: Nordpol Ulrich, Landkreis Neu-Ulm",
        "Ort: Paula Friedrich Ulrich Heinrich Ludwig, Pfuhl",
        "Fahrzeug oder Funktion: Heinrich Ludwig Friedrich zwo null, "
        "Hilfeleistungslöschgruppenfahrzeug zwanzig",
        "Kennzahl: vier null",
        "Laufende Nummer: eins",
    ]


def test_umlauts_and_signs_are_spelled():
    assert "Gustav, Ärger, Richard" in spell(DIRECTORY.explain(GAERTRINGEN)).speech
    assert "Kaufmann Samuel Raute" in spell(DIRECTORY.explain(BAUNATAL)).text


@pytest.mark.parametrize(
    ("opta", "text"),
    [
        (
            "BYFW NU ABCDEHLF20 40 1 ",
            "Florian Ort unbekannt vierzig eins. Landkreis Neu-Ulm, Ortskürzel A B C D E",
        ),
        (
            "HEFW XY 2..52RW      .12",
            "Florian Ort unbekannt zwo-zweiundfünfzig-zwölf. Hessen, Kreiskürzel X Y",
        ),
        ("BWFW ES OF  2GW-T     1 ", "Florian Ostfildern zwo Kennzahl unbekannt eins. GW-T"),
        (
            "NWFW K  01HLF20   1     ",
            "Feuerwehr, Köln, null eins, HLF, zwanzig, eins",
        ),
        ("NIFW DH 83-12ELW2", "Florian Diepholz dreiundachtzig zwölf, laufende Nummer fehlt"),
        (
            "NIFW DH 83-12ELW2 21",
            "Nicht eindeutig: Florian Diepholz dreiundachtzig zwölf zwo eins, "
            "oder Florian Diepholz dreiundachtzig zwölf einundzwanzig",
        ),
    ],
)
def test_what_is_unknown_is_read_for_what_it_holds(opta, text):
    assert worded(opta).text == text


def test_a_state_that_does_not_exist_and_a_birth_opta():
    [found] = Spotter(DIRECTORY).find("XYFW AB 01HLF20   1     ")
    assert word(found, DIRECTORY, Verbosity.NAME)[0].written.startswith(
        "Feuerwehr, Bundesland XY, "
    )
    assert worded("HEFW KS 262100112345678").written.endswith("Geburts-OPTA 262100112345678")


def test_a_quote_is_short_plain_and_holds_the_place_asked_for():
    quoted = quote("x" * 5000 + " \x1b[2JNotruf " + "y" * 5000, 5005).text
    assert "Notruf" in quoted
    assert quoted.isprintable()
    assert len(quoted) <= 160


SPOTTER = Spotter(DIRECTORY)


@given(
    st.sampled_from([BAUNATAL, DIEPHOLZ, PFUHL, GAERTRINGEN, "NWFW K  01HLF20   1     "]),
    st.integers(0, 24),
    st.integers(0, 8),
    st.text("AZÄßaz019 .#-/_(", max_size=8) | st.text(max_size=4),
)
def test_whatever_is_found_in_a_damaged_opta_can_be_said(opta, start, lost, noise):
    for found in SPOTTER.find(opta[:start] + noise + opta[start + lost :]):
        name, details = word(found, DIRECTORY, Verbosity.BLOCKS)
        assert name.text
        assert name.then(details).text.isprintable()
        assert not set(name.then(details).speech) & set("0123456789")
