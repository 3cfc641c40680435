import re
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.errors import SpeakcallError
from speakcall.resources import data_dir
from speakcall.training.drills.catalogue import find_drill, listing
from speakcall.training.drills.checking import check_drill
from speakcall.training.drills.drill_reader import load_drill
from speakcall.training.drills.generators import GENERATORS
from speakcall.training.drills.schema import DrillFile, Role, Span, TaskSpec
from tests.support.drills import directory, play, start, write_drill

GOOD = """title = "Übung"
kind = "scenario"

[roles]
andere = { types = ["LF"] }

[values]
ziel = ["Lindenweg 12", "Hofstraße 3"]

[[task]]
instruction = "Rufen Sie {andere}."
say = "{andere} von {ich}, kommen"

[[task]]
hear = "Hier {andere}, kommen"
instruction = "Schicken Sie das Fahrzeug zu: {ziel}"
say = "Fahren Sie zu {ziel}, kommen"
facts = ["{ziel}"]
"""
MANUAL = (Path(__file__).parents[3] / "docs" / "drills.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('"scenario"', '"szenario"', 2, "nicht erlaubt"),
        ('"scenario"', "„scenario“", 2, "geraden Anführungszeichen"),
        ("types", "typen", 5, "gemeint ist wohl „types“"),
        ('types = ["LF"]', 'like = "niemand"', 5, "keine Rolle"),
        ('"Hofstraße 3"', '""', 8, "leer"),
        ("Rufen Sie {andere}", "Rufen Sie {andre}", 11, "gemeint ist wohl „andere“"),
        ('{ich}, kommen"', "{ich}, kommen", 12, "kein gültiges TOML"),
        ("{ich}, kommen", "{ich, kommen", 12, "Klammer"),
        ("{ich}, kommen", "{ich}, bitte kommen", 12, "Höflichkeit"),
        ("{ich}, kommen", "{ich}", 12, "kommen"),
        ('say = "{andere} von {ich}, kommen"', "", 10, "fehlt die Antwort"),
        ("hear =", "haer =", 15, "gemeint ist wohl „hear“"),
        ('facts = ["{ziel}"]', 'facts = ["Drehleiter"]', 17, "Angabe"),
        ('facts = ["{ziel}"]', "status = 3", 18, "nur eine Antwort"),
        ('facts = ["{ziel}"]', "facts = 3", 18, "erwartet wird"),
        ('say = "{andere} von {ich}, kommen"', 'status = "{ziel}"', 12, "kein Status"),
    ],
)
def test_check_names_the_line_of_a_mistake(home, old, new, line, words):
    (error,) = check_drill(write_drill(home, GOOD.replace(old, new)), directory())
    assert error.line == line
    assert words in error.message


@pytest.mark.parametrize(
    ("encoding", "newline"),
    [("utf-8-sig", "\r\n"), ("cp1252", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")],
)
def test_a_file_as_editors_save_it_reads_like_a_clean_one(home, encoding, newline):
    path = write_drill(home, GOOD)
    clean = load_drill(path).file
    path.write_bytes(GOOD.replace("\n", newline).encode(encoding))
    assert load_drill(path).file == clean


def test_an_own_file_replaces_a_shipped_one_and_a_faulty_one_hides_nothing(home):
    write_drill(home, GOOD, "Anruf")
    write_drill(home, "title = 3", "kaputt")
    found = listing()
    assert [drill.id for drill in found.drills if drill.own] == ["Anruf"]
    assert find_drill("anruf").file.title == "Übung"
    assert len(found.drills) == len(list(data_dir("drills").glob("*.toml")))
    assert ["Zeile 1" in problem for problem in found.problems] == [True]


def test_the_manuals_examples_are_right_and_can_be_played(home):
    examples = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)
    assert len(examples) >= 2
    for example in examples:
        assert check_drill(write_drill(home, example), directory()) == []
        assert play(start("eigene"))


def test_the_manual_names_every_key_and_every_shipped_drill():
    keys = [key for shape in (DrillFile, Role, Span, TaskSpec) for key in shape.__struct_fields__]
    names = [*keys, *GENERATORS, *(drill.id for drill in listing().drills)]
    assert [name for name in names if not re.search(rf"`\[*{name}\b", MANUAL)] == []


def _checked_and_played(path):
    with suppress(SpeakcallError):
        errors = check_drill(path, directory())
        assert all(error.line > 0 and len(error.message) < 600 for error in errors)
        if not errors:
            assert start("eigene").task()


@settings(max_examples=40)
@given(st.binary(max_size=200))
def test_any_bytes_give_a_drill_or_our_own_error(home, data):
    path = write_drill(home, "")
    path.write_bytes(data)
    _checked_and_played(path)


_PIECES = [
    *'{}".,[]\n=|…',
    "{ich.opta}",
    "{ziel.din}",
    "{leitstelle.type}",
    '\ngarble = "always"\n',
    '\nask_repeat = "always"\n',
    '\nich = { of = "andere", function = "Melder" }\n',
    '\nich = { like = "andere" }\n',
    '\nleitstelle = { like = "ich" }\n',
    '\nich = { name = "?" }\n',
]


@settings(max_examples=120)
@given(
    st.integers(0, len(GOOD)) | st.sampled_from([m.start() for m in re.finditer("\n", GOOD)]),
    st.sampled_from([0, 0, 1, 12]),
    st.sampled_from(_PIECES) | st.text(max_size=5),
)
def test_any_edit_gives_a_drill_or_our_own_error(home, at, cut, piece):
    _checked_and_played(write_drill(home, GOOD[:at] + piece + GOOD[at + cut :]))
