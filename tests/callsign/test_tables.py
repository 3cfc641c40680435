"""The shipped tables, against facts taken from the official texts a second time."""

import pytest

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.directory import Directory

RULES = Rulebook()

UNASSIGNED = {
    ("BW", "FW"): {30, 37, 38, 53, 60, 66, 67, 68, 69, 88, 90, 92, 97, 98},
    ("BW", "DRK"): {13, 20, 21, 22, 30, 32, 33, 34, 35, 36, 37, 40, 44, 45, 46, 47, 48}
    | {50, 51, 52, 55, 56, 63, 66, 67, 70, 73, 74, 88, 90, 95, 98},
    ("BY", "FW"): {19, 24, 26, 28, 37, 64, 69, 93, 96, 97},
    ("HE", "FW"): {33, 34, 35, 37},
    ("NI", "FW"): {34, 35, 91},
    ("ST", "FW"): {25, 26, 30, 35, 39, 51, 60, 63, 64, 67, 68, 69, 70, 74, 75, 79, 80},
}


@pytest.mark.parametrize(("state", "organisation"), UNASSIGNED)
def test_every_kennzahl_has_a_meaning_or_is_unassigned(state, organisation):
    tables = RULES[state].tables
    without = {n for n in range(100) if not tables.for_kennzahl(n, [organisation])}
    assert without == UNASSIGNED[state, organisation]
    assert all(n in tables.table_of(n, [organisation]).unassigned for n in without)


@pytest.mark.parametrize(
    ("state", "districts"), [("BW", 44), ("BY", 96), ("HE", 27), ("NI", 46), ("ST", 14)]
)
def test_every_district_is_there(state, districts):
    assert sum(d.kind != "other" for d in RULES[state].file.districts) == districts


@pytest.mark.parametrize(
    ("typ", "kennzahlen"),
    [
        # BW, BY, HE, NI, ST
        ("KdoW", (10, 10, 10, 10, 11)),
        ("ELW1", (11, 12, 11, 11, 12)),
        ("HLF10", (43, 42, 43, 46, 43)),
        ("HLF20", (46, 40, 46, 48, 46)),
        ("MLF", (40, 47, 40, 42, 40)),
        ("TSF", (47, 44, 47, 40, 47)),
        ("TSF-W", (48, 46, 48, 41, 48)),
        ("DLK23-12", (33, None, 30, 30, 33)),
        ("RW2", (52, 61, 52, 52, 52)),
        ("GW-L2", (74, 56, 68, 68, 54)),
        ("NEF", (82, 76, 82, 82, 82)),
        ("ITW", (86, 70, 87, 87, 88)),
    ],
)
def test_one_vehicle_in_five_states(typ, kennzahlen):
    for state, kennzahl in zip(("BW", "BY", "HE", "NI", "ST"), kennzahlen, strict=True):
        found = {entry.row.kennzahl for entry in RULES[state].tables.for_typ(typ, ("FW",))}
        assert found == {kennzahl} - {None}, state


@pytest.mark.parametrize(
    ("head", "typ", "kennzahl"),
    [
        ("BWFW S     1", "DLK42", "34"),
        ("BWFW S     1", "DLK30", "?"),
        ("BWFW S     1", "DLK18/9", "?"),
        ("BWFW S     1", "TGM23", "35"),
        ("BWFW S     1", "TGM42", "36"),
        ("BWFW S     1", "FWK25", "?"),
        ("BWFW S     1", "FWK45/10", "71"),
        ("BWFW S     1", "FWK70", "71"),
        ("STFW MD 03001", "DL22", "?"),
        ("STFW MD 03001", "DLK30", "?"),
        ("STFW MD 03001", "DLK37", "34"),
        ("STFW MD 03001", "HAB18", "?"),
        ("STFW MD 03001", "HAB32", "37"),
    ],
)
def test_a_size_outside_its_row_decides_nothing(head, typ, kennzahl):
    opta = f"{head[:-1].ljust(12) + head[-1]}{typ:<8}".ljust(24)
    assert Directory().explain(opta).callsign.kennzahl == kennzahl
