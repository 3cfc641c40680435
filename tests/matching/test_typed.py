"""Names with the type in plain text, where no ruleset applies. All are invented."""

import pytest

from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit
from speakcall.matching.matcher import Matcher
from tests.matching.fleets import summary
from tests.support.rulesets import directory, named

LISTED = """Florian Unna 1 HLF20 2; Florian Unna 1 LF20 2; Florian Unna 01-ELW1-01
    Rotkreuz Hamm 2-RTW-1; Florian Hamm 25 RTW C; Florian Werl 3 LF20KatS 1; Florian Werl 1 TSF-W 1
    Florian Werl 4 DEKON-P 1; Florian Werl 1 LF 16/12 1; Florian Soest NEF 1"""
MATCHER = Matcher(directory("BU", *LISTED.replace("\n", ";").split(";")))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Florian Unna eins H L F zwanzig zwo", "Florian Unna 1 HLF20 2"),
        ("Florian Unna eins el ef zwo null zwo", "Florian Unna 1 LF20 2"),
        ("Florian Unna eins HLF zwanzig drei", "+Florian Unna 1 HLF 20 3"),
        ("Florian Unna eins HLF zwanzig", "? Florian Unna 1 HLF20 2"),
        ("Hier Unna eins ELW eins eins kommen", "von Florian Unna 01-ELW1-01"),
        ("Hier zwo RTW eins, kommen", "von Rotkreuz Hamm 2-RTW-1"),
        ("Hier Rotkreuz Hamm 2 RTW 1, 2 RTW nachfordern, kommen", "von Rotkreuz Hamm 2-RTW-1"),
        ("Schicken Sie nach Unna 1 HLF 20 und eine Leiter", "-"),
        ("Wir brauchen zwo RTW, eins reicht nicht", "-"),
        ("Florian Hamm fünfundzwanzig RTW Cäsar", "Florian Hamm 25 RTW C"),
        ("Florian Hamm 25 RTW B", "+Florian Hamm 25 RTW B"),
        ("Florian Werl drei LF zwanzig KatS eins", "Florian Werl 3 LF20KatS 1"),
        ("Florian Werl eins TSF W eins", "Florian Werl 1 TSF-W 1"),
        ("Florian Werl eins TSF eins", "+Florian Werl 1 TSF 1"),
        ("Florian Werl vier Dekon P eins", "Florian Werl 4 DEKON-P 1"),
        ("Florian Werl eins LF sechzehn zwölf eins", "Florian Werl 1 LF 16/12 1"),
        ("Florian Soest NEF eins", "Florian Soest NEF 1"),
        ("Hier Florian Velbert null zwo LF zehn eins", "von +Florian Velbert 02 LF 10 1"),
        ("Florian Unna 1 HLF20 2, ich berichtige, 1 LF20 2", "Florian Unna 1 LF20 2"),
    ],
)
def test_the_type_and_the_numbers_are_compared_exactly(text, expected):
    assert summary(MATCHER.match(text)) == expected


def test_a_list_may_say_the_type_in_its_own_words():
    name = named("NW", "Florian Unna 1 DLK23 1")
    unit = Unit(name, pronunciation="Florian Unna eins Drehleiter eins")
    matcher = Matcher(Directory(fleet=Fleet([unit])))
    for text in ("Florian Unna eins Drehleiter eins", "Florian Unna eins DLK dreiundzwanzig eins"):
        assert matcher.match(text).unit is unit
