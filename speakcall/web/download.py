"""The speech model's download, which outlasts the request that starts it."""

import threading
from typing import Literal

import msgspec

from speakcall.errors import SpeakcallError
from speakcall.files import file_error
from speakcall.hearing.opening import installed_model
from speakcall.models.progress import Progress
from speakcall.models.provide import ensure_model
from speakcall.web.site import Setup


class ModelState(msgspec.Struct, frozen=True):
    """`done` of `total` bytes of the step that `text` names; no total while that is unknown."""

    status: Literal["missing", "loading", "ready", "failed"]
    text: str
    done: int = 0
    total: int = 0


class Download:
    def __init__(self) -> None:
        self._state: ModelState | None = None
        self._starting = threading.Lock()

    def state(self, setup: Setup) -> ModelState:
        known = self._state
        if known and known.status == "loading":
            return known
        try:
            model = installed_model(setup.settings)
        except SpeakcallError as error:
            return ModelState("failed", error.message)
        if model:
            return ModelState("ready", f"Das Modell {model.name} ist bereit.")
        return known or ModelState("missing", "Es ist noch kein Modell geladen.")

    def start(self, setup: Setup) -> None:
        with self._starting:
            if self.state(setup).status not in ("loading", "ready"):
                self._state = ModelState("loading", "Der Download beginnt.")
                threading.Thread(target=self._load, args=[setup], daemon=True).start()

    def _load(self, setup: Setup) -> None:
        outcome: ModelState | None = ModelState("failed", "Der Download ist abgebrochen.")
        try:
            ensure_model(setup.settings.engine, self._report)
            outcome = None
        except SpeakcallError as error:
            outcome = ModelState("failed", error.message)
        except OSError as error:
            outcome = ModelState("failed", file_error(error.filename or "Modell", error).message)
        finally:
            self._state = outcome
        setup.warm_up()

    def _report(self, progress: Progress) -> None:
        self._state = ModelState("loading", progress.text, progress.done, progress.total)
