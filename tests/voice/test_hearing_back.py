"""Each voice, heard back by the real recogniser."""

import pytest

from speakcall.voice.voices import open_voice
from tests.support.hearing import whisper_engine

# What is said, what must be heard, and what a slurred voice would be taken for.
CASES = {
    "Florian Celle 40/1": [
        "Florian Celle vierzig, eins",
        "Florian Celle einundvierzig",
        "Florian Celle vierzehn, eins",
        "Florian Schelle vierzig, eins",
    ],
    "Rotkreuz Soest 2-60-3, HLF": [
        "Rotkreuz Soest zwo, sechzig, drei, HLF",
        "Rotkreuz Soest zwo, dreiundsechzig, HLF",
        "Rotkreuz Soest zwo, sechzehn, drei, HLF",
        "Rotkreuz Soest zwo, sechzig, drei, HLS",
    ],
}


@pytest.mark.parametrize("name", ["pico", "espeak"])
def test_each_voice_is_understood(name, request):
    if name == "espeak":
        request.getfixturevalue("espeak")
    voice = open_voice(name)
    for text, readings in CASES.items():
        right, *wrong = whisper_engine().utterance(voice.synthesise(text)).scores(readings)
        assert right > max(wrong), (text, right, wrong)
