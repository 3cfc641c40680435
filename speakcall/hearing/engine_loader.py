"""The engine that the user's settings ask for."""

import threading
from functools import lru_cache

from speakcall.compiled import importing_compiled
from speakcall.errors import SpeakcallError, excerpt
from speakcall.hearing.engine import Engine
from speakcall.models.progress import OnProgress
from speakcall.models.provide import KINDS, ensure_model
from speakcall.models.store import InstalledModel, find_model, installed
from speakcall.settings import Settings

_loading = threading.Lock()


def open_engine(settings: Settings, progress: OnProgress | None = None) -> Engine:
    """The engine with its model, which is downloaded first if none is installed."""
    return load_engine(choose_model(settings, progress))


def choose_model(settings: Settings, progress: OnProgress | None = None) -> InstalledModel:
    return installed_model(settings) or ensure_model(settings.engine, progress)


def installed_model(settings: Settings) -> InstalledModel | None:
    """The model that `settings.model` names, unless another engine is asked for."""
    if settings.model:
        models = [model for model in installed() if model.kind != "piper"]
        named = next((m for m in models if m.name.lower() == settings.model.lower()), None)
        if named is None:
            raise SpeakcallError(
                f"Das Sprachmodell {excerpt(settings.model)} ist nicht installiert. "
                "„speakcall models list“ zeigt die Namen.",
                code="unknown-model",
            )
        if settings.engine in ("auto", named.kind):
            return named
    return find_model(*KINDS[settings.engine])


def load_engine(model: InstalledModel) -> Engine:
    """A model is loaded once, however often it is asked for."""
    if model.problem:
        raise model.damaged()
    with _loading:
        return _loaded(model, model.folder.stat().st_mtime_ns)


@lru_cache(maxsize=2)
def _loaded(model: InstalledModel, _installed_at: int) -> Engine:
    if model.kind == "vosk":
        from speakcall.hearing.vosk.engine import VoskEngine

        return VoskEngine(model)
    with importing_compiled("Whisper"):
        from speakcall.hearing.whisper.engine import WhisperEngine

    return WhisperEngine(model)
