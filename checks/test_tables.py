"""The rulesets' tables against the rule texts, wherever a text is regular enough to parse."""

import re

import pytest

from checks.test_rules import SHARED
from speakcall.callsign.rulebook import Rulebook

RULES = Rulebook()


def text(name):
    return (SHARED / "rules" / f"{name}.txt").read_text(encoding="utf-8")


def carried(state, typ, organisations=()):
    return {entry.row.kennzahl for entry in RULES[state].tables.for_typ(typ, organisations)}


def test_bayern_has_every_vehicle_row():
    rows = re.findall(r"\t(\d) (\d)\t[^\t\n]+\t[^\t\n]*\t(.+)", text("bayern"))
    assert len(rows) == 185
    for tens, ones, cells in rows:
        typ = "".join(cells.split("\t")[:6]).replace("XY", "30")
        if len(cells.split("\t")) < 8:
            typ = typ.removesuffix(tens + ones)
        assert int(tens + ones) in carried("BY", typ), typ


def test_bayern_has_every_syllable_and_leitstelle():
    file = RULES["BY"].file
    assert dict(re.findall(r"^-(\w+)\t(\w+)$", text("bayern"), re.M)) == file.syllables
    assert re.findall(r"^Leitstelle (.+)\t", text("bayern"), re.M) == file.leitstellen


def test_niedersachsen_has_every_abbreviation():
    listing = text("niedersachsen").split("Abkürzungen zur Verwendung in der OPTA")[1]
    printed = set(re.findall(r"(?<!\S)([A-ZÄÖÜ][A-ZÄÖÜ0-9-]*) *$", listing, re.M))
    assert len(printed) > 250
    assert {short for short in printed if not RULES["NI"].tables.long_name(short)} == set()


@pytest.mark.parametrize(
    ("state", "name", "least"), [("HE", "hessen", 45), ("BW", "baden-wuerttemberg", 50)]
)
def test_rows_printed_on_one_line(state, name, least):
    tables = re.split(r"Anlage I zum|Anhang 1\s", text(name), maxsplit=1)[1]
    tables = tables.split("Anlage II zum")[0]
    # Some abbreviations hold a blank: "KTW-B RD", "AB MANV", "TLF WALD".
    typ = r"(?:(?:KTW-B|AB|TLF) )?[A-Z][\w/+-]{1,7}"
    rows = re.findall(rf"^(\d\d) +\S.*? ({typ}) *$", tables, re.M)
    rows = [(int(number), typ) for number, typ in rows if sum(map(str.isupper, typ)) > 1]
    assert len(rows) >= least
    assert [(number, typ) for number, typ in rows if number not in carried(state, typ)] == []
