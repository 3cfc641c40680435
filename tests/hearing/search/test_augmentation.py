import pytest

from speakcall.audio.clip import silence
from speakcall.hearing.search.augmentation import augmented, settled
from speakcall.hearing.search.calibration import NBestThresholds
from speakcall.matching.weighing import Hypothesis

CLEAR = [Hypothesis("a", 0), Hypothesis("b", -5)]
CLOSE = [Hypothesis("b", 0), Hypothesis("A", -0.3)]


@pytest.mark.parametrize(
    ("offered", "unused", "best"),
    [
        ([], 0, None),
        ([[], CLEAR], 1, None),
        ([CLEAR, CLOSE], 1, "a"),
        ([CLOSE, CLEAR, CLOSE], 1, "A"),
        ([CLOSE, CLOSE, CLOSE], 0, "b"),
    ],
)
def test_it_listens_again_only_while_the_call_is_close(offered, unused, best):
    lists = iter(offered)
    nbest = settled(lists, str.lower, NBestThresholds())
    assert len(list(lists)) == unused
    assert (nbest[0].text if nbest else None) == best


def test_one_hearing_cannot_rule_a_meaning_out():
    without_b = [Hypothesis("a", 0), Hypothesis("c", -50)]
    scores = {h.text: h.score for h in settled([CLOSE, without_b], str.lower, NBestThresholds())}
    assert scores["c"] == -4
    assert scores["b"] == pytest.approx((-0.554 - 4) / 2, abs=0.001)


def test_only_a_short_clip_has_changed_copies():
    lengths = [clip.seconds for clip in augmented(silence(9), NBestThresholds())]
    assert lengths == pytest.approx([9, 10, 9], abs=0.01)
    assert len(list(augmented(silence(11), NBestThresholds()))) == 1
