import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speakcall.callsign.rulebook import Rulebook
from speakcall.console.lines import LONGEST_PIECE, LineSplitter
from speakcall.console.spotting import Spotter
from speakcall.fleet.demonstration import demonstration_fleet
from speakcall.fleet.directory import Directory
from speakcall.fleet.list_reader import read_fleet
from tests.support.console import BAUNATAL, DIEPHOLZ, GAERTRINGEN, PFUHL

COLOGNE = "NWFW K   1-HLF20-1      "
FRAMES = [
    "{}",
    'RADIO.EVENT.REC_OPTA.2,1,24,"{}"',
    "2026-03-01 12:00:01;{};3",
    "12:00\t{}\t3",
    "| 12:00 | {} | 3 |",
    "<opta>{}</opta>",
    "\x02{}",
    "Ruf von {} an Leitstelle",
    "SDS:{}Einsatz übernommen",
    "STATUS3{}",
    "{} Status 3",
    "{} NOTRUF",
    "{} 12:30:01",
    "Eingang ({})",
    "Es ruft {}.",
]


@pytest.fixture(scope="module")
def spotter():
    return Spotter(Directory())


def optas(spotter, line):
    return [found.opta and found.opta.text for found in spotter.find(line)]


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("damage", [str, str.rstrip, lambda opta: " ".join(opta.split())])
def test_a_whole_fleet_is_found_in_every_frame(spotter, frame, damage):
    directory = Directory()
    for unit in [unit for unit in demonstration_fleet() if unit.opta][::3]:
        text = damage(unit.opta.text)
        found = spotter.find(frame.format(text))
        assert [each.written for each in found] == [directory.explain(text).written], text


@pytest.mark.parametrize("opta", [GAERTRINGEN, "BWFW HD#SNH 1LF16/12  2 ", DIEPHOLZ])
def test_json_escapes_move_no_place(spotter, opta):
    line = json.dumps({"text": "a\nb 🚒", "opta": opta, "inner": json.dumps({"to": PFUHL})})
    assert optas(spotter, line.replace("/", r"\/")) == [opta, PFUHL]


@pytest.mark.parametrize(
    ("line", "opta"),
    [
        (DIEPHOLZ + "3 Verletzte", DIEPHOLZ),
        (PFUHL + "12345", PFUHL),
        ("BWFW ES OF  2ELW1     1AStatus", "BWFW ES OF  2ELW1     1A"),
        ("BWFW ES OF  2ELW1     1Alarm", "BWFW ES OF  2ELW1     1 "),
        ("BWFW ES OF  2ELW1 3 Verletzte", "BWFW ES OF  2ELW1       "),
        ("STFW BK 12001ELW1    1 ruft", "STFW BK 12001ELW1    1  "),
        ("HEDLRWI 42.09HFG .2. an alle", "HEDLRWI 42.09HFG     .2."),
        ("von HEFW KS#3.311ELW_1   .1. an", "HEFW KS#3.311ELW_1   .1."),
        ("von ST   BK 01001ELSt    1 an", "ST   BK 01001ELSt    1  "),
        ("von NI DH LTS an", "NI   DH      LTS        "),
        ("BY FW_ NU_ PFUHL HLF20_40 1 _", PFUHL),
        (PFUHL.lower(), PFUHL),
        (COLOGNE + "Hallo", COLOGNE),
        ("von NWFW K   1-HLF20-1 an alle", COLOGNE),
        ("von NWFW K 1-HLF20-1 an alle", "NWFW K  1-HLF20-1       "),
        ('1,"BUTHWOKS 22/51 GKW",2', "BUTHWOKS 22/51 GKW      "),
        ('1,"XYFW AB 01HLF20   1     "', "XYFW AB 01HLF20   1     "),
        ('1,"HEXYZKS 2..52RW      .12"', "HEXYZKS 2..52RW      .12"),
        ("von HEFW KS 262100112345678 an", "HEFW KS 262100112345678 "),
    ],
)
def test_where_an_opta_ends(spotter, line, opta):
    assert optas(spotter, line) == [opta]


