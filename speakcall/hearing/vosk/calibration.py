"""Vosk's weights and thresholds. `speakcall.hearing.calibration` tells how to read them.

All are set by hand, and `caution` and `grading` keep their defaults: the German model that users
get could not be measured.
"""

from speakcall.hearing.calibration import Calibration, Tuning


class DecodingLimits(Tuning, frozen=True):
    """How Kaldi searches, and how its results become an n-best list."""

    acoustic_scale: float = 0.6
    """Factor of Kaldi's scores. It takes frames for independent evidence, and so is too sure."""
    beam: float = 13.0
    """Kaldi's search beam."""
    lattice_beam: float = 8.0
    """How far behind a rival may be. The small models come with 2, which leaves next to none."""
    most_alternatives: int = 300
    """The longest n-best list that is asked of one decoding."""
    deep_enough: float = -3.5
    """A list that reaches down to this score holds every rival that could cast doubt."""
    piece_seconds: float = 2.5
    """If it does not, the clip is decoded again in pieces of about so many seconds."""
    most_hypotheses: int = 48
    """The most texts that the matcher reads for one clip."""
    caption_pause: float = 1.2
    """Seconds without a word, after Vosk has found a pause, until a caption is cleared."""


class GrammarCounts(Tuning, frozen=True):
    """How often each phrase is counted into the grammar, which makes its prior.

    A decoy from the pass without grammar is counted once. Among all the model's words, some always
    fit a muffled sound a little better than the right one.
    """

    frequent: int = 60
    """Numbers, Kennwörter and the words of the procedure."""
    name: int = 15
    """Places, functions, the spelling alphabet and common small words."""
    like_teen: int = 5
    """Two numbers that sound like one, "drei zehn", which else would always lose to it."""
    total: int = 40_000
    """Empty phrases fill each grammar up to this, so that a decoy costs the same with any fleet.

    That cost is ln(4 * 40,000) = 12, which the beam of 13 still admits.
    """
    most_homophones: int = 4
    """The most texts that are offered for tokens which spell several of our words."""


class LearningLimits(Tuning, frozen=True):
    """How spellings are learnt for names that the model lacks."""

    speeds: tuple[float, ...] = (1.0, 0.85, 1.15)
    """At which a voice says the name."""
    alternatives: int = 10
    """The length of the n-best list for each speed."""
    most_spellings: int = 4
    """For one word."""
    farthest: float = 0.5
    """A spelling at a greater sound distance (0 to 1) would catch other words too."""


class WordingPenalties(Tuning, frozen=True):
    """What one of grading's texts loses where it differs from what came out of the decoding.

    The unit is the decoding's floor: the least that a text loses which did not come out at all.
    """

    absent_word: float = 2.0
    """For each other word. With 1, a word that was never said would look like a near miss."""
    static_graph: float = 0.25
    """For a like-sounding word under a static graph, which takes "zwei" before "zwo" anyway.

    It is also the factor of that graph's own scores.
    """
    alike: float = 0.5
    """The sound distance (0 to 1) up to which words count as like-sounding."""


class VoskCalibration(Calibration, frozen=True, kw_only=True):
    decoding: DecodingLimits = DecodingLimits()
    grammar: GrammarCounts = GrammarCounts()
    learning: LearningLimits = LearningLimits()
    wordings: WordingPenalties = WordingPenalties()
