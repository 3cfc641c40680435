"""eSpeak NG, as a voice and as a transcriber of what a voice would say."""

import re
import shutil
import subprocess

import pytest

from speakcall.voice.lexicon import Lexicon
from speakcall.voice.phrasing import phrases


@pytest.fixture(scope="session")
def espeak():
    if not shutil.which("espeak-ng"):
        pytest.skip("needs eSpeak NG (espeak-ng)")


def worded(text, lexicon=None):
    """What a voice's engine is given for `text`."""
    return " ".join(phrase.text for phrase in phrases(text, lexicon or Lexicon()))


def phonemes(texts):
    """Each text as eSpeak NG says it with the lexicon, in IPA without stress marks and blanks."""
    texts, lexicon = list(texts), Lexicon(engine="espeak")
    lines = "".join(re.sub("[,.]", "", worded(text, lexicon)) + ".\n" for text in texts)
    command = ["espeak-ng", "-q", "-v", "de", "--ipa"]
    said = subprocess.run(command, input=lines, capture_output=True, encoding="utf-8", check=True)
    # Its version 1.51 has no IPA for the "ur" of "Burg". The rest are spellings of one sound.
    plain = said.stdout.replace("??", "ʊr").translate(str.maketrans("ɾɑɡ", "rag", "ˈˌ "))
    return dict(zip(texts, plain.split(), strict=True))
