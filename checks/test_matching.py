"""The matcher against the reference fleet, the clips' wording and the municipality register."""

import csv
import re
from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest

from speakcall.fleet.directory import Directory
from speakcall.fleet.list_reader import read_fleet
from speakcall.german.sounds import SURE, SoundIndex
from speakcall.matching.matcher import Matcher
from tests.support.variants import variants

SHARED = Path(__file__).parents[2] / "shared"


def rows(name):
    with (SHARED / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@cache
def fleet():
    return read_fleet(SHARED / "speech/fleet.csv")


@cache
def matcher():
    return Matcher(Directory(fleet=fleet()))


def test_what_each_clip_says_gives_its_unit():
    for row in filter(lambda row: row["said"], rows("speech/manifest.tsv")):
        for text in (row["said"], re.sub("[,.]", "", row["said"]).lower()):
            match = matcher().match(text)
            assert (match.status, str(match.callsign)) == (row["status"], row["callsign"]), text


def test_every_variant_finds_its_unit_or_is_ambiguous():
    for unit in fleet():
        assert matcher().match(unit.callsign.written).unit is unit
        for variant in variants(unit.callsign):
            if "standort" in variant.omitted and fleet().needs_standort(unit.callsign):
                continue
            subject = matcher().match(variant.words).subject
            is_found = unit in [candidate.unit for candidate in subject.meanings]
            if "standort" in variant.omitted and fleet().needs_standort(unit.callsign):
                # Only a town's lone Standort may go unsaid.
                assert not (is_found and subject.status == "match"), variant.words
                continue
            assert is_found, variant.words
            assert subject.status == "match" or variant.omitted, variant.words


@pytest.mark.parametrize("column", ["callsign", "spoken"])
def test_the_rules_alone_give_each_reference_name(column):
    for row in rows("examples/optas.tsv"):
        match = Matcher(Directory(state=row["opta"][:2])).match(row[column])
        assert (match.status, str(match.callsign)) == ("unlisted", row["callsign"]), row[column]


def test_few_real_places_would_be_taken_for_a_neighbour():
    """Without the register, the matcher has only the sound to tell two places apart."""
    districts = defaultdict(set)
    for line in (SHARED / "places/GV100AD_31082025.txt").read_text("utf-8").splitlines():
        if line.startswith("60") and line[10:12] in ("03", "06", "08", "09", "15"):
            districts[line[10:15]].add(line[22:72].split(",")[0].strip())
    alike = [
        any(near.name != name and near.distance <= SURE for near in lexicon.ranked(name))
        for lexicon in map(SoundIndex, districts.values())
        for name in lexicon
    ]
    print(f"{sum(alike)} of {len(alike)} municipalities sound like another of their district")
    assert sum(alike) < len(alike) / 100
