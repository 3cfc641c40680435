"""What `comtypes.client` gives for SAPI, on a computer with odd voices and no loudspeaker."""

import json
import math
import os
import wave
from array import array
from pathlib import Path


class Token:
    def __init__(self, name, **attributes):
        self.Id, self._attributes = f"Tokens\\{name}", attributes

    def GetDescription(self):
        return self.Id.rpartition("\\")[2]

    def GetAttribute(self, name):
        return self._attributes[name]


class SpVoice:
    def GetVoices(self):
        return [
            Token("Ohne Sprache"),
            Token("Zira", Language="409;9"),
            Token("Hedda", Language="407"),
            Token("Kaputt", Language="C07;7"),
        ]

    def _output(self, stream=None):
        if stream is None:
            raise OSError("SPERR_NOT_FOUND: there is no output device to tell")
        self._stream = stream

    AudioOutputStream = property(_output, _output)

    def Speak(self, text, flags):
        if self.Voice.GetDescription() == "Kaputt":
            raise OSError("E_FAIL")
        said = {"text": text, "flags": flags, "rate": self.Rate, "voice": self.Voice.Id}
        Path(os.environ["SAPI_LOG"]).write_text(json.dumps(said))
        tone = array("h", (round(9000 * math.sin(n / 5)) for n in range(9000)))
        self._stream.file.writeframes(tone)


class SpFileStream:
    def Open(self, path, mode):
        self.file = wave.open(path, {3: "wb"}[mode])  # noqa: SIM115
        self.file.setparams((1, 2, 22050, 0, "NONE", ""))

    def Close(self):
        self.file.close()


class SpObjectTokenCategory:
    def SetId(self, key, create):
        self._key = key

    def EnumerateTokens(self):
        return [Token("Katja", Language="407")] if "Speech_OneCore" in self._key else []


def CreateObject(name):
    return globals()[name.removeprefix("SAPI.")]()
