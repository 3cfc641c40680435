"""The rulesets against the reference examples and the list of districts."""

import csv
import re
from pathlib import Path

import pytest

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.directory import Directory

SHARED = Path(__file__).parents[2] / "shared"


def rows(name, delimiter="\t"):
    with (SHARED / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


@pytest.mark.parametrize("row", rows("examples/optas.tsv"), ids=lambda row: row["opta"])
def test_reference_opta(cli, row):
    (record,) = cli("explain", "--json", row["opta"]).records
    assert (record["opta"], record["callsign"]) == (row["opta"], row["callsign"])
    assert record["spoken"].replace("-", " ") == row["spoken"].replace("-", " ")
    assert not record["findings"]


@pytest.mark.parametrize(
    "row", rows("examples/written-in-the-wild.tsv"), ids=lambda row: row["text"]
)
def test_written_in_the_wild(row):
    explained = Directory(state=row["state"]).explain(row["text"])
    codes = {finding.code for finding in explained.findings}
    numbers = tuple(map(int, re.findall(r"\d+", row["text"])))
    if re.search(r"/ ?[A-Za-z]", row["text"]):
        assert (explained.callsign, codes) == (None, {"number-missing"})
        return
    callsign = explained.callsign
    assert callsign.numbers == numbers
    assert bool(callsign.kennwort) != ("kennwort-missing" in codes)
    assert bool(callsign.place) != ("place-missing" in codes)
    # The Kennzahl is the middle number of three; of two, the first where no Standort is usual.
    first = len(numbers) < 3 and row["state"] in ("BY", "ST")
    assert int(callsign.kennzahl) == numbers[0 if first else 1]


@pytest.mark.parametrize("state", Rulebook().states)
def test_districts(state):
    listed = {
        r["district_key"]: r["plate"]
        for r in rows("places/districts.csv", ",")
        if r["state"] == state
    }
    rules = Rulebook()[state]
    ours = {d.key: d.plate.rstrip("#") for d in rules.file.districts if d.key}
    if rules.is_partial:
        # Nothing tells how the OPTA keeps a town and a Kreis with the same plate apart.
        plates = list(listed.values())
        assert {district.plate for district in rules.file.districts} == set(plates)
        listed = {key: plate for key, plate in listed.items() if plates.count(plate) == 1}
    assert ours == listed


@pytest.mark.parametrize(("state", "name"), [("BW", "baden-wuerttemberg"), ("HE", "hessen")])
def test_every_printed_opta_is_an_example(state, name):
    """These two texts print an OPTA with a blank after each character."""
    lines = (SHARED / "rules" / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    printed = {line.replace(" ", "") for line in lines if line.startswith(" ".join(state) + " ")}
    ours = {example.opta.replace(" ", "") for example in Rulebook()[state].file.examples}
    assert len(printed) > 10
    assert printed - {state} <= ours
