import os

import pytest

from speakcall.console.sources.stream import StreamSource
from tests.support.console import DIEPHOLZ, PFUHL, following


@pytest.mark.parametrize("blocking", [True, False])
def test_a_pipe_is_heard_while_it_is_open_and_to_its_last_byte(blocking):
    reading, writing = os.pipe()
    if not blocking:
        os.set_blocking(reading, False)
    with os.fdopen(reading, "rb") as pipe, following(StreamSource(pipe)) as shown:
        with os.fdopen(writing, "wb", buffering=0) as feed:
            feed.write(f"{DIEPHOLZ}\n".encode())
            shown.becomes(DIEPHOLZ)
            feed.write(PFUHL.rstrip().encode())
        shown.becomes(DIEPHOLZ, PFUHL, "status")
