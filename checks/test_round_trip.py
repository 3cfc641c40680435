"""Units of the reference fleet, said into a file and heard again."""

from pathlib import Path
from random import Random

from speakcall.fleet.list_reader import read_fleet

FLEET = Path(__file__).parents[2] / "shared" / "speech" / "fleet.csv"


def test_nine_of_ten_units_come_back(cli, tmp_path):
    fleet, rng, found = read_fleet(FLEET), Random(1), []
    for state in fleet.states:
        for opta in rng.sample([unit.opta.text for unit in fleet if unit.opta.state == state], 2):
            cli("say", opta, "--out", tmp_path / f"{len(found)}.wav", "--fleet", FLEET)
            found.append(opta)
    files = [tmp_path / f"{number}.wav" for number in range(10)]
    heard = [record["opta"] for record in cli("hear", *files, "--fleet", FLEET, "--json").records]
    right = sum(said == back for said, back in zip(found, heard, strict=True))
    print(f"{right} of 10 came back")
    assert right >= 9
