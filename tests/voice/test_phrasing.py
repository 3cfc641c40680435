import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speakcall.errors import SpeakcallError
from speakcall.limits import MAX_LINE
from speakcall.voice.lexicon import Lexicon
from speakcall.voice.phrasing import phrases
from tests.support.voices import worded


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Florian Baunatal 2-19-1", "Florian Baunatal zwo, neunzehn, eins."),
        ("zwo-neunzehn-eins", "zwo, neunzehn, eins."),
        ("40/1", "vierzig, eins."),
        ("vierzig eins", "vierzig, eins."),
        ("09.44.1", "null neun, vierundvierzig, eins."),
        ("null neun", "null neun."),
        ("zwei", "zwei."),
        ("zwoundvierzig", "zwo und vierzig."),
        ("Frage Standort? Kommen!", "Frage Standort? Kommen."),
        ("um 14:30 Uhr", "um vierzehn Uhr dreißig."),
        ("um 1.00 Uhr", "um ein Uhr."),
        ("im 3. Stock", "im dritten Stock."),
        ("der 1. Trupp", "der erste Trupp."),
        ("2.000 l", "zweitausend Liter."),
        ("7,5 t", "sieben Komma fünf Tonnen."),
        ("20 m², ca. 50 %", "zwanzig Quadratmeter, zirka fünfzig Prozent."),
        ("St. Georgen", "Sankt Georgen."),
        ("Groß-Gerau", "Groß-Gerau."),
        ("Mu\N{COMBINING DIAERESIS}n\N{SOFT HYPHEN}chen", "München."),
        ('<play file="Probe"/> [[Ende]]', "play file Probe Ende."),
        (" -- ", ""),
    ],
)
def test_text_becomes_plain_words(text, words):
    assert worded(text) == words


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("HLF 20", "Hah Ell Äff zwanzig."),
        ("NEF", "Enn Eh Äff."),
        ("TSF-W", "Teh Ess Äff Weh."),
        ("Lkw", "Ell Kah Weh."),
        ("NKTW", "Enn Kah Teh Weh."),
        ("ELWRD", "Eh Ell Weh Err Deh."),
        ("KdoW", "Kommandowagen."),
        ("KDOW", "Kommandowagen."),
        ("GW-San", "Geh Weh Sann."),
        ("GWSAN", "Geh Weh Sann."),
        ("LFKatS", "Ell Äff Katz."),
        ("FüKW", "Füh Kah Weh."),
        ("HochFranken", "Hoch Franken."),
        ("FLORIAN FÜRTH", "Florian Fürth."),
        ("BAD TÖLZ", "Bad Tölz."),
        ("SCHWÄBISCH GMÜND", "Schwäbisch Gmünd."),
        ("ZERBST", "Zerbst."),
        ("CAFÉ", "Café."),
    ],
)
def test_abbreviations_are_told_from_words(text, words):
    assert worded(text) == words


@given(st.text() | st.text("0123456789 .,:-/%mlUhrKatSßİ\n"), st.sampled_from(["pico", "espeak"]))
def test_a_voice_gets_nothing_but_words_whatever_the_text(text, engine):
    for phrase in phrases(text, Lexicon(engine=engine)):
        assert not re.search(r"[0-9<>\[\]&\n\r\x00]", phrase.text)
        assert phrase.text[-1] in ",.?"


def test_a_long_text_comes_in_short_phrases_and_too_long_a_one_is_refused():
    assert max(len(phrase.text) for phrase in phrases("Wasser marsch " * 140, Lexicon())) < 140
    with pytest.raises(SpeakcallError, match="länger als") as raised:
        phrases("a" * (MAX_LINE + 1), Lexicon())
    assert len(raised.value.message) < 100
