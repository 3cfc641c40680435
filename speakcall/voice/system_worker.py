"""The process in which pyttsx3 runs: one JSON request a line in, one JSON answer a line out.

It is started as a script and imports nothing of speakcall, so that it is up quickly.
"""

import json
import os
import sys
import threading
from typing import Any

_IS_ESPEAK = sys.platform not in ("win32", "darwin")


def _engine() -> Any:
    import pyttsx3

    engine = pyttsx3.init()
    if _IS_ESPEAK:
        # pyttsx3 cancels eSpeak NG's own queue just before it speaks, and now and then the new
        # rate is still in there. We never cancel: a worker that is not wanted is ended.
        engine.proxy._driver.stop = lambda: None
    return engine


def _voices(engine: Any) -> list[dict[str, object]]:
    return [
        {"id": str(voice.id), "name": str(voice.name), "languages": list(map(str, voice.languages))}
        for voice in engine.getProperty("voices")
    ]


def _save(engine: Any, request: dict[str, Any]) -> None:
    finished = threading.Event()
    errors: list[Exception] = []

    def failed(exception: Exception, **_: object) -> None:
        errors.append(exception)
        finished.set()

    tokens = [
        engine.connect("finished-utterance", lambda **_: finished.set()),
        engine.connect("error", failed),
    ]
    # pyttsx3 2.99 leaves its queue running after the first utterance, and so ends the next loop
    # before it has begun (its issue 419). A busy queue waits, as that of a new engine does.
    engine.proxy.setBusy(True)
    engine.setProperty("voice", request["voice"])
    engine.setProperty("rate", request["rate"])
    engine.save_to_file(request["text"], request["path"])
    engine.runAndWait()
    if _IS_ESPEAK:
        # eSpeak NG is still writing on a thread of its own.
        finished.wait()
    for token in tokens:
        engine.disconnect(token)
    # pyttsx3 would go on with the voice that it had, which is an English one.
    if errors:
        raise errors[0]


def main() -> None:
    # pyttsx3 and the engines print, so the answers get the pipe to themselves.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    engine = None
    for line in sys.stdin:
        request = json.loads(line)
        answer: dict[str, object] = {}
        try:
            engine = engine or _engine()
            if "text" in request:
                _save(engine, request)
            else:
                answer["voices"] = _voices(engine)
        except Exception as error:
            answer["error"] = str(error) or type(error).__name__
        print(json.dumps(answer), file=answers, flush=True)


if __name__ == "__main__":
    main()
