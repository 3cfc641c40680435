"""Model-labelled answers to model sentences that no shipped drill holds."""

import csv
from pathlib import Path

SETS = sorted((Path(__file__).parents[1] / "training" / "meaning" / "answers").glob("*.tsv"))


def labelled_answers(path):
    """The rows, each with `label` (pass or fail), `kind`, `model` and `answer`."""
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
