"""How well Whisper hears each German voice say every Kennwort, and a pair such as "vierzig, eins".

Run `python benchmarks/voices.py`.
"""

from speakcall.callsign.rulebook import Rulebook
from speakcall.german.numbers import radio_number
from speakcall.hearing.engine import Engine
from speakcall.hearing.engine_loader import open_engine
from speakcall.settings import Settings
from speakcall.voice.voices import Voice, german_voices, open_voice


def hear_back(voice: Voice, engine: Engine, kennwoerter: list[str]) -> None:
    missed, apart = [], 0
    for index, kennwort in enumerate(kennwoerter):
        tens, ones = 20 + 10 * (index % 8), 1 + index % 9
        pair = f"{radio_number(str(tens))}, {radio_number(str(ones))}"
        texts = [f"{word} Kassel {pair}" for word in kennwoerter]
        texts.append(f"{kennwort} Kassel {radio_number(str(tens + ones))}")
        clip = voice.synthesise(f"{kennwort} Kassel {tens}-{ones}")
        *scores, as_one = engine.utterance(clip).scores(texts)
        apart += scores[index] > as_one
        if scores[index] < max(scores):
            missed.append(kennwort)
    count = len(kennwoerter)
    print(
        f"{voice.name}: Kennwort {count - len(missed)} of {count}, "
        f"numbers apart {apart} of {count}; missed: {', '.join(missed) or 'none'}"
    )


def main() -> None:
    rulebook, engine = Rulebook(), open_engine(Settings(engine="whisper"))
    words = dict.fromkeys(word for state in rulebook.states for word in rulebook[state].kennwoerter)
    for name in german_voices():
        hear_back(open_voice(name), engine, list(words))


if __name__ == "__main__":
    main()
