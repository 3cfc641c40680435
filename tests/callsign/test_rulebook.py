"""A state is a file: a made-up sixth one works, and a faulty one is refused with file and key."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.callsign.rulebook import Rulebook, load_ruleset
from speakcall.errors import SpeakcallError
from speakcall.fleet.directory import Directory

SIXTH = (Path(__file__).parent / "musterland.toml").read_text(encoding="utf-8")
OPTA = "MLFW AST07LF10    61  3 "


@pytest.fixture
def install(home):
    def write(text, encoding="utf-8", name="musterland.toml"):
        (home / "rulesets").mkdir(exist_ok=True)
        (home / "rulesets" / name).write_bytes(text.encode(encoding))

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_sixth_state_needs_no_python(cli, install, encoding):
    install(SIXTH.replace("\n", "\r\n"), encoding)
    forwards, backwards = cli(
        "explain", "--json", "--state", "Musterland", OPTA, "Feuerfuchs Altstädt 7 61 drei"
    ).records
    assert forwards["callsign"] == backwards["callsign"] == "Feuerfuchs Altstädt 07.61.3"
    assert forwards["spoken"] == "Feuerfuchs Altstädt null sieben einundsechzig drei"
    assert forwards["vehicle"] == "Löschgruppenfahrzeug 10"
    assert backwards["opta_candidates"] == [OPTA]


def test_a_users_file_takes_the_place_of_a_shipped_one(cli, install):
    install(SIXTH.replace('"ML"', '"HE"'))
    (record,) = cli("explain", "--json", "HE" + OPTA[2:]).records
    assert record["callsign"] == "Feuerfuchs Altstädt 07.61.3"


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        ("kennzahl = 61", 'kennzahl = "61"', "tables[0].rows[0].kennzahl"),
        ("unassigned = [62]", "unassigned = [61]", "tables[0].unassigned"),
        ("{typ:<8}", "{typ:<7}", "layouts[0].opta"),
        ("{typ:<8}", "{art:<8}", "layouts[0].opta"),
        ('"[0-9]{2}"', '"[0-9"', "layouts[0].opta"),
        ('organisations = ["FW"]', 'organisations = ["XY"]', "layouts[0].organisations"),
        ('section = "2"', "", "notation"),
        ('kind = "stadt"', 'kind = "dorf"', "districts[0].kind"),
        ("standort_digits", "standort_ziffern", "notation"),
        ('state = "ML"', 'state = ""', "state"),
        ("format = 1", "format = 3", "format"),
        ("[place]", "[place", "Zeile 18"),
    ],
)
def test_a_faulty_ruleset_is_refused_with_file_and_key(cli, install, old, new, key):
    assert old in SIXTH
    install(SIXTH.replace(old, new))
    result = cli("explain", OPTA)
    assert result.exit_code == 2
    assert "musterland.toml" in result.stderr
    assert key in result.stderr


def test_two_files_for_one_state_are_refused(cli, install):
    install(SIXTH)
    install(SIXTH, name="zweite.toml")
    assert "schon eine Datei" in cli("explain", OPTA).stderr


@settings(max_examples=150)
@given(start=st.integers(0, len(SIXTH)), cut=st.integers(0, 30), junk=st.binary(max_size=8))
def test_a_damaged_ruleset_gives_a_result_or_our_own_error(tmp_path_factory, start, cut, junk):
    path = tmp_path_factory.getbasetemp() / "damaged" / "rules.toml"
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(SIXTH.encode()[:start] + junk + SIXTH.encode()[start + cut :])
    try:
        state = load_ruleset(path).state
    except SpeakcallError as error:
        outcome = error.message
    else:
        directory = Directory(Rulebook(path.parent), state=state)
        outcome = directory.explain(directory.explain(OPTA).written or OPTA).input
    assert outcome


def test_an_unknown_state_is_refused():
    with pytest.raises(SpeakcallError, match=r"BB, BE, BW, .*, TH, THW"):
        Directory(state="Tirol")


LIMIT = """
[[limits]]
section = "9"
code = "standort-range"
when = { types = ["LF…"], areas = ["stadt"] }
then = { standort = [[1, 5]] }
message = "{place} hat fünf Wachen."
"""


def test_a_users_ruleset_can_set_a_limit(cli, install):
    install(SIXTH + LIMIT)
    broken, kept = cli("explain", "--json", OPTA, OPTA.replace("07", "05")).records
    assert [(f["severity"], f["message"]) for f in broken["findings"]] == [
        ("warning", "Altstädt hat fünf Wachen.")
    ]
    assert kept["findings"] == []


@pytest.mark.parametrize(
    ("addition", "key"),
    [
        (LIMIT.replace('types = ["LF…"]', 'opta = { typ = "(" }'), "limits[0].when"),
        (LIMIT.replace('"stadt"', '"dorf"'), "limits[0].when.areas"),
        ('owners = ["Bergwacht"]\n', "tables[0].owners"),
    ],
)
def test_a_faulty_limit_or_owner_is_refused_with_its_key(cli, install, addition, key):
    install(SIXTH + addition)
    result = cli("explain", OPTA)
    assert result.exit_code == 2
    assert key in result.stderr
