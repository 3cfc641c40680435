"""Rules, fleet and places together."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.callsign.parsing import free_name
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit


def unit(opta, name):
    plain = Directory(state=opta[:2])
    callsign = plain.explain(name).callsign or free_name(name, plain.rulebook[opta[:2]])
    return Unit(callsign, plain.explain(opta).opta)


FLEET = Fleet(
    [
        unit("HEFW KS#24219MTW     .1.", "Florian Söhrewald 2-19-1"),
        unit("HEFW KS#24219MTW     .2.", "Florian Söhrewald 2-19-2"),
        unit("HEFW KS#24243HLF10   .1.", "Florian Söhrewald 2-43-1"),
        unit("HEFW KS#24233DLK23   .1.", "Florian Söhrewald 2-33-1"),
        unit("HEFW KS#26243HLF10   .1.", "Florian Vellmar 2-43-1"),
        unit("BWFW WN FEL 1GW-T     1 ", "Florian Fellbach 1/74-1"),
        unit("BWKATBC EE1  GW-SanL  1 ", "Rotkreuz Biberach 51/28-1"),
        unit("NIFW DH 83-12ELW2    21 ", "Florian Diepholz 83-12-21"),
        unit("STFW BK 12001LF10    1  ", "Florian Barleben 42/1"),
        unit("NWFW DO 01HLF20    1    ", "Florian Dortmund 01-HLF20-01"),
    ]
)
DIRECTORY = Directory(fleet=FLEET)


def codes(explained):
    return [finding.code for finding in explained.findings]


@pytest.mark.parametrize(
    ("text", "written", "opta"),
    [
        ("BWFW WN FEL 1GW-T     1", "Florian Fellbach 1/74-1", "BWFW WN FEL 1GW-T     1 "),
        ("BWKATBC EE1  GW-SanL  1", "Rotkreuz Biberach 51/28-1", "BWKATBC EE1  GW-SanL  1 "),
        ("HEFW KS#24148TSF-W   .1.", "Florian Söhrewald 1-48-1", "HEFW KS#24148TSF-W   .1."),
        ("HEFW KS#24219MTW     .23", "Florian Söhrewald 2-19-23", "HEFW KS#24219MTW     .23"),
        ("NIFW DH 83-12ELW2 21", "Florian Diepholz 83-12-21", "NIFW DH 83-12ELW2    21 "),
        ("fl soehrewald zwo neunzehn zwo", "Florian Söhrewald 2-19-2", "HEFW KS#24219MTW     .2."),
        ("FL Söhrewald 2/43", "Florian Söhrewald 2-43-1", "HEFW KS#24243HLF10   .1."),
        ("2-19-2", "Florian Söhrewald 2-19-2", "HEFW KS#24219MTW     .2."),
        ("Florian Söhrewald 2-19-11", "Florian Söhrewald 2-19-11", "HEFW KS#24219MTW     .11"),
        ("Söhrewald 2-19-Melder", "Florian Söhrewald 2-19-Melder", "HEFW KS#24219MTW     .13"),
        ("Florian Barleben 42", "Florian Barleben 42/1", "STFW BK 12001LF10    1  "),
    ],
)  # fmt: skip
def test_the_fleet_settles_what_the_rules_leave_open(text, written, opta):
    explained = DIRECTORY.explain(text)
    assert (explained.written, explained.opta.text, codes(explained)) == (written, opta, [])


@pytest.mark.parametrize("text", ["Florian Söhrewald 2-19", "2-43-1"])
def test_a_name_that_fits_two_units_names_neither(text):
    explained = Directory(fleet=FLEET, state="HE").explain(text)
    assert explained.opta is None
    assert "several-units" in codes(explained)


@pytest.mark.parametrize("place", ["Vellmar", "Florian Vellmar"])
def test_bare_numbers_take_the_default_place(place):
    explained = Directory(fleet=FLEET, state="HE", place=place).explain("2-43-1")
    assert explained.opta.text == "HEFW KS#26243HLF10   .1."


def test_a_neighbour_of_a_listed_unit_is_unlisted_and_gets_an_outline():
    explained = DIRECTORY.explain("Florian Söhrewald 2-19-3")
    assert (explained.opta, codes(explained)) == (None, ["unlisted"])
    assert explained.outline.pattern == "HEFW KS#24219MTW     .3."


def test_a_listed_unit_that_breaks_a_rule_is_spoken_with_a_warning():
    explained = DIRECTORY.explain("HEFW KS#24233DLK23   .1.")
    assert explained.spoken == "Florian Söhrewald zwo-dreiunddreißig-eins"
    assert [(f.severity, f.code) for f in explained.findings] == [
        ("warning", "kennzahl-unassigned")
    ]


@pytest.mark.parametrize("text", ["NWFW DO 01HLF20    1", "nwfw do 01hlf20 1"])
def test_another_states_unit_gets_the_fleets_name(text):
    explained = DIRECTORY.explain(text)
    assert explained.spoken == "Florian Dortmund null eins HLF zwanzig null eins"
    assert [(f.severity, f.code) for f in explained.findings] == [("hint", "no-rules")]
    assert [block.meaning for block in explained.blocks[:2]] == ["Nordrhein-Westfalen", "Feuerwehr"]
    assert DIRECTORY.explain(explained.written).opta == FLEET.units[-1].opta


def test_an_opta_listed_under_two_names_gets_neither():
    opta = "STFW BK 12001LF10    1  "
    twice = Fleet([unit(opta, "Florian Barleben 42/1"), unit(opta, "Florian Ebendorf 42/1")])
    explained = Directory(fleet=twice).explain(opta)
    assert (explained.written, codes(explained)[-1]) == ("Florian ? 42/1", "listed-twice")


PIECES = st.sampled_from(
    [
        *"HE BW BY NI ST NW FW DRK KAT KS# WN NU DH MTW HLF20 ILS PFUHL WIN".split(),
        *"Florian Leitstelle Löschzug Christoph Angriffstrupp".split(),
        *"mit AB null zwo hundert 0 00 1 2 19 46 110 ² ٣ ß İ".split(),
        *" ._-/()?#\t\x00",
        "     ",
    ]
)
DAMAGED = st.builds(
    lambda unit, at, cut, junk: unit.opta.text[:at] + junk + unit.opta.text[at + cut :],
    st.sampled_from(FLEET.units),
    st.integers(0, 24),
    st.integers(0, 4),
    PIECES,
)


@settings(max_examples=1200)
@given(
    text=st.text(max_size=60)
    | st.lists(PIECES, max_size=12).map("".join)
    | st.lists(PIECES, max_size=7).map(" ".join)
    | DAMAGED,
    state=st.sampled_from([None, "BW", "BY", "HE", "NI", "ST", "NW"]),
    fleet=st.sampled_from([None, FLEET]),
)
def test_any_text_gives_a_name_or_a_reason(text, state, fleet):
    explained = Directory(fleet=fleet, state=state).explain(text)
    record = explained.as_dict()
    assert record["callsign"] or record["findings"]
    assert not any(char in "0123456789" for char in record["spoken"] or "")
    assert explained.opta is None or "".join(b.text for b in explained.blocks) == record["opta"]
    assert record["opta"] is None or len(record["opta"]) == 24


@pytest.mark.parametrize("state", [None, "HE", "NI"])
def test_a_thw_name_gets_its_own_meaning_and_no_states(state):
    explained = Directory(state=state).explain("Heros Kassel 22/51")
    assert explained.vehicle == "Gerätekraftwagen (Bergungsgruppe des 1. Technischen Zugs)"
    assert (explained.written, explained.findings) == ("Heros Kassel 22/51", ())


@pytest.mark.parametrize("text", ["HECHRF  1..80RTH     .2.", "HECHRF 1..80RTH .2."])
def test_an_opta_without_a_layout_is_not_ambiguous(text):
    explained = Directory().explain(text)
    assert (explained.opta.organisation, explained.opta.region) == ("CHR", "F")
    assert [finding.code for finding in explained.findings] == ["no-rules"]
