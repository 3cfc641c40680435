"""Fleet lists and the municipality register from the reference material."""

import csv
from pathlib import Path

from speakcall.callsign.rulebook import Rulebook

SHARED = Path(__file__).parents[2] / "shared"
REGISTER = SHARED / "places" / "GV100AD_31082025.txt"


def test_the_dense_fleet_checks_without_an_error_or_noise(cli):
    cli("places", "import", REGISTER)
    result = cli("check", "--json", SHARED / "speech" / "fleet.csv")
    with (SHARED / "speech" / "fleet.csv").open(encoding="utf-8", newline="") as file:
        listed = [(row["OPTA"], row["Funkrufname"]) for row in csv.DictReader(file, delimiter=";")]
    assert result.exit_code == 0
    assert [(record["opta"], record["callsign"]) for record in result.records] == listed
    assert sum(len(record["findings"]) for record in result.records) < len(listed) / 50


def test_the_eight_planted_faults(cli):
    result = cli("check", "--json", SHARED / "fleets" / "faulty.csv")
    errors = {
        record["row"]: {f["code"] for f in record["findings"] if f["severity"] == "error"}
        for record in result.records
    }
    assert errors == {
        2: set(),
        3: {"duplicate-opta"},
        4: {"kennzahl-unassigned"},
        5: {"name-contradicts-opta"},
        6: {"unknown-region"},
        7: {"standort-range"},
        8: {"typ-mismatch", "name-contradicts-opta"},
        9: {"typ-mismatch"},
        10: {"date"},
    }


def test_the_list_as_excel_saves_it(cli):
    result = cli("check", "--json", SHARED / "fleets" / "excel-export.csv")
    assert result.exit_code == 0
    assert [(r["row"], r["state"], r["opta"], r["callsign"]) for r in result.records] == [
        (4, "HE", "HEFW KS#3.219MTW     .1.", "Florian Baunatal 2-19-1"),
        (5, "HE", "HEFW KS#3.243HLF10   .1.", "Florian Baunatal 2-43"),
        (7, "HE", None, "Florian Söhrewald 1-48-1"),
        (8, "HE", "HEDRKKS#8..83RTW     .2.", "Rotkreuz Kreis Kassel 8-83-2"),
    ]


def test_every_hessian_municipality_speaks_its_name(cli):
    plates = {district.key: district.plate for district in Rulebook()["HE"].file.districts}
    official = {}
    for line in REGISTER.read_text(encoding="utf-8-sig").splitlines():
        if line.startswith("60") and line[10:12] == "06" and "gemfr." not in line:
            # A kreisfreie Stadt has the number 000, and a Wache in the place of the local code.
            site = f"{int(line[15:18]):.<2}1" if int(line[15:18]) else "1.."
            official[f"HEFW {plates[line[10:15]]:<3}{site}19MTW     .1."] = line[22:72].strip()
    assert len(official) == 421

    assert cli("places", "import", REGISTER).exit_code == 0
    for record in cli("explain", "--json", *official).records:
        place = record["spoken"].removeprefix("Florian ").removesuffix(" eins-neunzehn-eins")
        name = official[record["opta"]]
        assert name.startswith(place)
        assert name[len(place) :][:1] in ("", ",", " ")
        assert not set(place) & set(",.()")
        assert place not in ("Bad", "Hessisch")
        assert not record["findings"]

        (back,) = cli("explain", "--json", "--state", "HE", record["callsign"]).records
        assert record["opta"] in back["opta_candidates"]
