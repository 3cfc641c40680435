"""Recognition off the event loop, one clip at a time and with a bound on those that wait."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from speakcall.errors import SpeakcallError

MOST_WAITING = 20

T = TypeVar("T")


class RecognitionQueue:
    """One worker, since the engine uses every core by itself."""

    def __init__(self, most_waiting: int = MOST_WAITING) -> None:
        self._worker = ThreadPoolExecutor(1, "recognition")
        self._places = threading.Semaphore(most_waiting)

    async def run(self, work: Callable[[], T]) -> T:
        """Work that was taken on is finished even if its browser has gone."""
        if not self._places.acquire(blocking=False):
            raise SpeakcallError(
                "Gerade funken sehr viele zugleich. Bitte kurz warten.", code="busy"
            )
        future = self._worker.submit(work)
        future.add_done_callback(lambda _: self._places.release())
        return await asyncio.shield(asyncio.wrap_future(future))

    def close(self) -> None:
        self._worker.shutdown()
