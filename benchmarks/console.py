"""How quickly `speakcall console` speaks, and whether it keeps up with a flood.

Run from the checkout as `python -m benchmarks.console`. Linux only: the real command speaks with
the default voice through PortAudio into a PulseAudio null sink, which is recorded.
"""

import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from benchmarks.explain import optas
from speakcall.console.running import Console
from speakcall.console.sources.stream import StreamSource
from speakcall.fleet.directory import Directory
from speakcall.voice.speakers import open_speaker
from tests.support.sound import Recording, VirtualSound, plugged_in, until

CALLS = 20
FLOOD_SECONDS, FLOOD_RATE = 60, 100

_AUDIBLE = 300


def event(opta: str) -> bytes:
    return f'RADIO.EVENT.REC_OPTA.2,1,24,"{opta}"\r\n'.encode()


def megabytes(pid: int) -> float:
    pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


@contextmanager
def running(*flags: str) -> Iterator[subprocess.Popen[bytes]]:
    command = [sys.executable, "-m", "speakcall", "console", "-", "--no-keys", *flags]
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, stdin=pipe, stdout=subprocess.DEVNULL, stderr=pipe, bufsize=0
    ) as process:
        try:
            if not any(b"bereit" in line for line in process.stderr):
                raise SystemExit(f"failed: {command}")
            yield process
        finally:
            process.kill()


def is_audible(recording: Recording, start: int) -> bool:
    data = bytes(recording.data[start // 2 * 2 :])
    samples = np.frombuffer(data[: len(data) // 2 * 2], np.int16)
    return bool(len(samples) and samples.max() > _AUDIBLE)


def wait_for_silence(recording: Recording) -> None:
    while True:
        start = len(recording.data)
        time.sleep(1)
        if not is_audible(recording, start):
            return


def latency(sound: VirtualSound) -> None:
    """From writing a line to sound in the recording, so the sound server's buffers count too."""
    delays = []
    with sound.listen() as recording, running() as process:
        until(lambda: is_audible(recording, 0))
        for opta in optas(CALLS).splitlines():
            wait_for_silence(recording)
            start, sent = len(recording.data), time.perf_counter()
            process.stdin.write(event(opta))
            while not is_audible(recording, start):
                time.sleep(0.002)
            delays.append(1000 * (time.perf_counter() - sent))
    print(
        f"line to first sound, {CALLS} different units: median {statistics.median(delays):.0f} ms, "
        f"best {min(delays):.0f} ms, worst {max(delays):.0f} ms"
    )


class Witness:
    """The real speaker, noting at each call that it begins how long ago that line was sent."""

    def __init__(self) -> None:
        self._speaker = open_speaker()
        self.sent: dict[str, float] = {}
        self.ages: list[float] = []
        self.begun: list[str] = []

    def __getattr__(self, name: str) -> object:
        return getattr(self._speaker, name)

    def say(self, text: str, speed: float) -> None:
        self.begun.append(text)
        if sent := self.sent.get(text.split(". ")[0]):
            self.ages.append(1000 * (time.perf_counter() - sent))
        self._speaker.say(text, speed)


def flood() -> None:
    """In this process, to see what is spoken."""
    directory, witness = Directory(), Witness()
    lines = optas(FLOOD_SECONDS * FLOOD_RATE).splitlines()
    names = [directory.explain(opta).for_voice for opta in lines]
    reading, writing = os.pipe()
    memory = []
    with (
        os.fdopen(reading, "rb") as feed,
        Console(directory, StreamSource(feed), show=lambda _: None, speaker=witness) as console,
    ):
        start = time.perf_counter()
        for count, (opta, name) in enumerate(zip(lines, names, strict=True), 1):
            time.sleep(max(start + count / FLOOD_RATE - time.perf_counter(), 0))
            witness.sent[name] = time.perf_counter()
            os.write(writing, event(opta))
            if count % (15 * FLOOD_RATE) == 0:
                memory.append(f"{megabytes(os.getpid()):.0f}")
        before = len(witness.begun)
        os.close(writing)
        until(lambda: console.is_done, 60)
    witness.close()
    is_newest = any(text.startswith(names[-1]) for text in witness.begun[before:][:1])
    print(
        f"{FLOOD_RATE} lines a second for {FLOOD_SECONDS} s: {len(witness.ages)} calls spoken, "
        f"median age {statistics.median(witness.ages):.0f} ms; "
        f"the last line was spoken next: {'yes' if is_newest else 'NO'}; "
        f"MB every 15 s: {', '.join(memory)}"
    )


def noise() -> None:
    chance = random.Random(1)
    for name, megabyte in (
        ("one endless line", lambda: b"x" * 1_000_000),
        ("random bytes", lambda: chance.randbytes(1_000_000)),
    ):
        with running("--mute") as process:
            memory, start = [], time.perf_counter()
            for count in range(1, 51):
                process.stdin.write(megabyte())
                if count in (5, 50):
                    memory.append(f"{megabytes(process.pid):.0f} MB after {count} MB")
            rate = 50 / (time.perf_counter() - start)
        print(f"{name}: {', '.join(memory)}; {rate:.1f} MB a second")


def main() -> None:
    sound = VirtualSound()
    with plugged_in(sound.environment):
        latency(sound)
        flood()
    noise()


if __name__ == "__main__":
    main()
