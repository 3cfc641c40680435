"""Following a source for good: its lines, its loss and its return."""

import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass

from speakcall.console.lines import FeedLine, LineSplitter
from speakcall.console.sources.source import Source, SourceLost

RETRY_SECONDS = 0.5
# A server that accepts and hangs up at once has not come back.
STEADY_SECONDS = 1.0
# After this much silence, a line without its line break is searched as far as it goes.
QUIET_SECONDS = 0.3


@dataclass(frozen=True, slots=True)
class Lost:
    cause: str


@dataclass(frozen=True, slots=True)
class Back:
    pass


def follow(source: Source, closing: threading.Event) -> Iterator[FeedLine | Lost | Back]:
    """Go on until `closing` is set or the source has ended, and then close it."""
    is_lost = False
    try:
        while not closing.is_set():
            splitter = LineSplitter()
            try:
                source.connect()
                connected = last_data = time.monotonic()
                while not closing.is_set():
                    data, now = source.read(), time.monotonic()
                    if is_lost and (data or now - connected >= STEADY_SECONDS):
                        is_lost = False
                        yield Back()
                    if data is None:
                        yield from splitter.so_far()
                        splitter = LineSplitter()
                    elif data:
                        last_data = now
                        yield from splitter.feed(data)
                    elif now - last_data >= QUIET_SECONDS:
                        yield from splitter.so_far()
            except EOFError:
                yield from splitter.finish()
                return
            except SourceLost as loss:
                # Not `finish`: half an OPTA would pass for a trimmed one, of another unit.
                yield from splitter.so_far()
                if not is_lost:
                    is_lost = True
                    yield Lost(loss.message)
                source.close()
                closing.wait(RETRY_SECONDS)
    finally:
        source.close()
