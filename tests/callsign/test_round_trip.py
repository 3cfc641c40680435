"""OPTA → name → words → name → OPTA, for generated units of every state."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.callsign.naming import name_opta
from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.tables import TableEntry, is_pattern
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit
from speakcall.fleet.places import LocalPlace, Places
from tests.support.variants import variants

RULEBOOK = Rulebook()
PLACES = Places(
    [
        LocalPlace("BW", "WN", "FEL", "Fellbach"),
        LocalPlace("BY", "NU", "SENDN", "Senden"),
        LocalPlace("HE", "KS#", "24", "Söhrewald"),
        LocalPlace("ST", "BK", "12001", "Bad Suderode"),
    ]
)
STANDORT = st.integers(1, 19)
NUMMER = st.integers(1, 9)


def vehicles(state, organisation, width=8):
    """Pairs of Kennzahl and type, for the types that have one Kennzahl only."""
    tables = RULEBOOK[state].tables
    return st.sampled_from(
        [
            (row.kennzahl, row.typ.replace(" ", "_") if state == "HE" else row.typ)
            for table in tables.all
            for row in table.rows
            if row.typ and not is_pattern(row.typ) and len(row.typ) <= width
            if 11 <= row.kennzahl < 100
            # The generated running numbers are 1 to 9.
            if row.nummern is None or (row.nummern[0] == 1 and row.nummern[1] >= 9)
            if tables.is_meant_for(TableEntry(row, table, row.name), (organisation,))
            if {e.row.kennzahl for e in tables.for_typ(row.typ, (organisation,))} == {row.kennzahl}
        ]
    )


def plates(state, kind=("kreis", "stadt")):
    return st.sampled_from([d.plate for d in RULEBOOK[state].file.districts if d.kind in kind])


def optas(template, vehicle, **parts):
    """The layouts are written out here by hand, apart from the rulesets' own templates."""
    return st.builds(
        lambda vehicle, **values: template.format(k=vehicle[0], t=vehicle[1], **values),
        vehicle,
        n=NUMMER,
        **parts,
    )


OPTAS = {
    "BW": optas(
        "BWFW WN FEL{s:>2}{t:<8}{n:>2}{g}",
        vehicles("BW", "FW"),
        s=STANDORT | st.just(""),
        g=st.sampled_from(" AB"),
    )
    | optas(
        "BWDRK{r:<3}{s:>2}/{k}{t:<8}{n:>2} ", vehicles("BW", "DRK"), r=plates("BW"), s=STANDORT
    ),
    "BY": optas(
        "BYFW NU SENDN{t:<6}{k}{n:>2}{g}", vehicles("BY", "FW", 6), g=st.sampled_from(" 23")
    )
    | optas(
        "BYDRK{r:<3}{r:<3}{s}{t:<6}{k}{n:>2} ",
        vehicles("BY", "DRK", 6),
        r=plates("BY"),
        s=st.integers(10, 99),
    ),
    "HE": optas(
        "HEFW KS#24{s}{k}{t:<8}.{n}{g}",
        vehicles("HE", "FW"),
        s=st.sampled_from("123456789abj"),
        g=st.sampled_from(".1247"),
    )
    | optas(
        "HEJUH{r:<3}{s:.<2}{i}{k}{t:<8}.{n}.",
        vehicles("HE", "JUH"),
        r=plates("HE"),
        s=st.integers(1, 99),
        i=st.sampled_from(".#"),
    ),
    "NI": optas(
        "NIFW {r:<3}{s:02}-{k}{t:<8}{n:>2}{g}",
        vehicles("NI", "FW"),
        r=plates("NI"),
        s=st.integers(1, 39),
        g=st.sampled_from(" 12"),
    ),
    "ST": optas("STFW BK 12001{t:<8}{n:<2}{g}", vehicles("ST", "FW"), g=st.sampled_from(" AC")),
}


@pytest.mark.parametrize("state", OPTAS)
@settings(max_examples=120)
@given(data=st.data())
def test_without_a_fleet_the_opta_is_among_the_candidates(state, data):
    text = data.draw(OPTAS[state])
    directory = Directory(places=PLACES, state=state)
    forwards = directory.explain(text)
    assert forwards.opta.text == text
    assert forwards.callsign.is_complete
    assert forwards.is_valid
    assert not any(char.isdigit() for char in forwards.spoken)
    for name in (forwards.written, forwards.spoken, forwards.for_voice):
        backwards = directory.explain(name)
        assert backwards.callsign == forwards.callsign
        assert text in backwards.outline.candidates
        assert all(a in (b, "?") for a, b in zip(backwards.outline.pattern, text, strict=True))


@pytest.mark.parametrize("state", OPTAS)
@settings(max_examples=60)
@given(data=st.data())
def test_with_a_fleet_every_full_variant_gives_the_opta(state, data):
    opta = Directory().explain(data.draw(OPTAS[state])).opta
    callsign = name_opta(opta, PLACES).callsign
    directory = Directory(fleet=Fleet([Unit(callsign, opta)]))
    for variant in variants(callsign):
        said = {part.role for part in variant.parts}
        if not (variant.omitted or variant.remarks or "function" in said):
            assert directory.explain(variant.words).opta == opta, variant.words
