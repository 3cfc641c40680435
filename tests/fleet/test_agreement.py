"""Which listed names go with which OPTA."""

import pytest

from tests.support.fleets import checked


def flags(*rows):
    report = checked("\n".join(["OPTA;Funkrufname", *rows]).encode())
    found = [finding for unit in report.units for finding in unit.findings]
    return [(f.severity, f.code) for f in found if f.severity != "hint"]


@pytest.mark.parametrize(
    "row",
    [
        "HEFW    3..10KdoW    .1.;Florian Hessen Nord 3-10-1",
        "HEDRK   1..19MTW     .1.;Rotkreuz Schule Hessen 1-19-1",
        "HEFW DA#13112ELW_2   .1.;Florian Darmstadt-Dieburg 13-12-1",
        "BYASBFÜ#FÜ#72RTW   71 3 ;Sama Fürth-Land 71/3",
        "BWFW WN WIN  HRT      4 ;Florentine Winnenden 4",
        "BWFW WN WIN  HRT      4 ;Florentine Winnenden 16-4",
        "BWFW WN WIN 2LF20     1B;Florentine Winnenden 2/44-1-2",
        "BWASBCW      LNA      1 ;Sama Calw LNA",
        "BW   GP      ILS        ;Leitstelle Filstal",
        "BWASBFN  2/83RTW      1 ;Sama Oberschwaben 2/83-1",
        "BWASBHD# 2/83RTW      1 ;Sama Heidelberg 2/83-1",
        "BWRD CW  9/85KTW      1 ;Rettung Muster Calw 9/85-1",
    ],
)
def test_a_name_that_the_text_permits(row):
    assert flags(row) == []


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("HEFW WI 60.46HLF20   .1.;Florian Musterwerk 60-46-1", "name-differs"),
        ("HEDRKOF#5..83RTW     .1.;Rotkreuz Offenbach 5-83-1", "name-differs"),
        ("NI   WTM     LTS        ;Leitstelle Ostfriesland", "name-differs"),
        ("STKATBK 01001GW-San  1  ;Sama Börde 93/1", "name-differs"),
        ("BWFW WN WIN  Kdt        ;Florian Winnenden 1", "name-contradicts-opta"),
        ("BWFW WN WIN 2LF20     1 ;Florentine Winnenden 2/44-1", "scene-kennwort"),
        ("BWKATCW EE1  KTW-B    1 ;Kater Calw 26-1", "kennwort-mismatch"),
    ],
)
def test_a_name_that_may_be_right_is_a_warning(row, code):
    assert flags(row) == [("warning", code)]


@pytest.mark.parametrize(
    "row",
    [
        "HEFW    3..10KdoW    .1.;Florian Kassel 3-10-1",
        "HEFW WI 6..46HLF20   .1.;Florian Baunatal 6-46-1",
        "HEFW DA#13119MTW     .1.;Florian Darmstadt-Dieburg 1-19-1",
        "BYASBFÜ#FÜ#72RTW   71 3 ;Sama Fürth 72/71/3",
        "BYASBFÜ#FÜ#61MTWBT 1410 ;Sama Fürth-Land 14/10",
        "BWFW WN WIN  HRT      4 ;Florentine Winnenden 5",
        "BWFW WN WIN 2LF20     1B;Florentine Winnenden 2/44-1-3",
        "BWASBCW      LNA      1 ;Sama Calw OrgL",
        "BWASBFN  2/83RTW      1 ;Sama Stuttgart 2/83-1",
        "NI   WTM     LTS        ;Leitstelle Celle",
    ],
)
def test_a_name_of_another_unit_is_an_error(row):
    assert ("error", "name-contradicts-opta") in flags(row)


@pytest.mark.parametrize(
    ("rows", "is_twice"),
    [
        (("BYFW FÜ FÜ   LTRBF  1   ;", "BYFW FÜ FÜ   SBR    1 1 ;"), False),
        (("BYFW FÜ#FÜ#  KBI    2   ;", "BYFW FÜ#FÜ#  KBM    2 1 ;"), False),
        (("BYFW FÜ#FÜ#  KBI    2 1 ;", "BYFW FÜ#FÜ#  KBM    2 1 ;"), True),
        (("HEFW WI 0..04_04_    ...;", "HEFW WI 0..04_04_    .1.;"), True),
        (("BWFW WN WIN  HRT      4 ;", ";Florentine Winnenden 16-4"), True),
    ],
)
def test_two_rows_with_one_name(rows, is_twice):
    assert (("error", "duplicate-name") in flags(*rows)) == is_twice
