"""Deciding clips again from an engine's stored output, under any calibration."""

from functools import cache
from typing import NamedTuple

from speakcall.bench.figures import Outcome
from speakcall.bench.identifying import Identification, outcome
from speakcall.bench.refit.collecting import EngineOutput
from speakcall.bench.samples import Sample
from speakcall.fleet.directory import Directory
from speakcall.hearing.calibration import Calibration
from speakcall.hearing.search.calibration import SearchCalibration
from speakcall.hearing.search.rescoring import Rescorer
from speakcall.matching.matcher import Matcher
from speakcall.matching.result import Match
from speakcall.matching.weighing import Hypothesis, weigh

_ABSENT = -20.0
"""The score of an outcome that no hypothesis would have."""


class Replayer:
    """The steps of hearing that follow the network, for the clips of one fleet."""

    def __init__(self, directory: Directory, calibration: Calibration) -> None:
        self._directory = directory
        self._rescorer = None
        if isinstance(calibration, SearchCalibration):
            self._rescorer = Rescorer(directory, calibration, remembered=None)
        self.match = cache(Matcher(directory).match)
        self.outcome_of_text = cache(self._outcome_of_text)

    def nbest(self, output: EngineOutput, calibration: Calibration) -> list[Hypothesis]:
        if output.lattices and self._rescorer and isinstance(calibration, SearchCalibration):
            return self._rescorer.nbest(output.lattices, calibration.weights)
        return list(output.nbest)

    def outcome(self, sample: Sample, matches: list[Match]) -> Outcome:
        answers = [Identification(match.heard, match.status, match.callsign) for match in matches]
        return outcome(sample, answers, self._directory)

    def _outcome_of_text(self, sample: Sample, text: str) -> Outcome:
        return self.outcome(sample, [self.match(text)])


class LabelledClip(NamedTuple):
    sample: Sample
    outputs: list[EngineOutput]
    replayer: Replayer

    def outcome(self, calibration: Calibration) -> Outcome:
        """What `bench` would count for this clip."""
        matches = []
        for output in self.outputs:
            nbest = self.replayer.nbest(output, calibration)
            scored = [(each.score, self.replayer.match(each.text)) for each in nbest]
            matches.append(weigh(scored, calibration.caution))
        return self.replayer.outcome(self.sample, matches or [Match("")])

    def best_scores(self, output: EngineOutput, calibration: Calibration) -> dict[Outcome, float]:
        """For each outcome, the best score among the hypotheses that would lead to it."""
        best: dict[Outcome, float] = {"right": _ABSENT, "wrong": _ABSENT, "declined": _ABSENT}
        for hypothesis in self.replayer.nbest(output, calibration):
            bonus = calibration.caution.bonus(self.replayer.match(hypothesis.text))
            result = self.replayer.outcome_of_text(self.sample, hypothesis.text)
            best[result] = max(best[result], hypothesis.score + bonus)
        return best
