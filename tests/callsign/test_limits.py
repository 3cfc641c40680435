"""The shipped rulesets' finer rules: what they flag, and the right names that they leave alone."""

import pytest

from speakcall.callsign.speech import source_of
from speakcall.fleet.directory import Directory
from speakcall.fleet.places import LocalPlace, Places


def explain(state, text):
    return Directory(state=state).explain(text)


def flags(explained):
    return [(f.severity, f.code) for f in explained.findings if f.severity != "hint"]


@pytest.mark.parametrize(
    ("state", "text", "code", "section"),
    [
        ("HE", "Florian Wiesbaden-Biebrich 1-46-1", "place-level", "Nr. 3"),
        ("HE", "Florian Modautal-Brandau 19-1", "place-level", "Nr. 3"),
        ("HE", "Akkon Musterdorf 3-83-1", "place-level", "Nr. 3"),
        ("HE", "Florian Musterdorf 31-46-1", "standort-range", "Nr. 4"),
        ("HE", "HEFW DA#13046HLF20   .1.", "standort-range", "Nr. 4"),
        ("HE", "HEFW DA#13008OLRD    ...", "kennzahl-level", "Nr. 4"),
        ("HE", "HERD WI 4.#83RTW     .1.", "opta-mark", "zu 4"),
        ("HE", "HEFW WI 4..46HLF20   .20", "opta-mark", "zu 7"),
        ("HE", "HEFW WI 4..29RTW     .1.", "typ-mismatch", "Anlage I"),
        ("HE", "HEFW WI 4..52GW-L/TH .1.", "typ-mismatch", "Anlage I"),
        ("HE", "HEFW WI 4..25TLF16/24.1.", "typ-mismatch", "Anlage I"),
        ("HE", "HEFW WI 4..46TLF8/18 .1.", "typ-mismatch", "Anlage I"),
        ("HE", "Leitstelle Musterdorf", "place-unlisted", "Nr. 9"),
        ("BY", "Leitstelle Memmingen", "place-unlisted", "Anlage 1"),
        ("BY", "Sama Pfuhl 30/1", "kennzahl-owner", "Anlage 2.3"),
        ("BY", "Florian Pfuhl 82/1", "kennzahl-owner", "Anlage 2.8"),
        ("BY", "Sama Fürth 70/55", "nummer-range", "Anlage 2.7"),
        ("BY", "BYFW NU PFUHLFEST   0   ", "typ-unlisted", "4.2.2.6"),
        ("BY", "BYASBFÜ FÜ   GWS25 54 1 ", "standort-missing", "2.3.1"),
        ("BY", "BYFW FÜ#FÜ#  KBR    1 1 ", "nummer-range", "Anlage 2.0"),
        ("BW", "Sama Musterdorf 52/85-1", "kennzahl-owner", "Anhang 2"),
        ("BW", "BWASBWN WIN 3MTW      1 ", "standort-range", "2.2.3"),
        ("BW", "BWFW WN WIN  Stv AKdt   ", "standort-missing", "Anhang 1"),
        ("BW", "Pelikan Musterdorf 310", "place-level", "2.3"),
        ("BW", "Florian Mannheim-Rheinau 1/44", "place-level", "2.2.1"),
        ("BW", "Äskulap Calw 2/83-1", "scene-kennwort", "2.5"),
        ("BW", "BWFW NT     1LF20     1 ", "unknown-region", "3.2.3"),
        ("BW", "BWFW WN WIN 1RAKETE   1 ", "unknown-typ", "3.3.2"),
        ("NI", "Florian Musterdorf 13-48-1", "place-level", "4.2.2.1"),
        ("NI", "Florian Celle 00-17-1", "standort-range", "2.5"),
        ("NI", "Florian Celle 04-17-1", "standort-range", "2.5"),
        ("NI", "NIFW HI#02-48HLF20    1 ", "standort-range", "2.5"),
        ("NI", "Florian Celle 99-30-1", "standort-range", "2.5"),
        ("NI", "Akkon Celle 79-83-1", "standort-range", "2.5"),
        ("NI", "Akkon Celle 14-17-1", "standort-range", "3.7"),
        ("NI", "Kater Niedersachsen 30-12-1", "standort-range", "3.4"),
        ("NI", "NIFW CE 14-03KFB1     1 ", "standort-range", "3.5"),
        ("NI", "NIFW CE 14-43TSF      1 ", "typ-mismatch", "Anlage 2"),
        ("NI", "NIFW CE 14-22TLF4000H 1 ", "typ-mismatch", "Anlage 2"),
        ("NI", "NICHR      80RTH        ", "see-note", "3.8"),
        ("ST", "Kater Musterdorf 93/1", "place-level", "3.3"),
    ],
)
def test_a_broken_rule_is_a_warning_with_its_section(state, text, code, section):
    explained = explain(state, text)
    assert flags(explained) == [("warning", code)]
    assert any(section in (f.source or "") for f in explained.findings if f.code == code)


