"""Checks of the recogniser: its model, its vocabulary, and a round trip from the voice."""

from speakcall.callsign.name import Callsign
from speakcall.callsign.speech import for_voice
from speakcall.doctor.check import Check, Status
from speakcall.engines.registry import engines_for
from speakcall.errors import SpeakcallError
from speakcall.fleet.demonstration import demonstration_fleet
from speakcall.fleet.directory import Directory
from speakcall.hearing.calibration import Calibration, borrowing_notice
from speakcall.hearing.engine import Engine, FixedVocabulary
from speakcall.hearing.engine_loader import choose_model
from speakcall.hearing.listener import Listener
from speakcall.models.store import InstalledModel, examine, installed
from speakcall.settings import Settings
from speakcall.voice.voices import Voice

_ROUND_TRIPS = 3
_WORDS_SHOWN = 30


def verified_model(settings: Settings) -> InstalledModel:
    """The model that hearing would use, with its checksums verified. None is downloaded."""
    kinds = engines_for(settings.engine)
    if not any(model.kind in kinds for model in installed()):
        raise SpeakcallError(
            "Es ist keines installiert. Bitte einmal mit Internet „speakcall models get "
            f"{settings.engine}“ ausführen, oder eines mit „speakcall models add PFAD“ von einem "
            "USB-Stick übernehmen.",
            code="no-model",
        )
    model = choose_model(settings)
    if (checked := examine(model.folder, thorough=True)) and checked.problem:
        raise checked.damaged()
    return model


def check_model(model: InstalledModel, calibration: Calibration) -> Check:
    details = {
        "model": model.name,
        "engine": model.kind,
        "folder": str(model.folder),
        "calibrated": calibration.fitted_for == model.name,
    }
    message = f"{model.name} ist vollständig und lässt sich laden."
    if calibration.is_borrowed_by(model):
        message += f" {borrowing_notice(model, calibration)}"
        return Check("model", "warning", message, details)
    if not calibration.fitted_for:
        message += " Seine Schwellenwerte sind von Hand gesetzt, nicht an Aufnahmen kalibriert."
    return Check("model", "ok", message, details)


def check_vocabulary(engine: Engine, directory: Directory) -> Check:
    if not isinstance(engine, FixedVocabulary):
        message = f"{engine.name.title()} hat keinen festen Wortschatz."
        return Check("vocabulary", "skipped", message)
    missing, respelt = engine.missing_words(directory), engine.respelt_words(directory)
    details = {"missing": missing, "respelt": respelt}
    if not missing:
        return Check("vocabulary", "ok", "Das Modell kann alle Namen hören.", details)
    named = ", ".join(missing[:_WORDS_SHOWN])
    if len(missing) > _WORDS_SHOWN:
        named += f" und {len(missing) - _WORDS_SHOWN} weitere (alle mit --json)"
    message = (
        f"Dem Modell fehlt: {named}. Bitte dafür ähnlich klingende Wörter in die Spalte "
        f"„Aussprache“ der Fahrzeugliste oder in „{engine.own_words_file}“ eintragen, oder mit "
        "--engine eine andere Spracherkennung wählen."
    )
    return Check("vocabulary", "warning", message, details)


def check_round_trip(voice: Voice, engine: Engine, directory: Directory) -> Check:
    """Say a few of the user's callsigns, or else invented ones, and hear them back."""
    if not _sample(directory):
        directory = Directory(directory.rulebook, demonstration_fleet(directory.rulebook))
    listener = Listener(engine, directory)
    names = _sample(directory)
    matches = [listener.hear(voice.synthesise(for_voice(name))).match for name in names]
    trips = [
        {"callsign": name.written, "heard": match.heard, "right": match.callsign == name}
        for name, match in zip(names, matches, strict=True)
    ]
    details = {"voice": voice.name, "engine": engine.name, "trips": trips}
    missed = [trip for trip in trips if not trip["right"]]
    message = f"{len(trips) - len(missed)} von {len(trips)} Funkrufnamen wiedererkannt."
    if not missed:
        return Check("round-trip", "ok", message, details)
    for trip in missed:
        heard = f"„{trip['heard']}“" if trip["heard"] else "nichts"
        message += f" Bei „{trip['callsign']}“ wurde {heard} gehört."
    message += (
        " Bitte mit „speakcall say“ anhören, ob die Stimme den Namen richtig spricht, und mit "
        "--voice oder --engine eine andere Stimme oder Spracherkennung versuchen."
    )
    status: Status = "failed" if len(missed) == len(trips) else "warning"
    return Check("round-trip", status, message, details)


def _sample(directory: Directory) -> list[Callsign]:
    """Names from all over the list, each of which means one unit."""
    fleet = directory.fleet
    names = [unit.callsign for unit in fleet if unit.callsign and unit.callsign.is_complete]
    names = [name for name in names if len(fleet.with_callsign(name)) == 1]
    return names[:: max(len(names) // _ROUND_TRIPS, 1)][:_ROUND_TRIPS]