@pytest.mark.parametrize(
    "line",
    [
        'RADIO.EVENT.REC_OPTA.2,1,0,""',
        "Zeit;OPTA;Status",
        "Florian Baunatal 2-19-1",
        "STATUS 3 BE FW",
        "STATUS  3   12:00:01  OK",
        "STIMMUNG GUT 12 JAHRE AL",
        "SHOW ME THE WAY 12345678",
        "BEIM KFZ 12 BRENNT ES",
        "HERD AN 5 MINUTEN",
        "PATIENT MIT NIV 12 MBAR",
        "DABEI WIRD DIE 1. ZAHL GENANNT",
        "ST. WENDEL              ",
        "BW Baden-Württemberg",
        "KOMMUNALER ORDNUNGSDIENST ORD 1",
        "herdecke 1/44",
        "HEFW KS",
    ],
)
def test_other_text_holds_nothing(spotter, line):
    assert spotter.find(line) == []


def test_several_in_a_line_keep_their_order(spotter):
    assert optas(spotter, f"{BAUNATAL}{DIEPHOLZ} -> {PFUHL}") == [BAUNATAL, DIEPHOLZ, PFUHL]


@pytest.mark.parametrize("frame", ["{}", "von {} an", "Es ruft {}."])
def test_lost_blanks_are_not_guessed(spotter, frame):
    [found] = spotter.find(frame.format("NIFW DH 83-12ELW2 21"))
    assert [finding.code for finding in found.findings] == ["opta-ambiguous"]


def test_the_fleet_settles_what_the_rules_cannot(tmp_path):
    path = tmp_path / "fleet.csv"
    rows = f"{DIEPHOLZ};Florian Diepholz 83-12-2-1\nNWFW K   1-HLF20        ;Florian Köln 1 HLF 20"
    path.write_text("OPTA;Funkrufname\n" + rows, encoding="utf-8")
    spotter = Spotter(Directory(fleet=read_fleet(path, Rulebook())))
    assert optas(spotter, "von NIFW DH 83-12ELW2 21 an") == [DIEPHOLZ]
    assert spotter.find("von NWFW K 1-HLF20 OK")[0].written == "Florian Köln 1 HLF 20"
    assert spotter.find("von NWFW K 1-HLF20 2 an")[0].written is None


def in_pieces(spotter, *pieces):
    """The OPTAs that each piece brings, if the feed falls silent after it."""
    splitter = LineSplitter()
    brought = []
    for piece in pieces:
        lines = splitter.feed_text(piece) + splitter.so_far()
        brought.append([each.opta.text for line in lines for each in spotter.look(line).new])
    return brought


@pytest.mark.parametrize("opta", [DIEPHOLZ, BAUNATAL, COLOGNE])
def test_half_a_line_never_names_another_unit(spotter, opta):
    line = f'12:00,"{opta}",ok\n'
    for cut in range(len(line)):
        first, second = in_pieces(spotter, line[:cut], line[cut:])
        assert first + second == [opta], cut


def test_a_feed_without_line_breaks_is_heard_at_once(spotter):
    assert in_pieces(spotter, DIEPHOLZ, BAUNATAL, "\n") == [[DIEPHOLZ], [BAUNATAL], []]


def test_an_opta_is_found_once_wherever_a_long_line_is_cut(spotter):
    for before in range(2 * LONGEST_PIECE - 60, 2 * LONGEST_PIECE + 5, 7):
        assert in_pieces(spotter, "x" * before + DIEPHOLZ + " " * 300 + "\n") == [[DIEPHOLZ]]


@given(st.text(max_size=60), st.text(max_size=60))
def test_any_text_around_a_quoted_opta(spotter, before, after):
    assert DIEPHOLZ in optas(spotter, f'{before},"{DIEPHOLZ}",{after}')
