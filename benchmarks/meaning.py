"""Verdicts on model-labelled answers, and the time that one takes.

Run as `python -m benchmarks.meaning [SET.tsv ...]` in the checkout; without a file, it takes the
tests' sets. Times are the processor's, and include reading the model answer anew.
"""

import statistics
import sys
import time
from collections import Counter
from pathlib import Path

from speakcall.fleet.directory import Directory
from speakcall.limits import MAX_LINE
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected
from tests.support.answers import SETS, labelled_answers

MODEL = "Zimmerbrand im 2. Obergeschoss, eine Person vermisst, wir benötigen eine Drehleiter"
ODD = {
    "empty": "",
    "senseless": "xq zzkw plf 77 ?? brrt",
    "one word, as long as a line may be": "a" * MAX_LINE,
    "the model, again and again": (f"{MODEL} " * MAX_LINE)[:MAX_LINE],
    "10 MB": "Brand " * 1_700_000,
}


def timed(directory: Directory, model: str, answer: str) -> tuple[str, float]:
    """The verdict, and the milliseconds that it took."""
    grader, start = Grader(directory), time.process_time()
    verdict = grader.grade_text(Expected((model,)), answer).verdict
    return verdict, 1000 * (time.process_time() - start)


def main() -> None:
    directory = Directory(state="HE")
    print(f"the first answer, with loading: {timed(directory, MODEL, MODEL)[1]:.0f} ms")
    counts: Counter[tuple[str, str]] = Counter()
    times = []
    for path in list(map(Path, sys.argv[1:])) or SETS:
        for row in labelled_answers(path):
            verdict, spent = timed(directory, row["model"], row["answer"])
            counts[row["label"], verdict] += 1
            times.append(spent)
    for label, name in (("pass", "right"), ("fail", "wrong")):
        verdicts = {verdict: counts[label, verdict] for verdict in ("pass", "unsure", "fail")}
        total = sum(verdicts.values())
        shares = (f"{verdict} {n} ({n / total:.1%})" for verdict, n in verdicts.items())
        print(f"{total} {name} answers: {', '.join(shares)}")
    percentiles = statistics.quantiles(times, n=100)
    print(f"ms: median {percentiles[49]:.1f}, 99th {percentiles[98]:.1f}, worst {max(times):.1f}")
    for name, answer in ODD.items():
        verdict, spent = timed(directory, MODEL, answer)
        print(f"{name}: {verdict} in {spent:.0f} ms")


if __name__ == "__main__":
    main()
