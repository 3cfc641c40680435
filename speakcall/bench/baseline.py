"""The peer: faster-whisper as it comes, and rapidfuzz's best match among the listed names."""

from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from speakcall.bench.figures import Measurement, peak_megabytes
from speakcall.bench.identifying import Contender, Identification, trials
from speakcall.bench.samples import Sample
from speakcall.callsign.speech import spoken
from speakcall.compiled import importing_compiled
from speakcall.errors import SpeakcallError
from speakcall.fleet.directory import Directory
from speakcall.fleet.directory_loader import open_directory
from speakcall.settings import Settings


def measure_baseline(
    model: Path, settings: Settings, folder: Path, samples: Sequence[Sample]
) -> Measurement:
    """In a process of its own, so that its memory is its own too."""
    with importing_compiled("CTranslate2"):
        import ctranslate2
    if not hasattr(ctranslate2, "Translator"):
        raise SpeakcallError(
            "Für --baseline fehlt der Rechenkern von CTranslate2, den das Windows-Paket nicht "
            "enthält. Bitte speakcall dafür mit pip installieren.",
            code="no-engine",
        )
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_measured, model, settings, folder, samples).result()


def _measured(
    model: Path, settings: Settings, folder: Path, samples: Sequence[Sample]
) -> Measurement:
    directory = open_directory(settings)
    found = list(trials(_stock(model, directory), folder, samples, directory))
    return Measurement("baseline", found, peak_megabytes())


def _stock(model: Path, directory: Directory) -> Contender:
    from faster_whisper import WhisperModel
    from rapidfuzz import fuzz, process, utils

    whisper = WhisperModel(str(model), device="cpu", compute_type="int8")
    # In figures and in words, since Whisper writes either.
    names = {
        text: unit.callsign
        for unit in directory.fleet
        if unit.callsign
        for text in (unit.callsign.written, spoken(unit.callsign))
    }
    texts = list(names)

    def answers(file: Path) -> list[Identification]:
        segments, _ = whisper.transcribe(str(file), language="de")
        heard = "".join(segment.text for segment in segments).strip()
        best = process.extractOne(heard, texts, scorer=fuzz.ratio, processor=utils.default_process)
        return [
            Identification(heard, "match", names[best[0]])
            if best
            else Identification(heard, "none", None)
        ]

    return answers
