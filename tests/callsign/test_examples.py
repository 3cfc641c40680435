"""Every example of every ruleset, in each form in which it may reach a person."""

import pytest

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.directory import Directory

RULEBOOK = Rulebook()
EXAMPLES = [
    pytest.param(state, example, id=example.opta or example.written)
    for state in (*RULEBOOK.states, *RULEBOOK.bodies)
    for example in RULEBOOK[state].file.examples
]
OPTAS = [case for case in EXAMPLES if len(case.values[1].opta) == 24]


def blocks_of(opta):
    return [opta[:2], opta[2:5], opta[5:8], opta[8:13], opta[13:21], opta[21:23], opta[23:]]


DAMAGE = {
    "cut": str.rstrip,
    "collapsed": lambda opta: " ".join(opta.split()),
    "underscores": lambda opta: opta.replace(" ", "_"),
    "dots": lambda opta: opta.replace(" ", "."),
    "lower": str.lower,
    "lower and cut": lambda opta: opta.lower().rstrip(),
    "apart": lambda opta: " ".join(filter(None, map(str.strip, blocks_of(opta)))),
    "apart and padded": lambda opta: " ".join(blocks_of(opta)),
    "bars": lambda opta: "|".join(blocks_of(opta)),
    "tabs": lambda opta: "\t".join(blocks_of(opta)),
    "quoted": lambda opta: f'"{opta}"',
    "indented": lambda opta: f"  {opta}   ",
    "no-break spaces": lambda opta: opta.replace(" ", "\xa0"),
}


def test_every_state_has_examples():
    assert {case.values[0] for case in EXAMPLES} == RULEBOOK.names.keys() - {"BU"}


@pytest.mark.parametrize(("state", "example"), EXAMPLES)
def test_example(state, example):
    explained = Directory(state=state).explain(example.opta or example.written)
    codes = [finding.code for finding in explained.findings]
    assert explained.written == (example.callsign or None)
    assert explained.is_valid
    assert example.finding in codes if example.finding else not codes
    if example.spoken:
        assert explained.spoken == example.spoken


@pytest.mark.parametrize(("state", "example"), OPTAS)
def test_opta_as_it_reaches_people(state, example):
    clean = Directory().explain(example.opta)
    assert clean.opta.text == example.opta
    for name, damage in DAMAGE.items():
        explained = Directory().explain(damage(example.opta))
        if [finding.code for finding in explained.findings] == ["opta-ambiguous"]:
            # Collapsed, a handheld digit cannot be told from a second digit of the number.
            assert (name, example.opta[22:].isdecimal()) == ("collapsed", True)
        else:
            assert (explained.opta, explained.written) == (clean.opta, clean.written), name


@pytest.mark.parametrize(("state", "example"), OPTAS)
def test_blocks_cover_the_24_places(state, example):
    blocks = Directory().explain(example.opta).blocks
    assert "".join(block.text for block in blocks) == example.opta
    assert [block.first for block in blocks] == [1] + [block.last + 1 for block in blocks[:-1]]
