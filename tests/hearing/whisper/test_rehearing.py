import pytest

from speakcall.audio.clip import silence
from speakcall.hearing.whisper.rehearing import reheard
from speakcall.matching.weighing import Hypothesis

CLEAR = [Hypothesis("a", 0), Hypothesis("b", -5)]
CLOSE = [Hypothesis("b", 0), Hypothesis("A", -0.3)]


@pytest.mark.parametrize(
    ("opinions", "best"),
    [([[]], None), ([CLEAR], "a"), ([CLOSE, CLEAR], "A"), ([CLOSE, CLOSE, CLOSE], "b")],
)
def test_it_listens_again_only_while_the_call_is_close(opinions, best):
    left = list(opinions)
    readings = reheard(silence(1), lambda _: left.pop(0), str.lower)
    assert left == []
    assert next((reading.text for reading in readings), None) == best
