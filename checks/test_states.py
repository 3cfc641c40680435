"""Real names of the states whose texts we lack: from the name to its words, and back."""

import csv
from collections import defaultdict
from pathlib import Path

import pytest

from speakcall.callsign.speech import for_voice, spoken
from speakcall.fleet.directory import Directory
from speakcall.fleet.list_reader import read_fleet
from speakcall.matching.matcher import Matcher
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected

NAMES = defaultdict(list)
with (Path(__file__).parents[2] / "shared" / "states" / "names.tsv").open(encoding="utf-8") as file:
    for row in csv.DictReader(file, delimiter="\t"):
        NAMES[row["state"]].append(row["written"])


@pytest.mark.parametrize("is_chosen", [True, False], ids=["with the state", "without"])
@pytest.mark.parametrize("state", NAMES)
def test_each_listed_name_comes_back_from_its_words(tmp_path, state, is_chosen):
    path, chosen = tmp_path / "names.csv", state if is_chosen else None
    path.write_text("\n".join(["Funkrufname", *NAMES[state]]), encoding="utf-8")
    fleet = read_fleet(path, state=chosen)
    directory = Directory(fleet=fleet, state=chosen)
    matcher, grader = Matcher(directory), Grader(directory)
    faults = []
    for written, unit in zip(NAMES[state], fleet, strict=True):
        name = unit.callsign
        if directory.explain(written).unit is not unit:
            faults.append(("explain", written))
        for words in (spoken(name), for_voice(name)):
            call = f"Hier {words}, kommen"
            match = matcher.match(call)
            if any(map(str.isdecimal, words)) or (match.status, match.unit) != ("match", unit):
                faults.append(("match", written, words, match.status))
            if grader.grade_text(Expected((f"Hier {name}, kommen",)), call).verdict != "pass":
                faults.append(("grade", written, words))
    assert faults == []
