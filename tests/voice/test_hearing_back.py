"""Each voice, heard back by the real recogniser."""

import pytest

from speakcall.callsign.speech import for_voice
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit
from speakcall.hearing.listener import Listener
from speakcall.voice.voices import open_voice
from tests.support.hearing import whisper_engine

# Each has a neighbour that it would be heard as if its numbers ran together.
NAMES = ["Florian Cham 40/1", "Akkon Eichstätt 70/2"]
NEIGHBOURS = ["Florian Cham 41/1", "Florian Cham 14/1", "Akkon Eichstätt 72/1", "Florian Hof 40/1"]


@pytest.mark.parametrize("name", ["pico", "espeak"])
def test_each_voice_is_understood(name, request):
    if name == "espeak":
        request.getfixturevalue("espeak")
    callsigns = [Directory(state="BY").explain(text).callsign for text in NAMES + NEIGHBOURS]
    listener = Listener(whisper_engine(), Directory(fleet=Fleet(map(Unit, callsigns))))
    voice = open_voice(name)
    for callsign in callsigns[: len(NAMES)]:
        match = listener.hear(voice.synthesise(for_voice(callsign))).match
        assert (match.status, match.callsign) == ("match", callsign), match.heard