@pytest.mark.parametrize(
    ("state", "text"),
    [
        ("HE", "Florian Bad Soden-Salmünster 3-43-1"),
        ("HE", "Florian Seeheim-Jugenheim 2-43-1"),
        ("HE", "Florian Frankfurt 41-46-1"),
        ("HE", "Florian Kreis Kassel 07"),
        ("HE", "Rotkreuz Kreis Bergstraße 3-83-1"),
        ("HE", "Sama Schule Hessen 1-19-1"),
        ("HE", "Leitstelle Wetterau"),
        ("HE", "HEDRKWI 4.#96GW-San  .1."),
        ("HE", "HEFW WI 4..41HTLF16  .1."),
        ("HE", "HEFW WI 4..25TLF24/50.1."),
        ("HE", "HEFW WI 4..21TLF16/24.1."),
        ("HE", "HEFW WI 4..22TLF     .1."),
        ("BY", "Leitstelle Allgäu"),
        ("BY", "Christoph Nürnberg"),
        ("BY", "Kater Fürth 67/1"),
        ("BY", "Florian Fürth 7/1"),
        ("BY", "Florian Fürth 71/2"),
        ("BY", "Wasserwacht Pfuhl 99/1"),
        ("BY", "BYFW NU PFUHLTM32  33 1 "),
        ("BY", "BYDRKM  OBY11ELW2  13 1 "),
        ("BW", "Florian Villingen-Schwenningen 1/44"),
        ("BW", "Florian Calw-Land 110"),
        ("BW", "Kater Karlsruhe-Land 00"),
        ("BW", "Florentine Winnenden 2/44-1 Melder"),
        ("BW", "BWASBNT    50Ltr-Krs  1 "),
        ("BW", "BWFW WN WIN 1WFS      1 "),
        ("NI", "Florian Hameln 01-48-1"),
        ("NI", "Florian Landkreis Celle 14-48-1"),
        ("NI", "Florian Celle 03-83-1"),
        ("NI", "Akkon Celle 14-83-1"),
        ("NI", "NIFW CE 14-23TLF3000  1 "),
        ("NI", "NIFW CE 14-49HLF20    1 "),
        ("ST", "Kater Salzwedel 93/1"),
    ],
)
def test_a_right_name_is_not_flagged(state, text):
    explained = explain(state, text)
    assert explained.callsign.is_complete
    assert flags(explained) == []


@pytest.mark.parametrize("opta", ["21TLF20/40", "21TLF16/25", "24TLF3000 "])
def test_a_wildcard_does_not_cover_another_size_of_tank(opta):
    assert flags(explain("HE", f"HEFW WI 4..{opta}.1.")) == [("error", "typ-mismatch")]


def test_an_hlf_passes_under_its_own_number_and_as_another_fire_engine_only():
    optas = {number: f"NIFW CE 14-{number:02}HLF20    1 " for number in range(100)}
    assert [number for number, opta in optas.items() if not flags(explain("NI", opta))] == [48, 49]


def test_the_users_places_show_an_ortsteil():
    name = "Florian Musterdorf-Unterdorf 19-1"
    places = Places([LocalPlace("HE", "FD", "3", "Musterdorf")])
    assert flags(explain("HE", name)) == []
    assert flags(Directory(places=places, state="HE").explain(name)) == [("warning", "place-level")]


@pytest.mark.parametrize(
    ("state", "text", "vehicle"),
    [
        ("BY", "Kater Fürth 6/7", "Leitender Notarzt"),
        ("BY", "Kater Fürth 6/61", "Organisatorischer Leiter"),
        ("BY", "Sama Fürth 70/2", "Notarztwagen"),
        ("BY", "Sama Fürth 42/55/1", "Gerätewagen Sanität 50"),
        ("BY", "BYASBFÜ FÜ          4 1 ", "Weitere Führungsfunktion"),
        ("BW", "Florentine Winnenden 31", "Handsprechfunkgerät"),
        ("NI", "NIFW CE 14-52ABRUEST  1 ", "Abrollbehälter, Rüst"),
        ("NI", "NIFW CE 14-10XQ       1 ", "XQ (laut Kennzahl: Kommandowagen)"),
    ],
)
def test_organisation_number_and_type_narrow_the_meaning(state, text, vehicle):
    assert explain(state, text).vehicle == vehicle


@pytest.mark.parametrize(
    ("opta", "written"),
    [
        ("BWFW MA      Kdt        ", "Florian Mannheim 1"),
        ("BWFW WN WIN  HRT      7 ", "Florentine Winnenden 7"),
        ("BWFW WN WIN 2HRT      7 ", "Florentine Winnenden 2/16-7"),
        ("BWBGWCW      HRT      7 ", "Bergwacht Calw 16-7"),
        ("BWDRKCW  2/83RTW      1B", "Äskulap Calw 2/83-1 B"),
    ],
)
def test_a_name_in_both_directions(opta, written):
    assert explain("BW", opta).written == written
    assert opta in explain("BW", written).outline.candidates


@pytest.mark.parametrize(
    ("places", "meaning"),
    [("7 ", "Nummer 7: Landrettung"), (" 2", "Nummer 2"), ("62", "Nummer 62: Betreuung")],
)
def test_bayerns_fachdienst_is_the_digit_in_place_12(places, meaning):
    opta = f"BYASBFÜ FÜ {places}RTW   71 1 "
    explained = explain("BY", opta)
    (block,) = [block for block in explained.blocks if block.name == "standort"]
    assert explained.opta.text == opta
    assert (block.label, block.meaning) == ("Erste Teilkennzahl", meaning)
    assert source_of("standort", explained.callsign).endswith("2.3.1")


def test_a_type_with_a_size_stays_open_in_the_pattern():
    outline = explain("BY", "Florian Pfuhl 34/1").outline
    assert outline.pattern == "BYFW NU PFUHLKW????34 1 "


@pytest.mark.parametrize(
    ("state", "text", "code"),
    [
        ("BY", "Äskulap Pfuhl 71/1-1", "scene-kennwort"),
        ("BY", "BYFW NU PFUHLGW-L1 55 1 ", "typ-spelling"),
        ("BW", "BWFW WN WIN 1MTW      23", "opta-realigned"),
    ],
)
def test_what_was_read_otherwise_than_written_is_told(state, text, code):
    assert [finding.code for finding in explain(state, text).findings] == [code]
