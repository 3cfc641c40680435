"""`speakcall say`."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

import click

from speakcall.cli import options
from speakcall.cli.streams import inputs, print_json, print_text
from speakcall.errors import SpeakcallError, excerpt
from speakcall.fleet.directory_loader import open_directory
from speakcall.settings import load_settings

# Takes words, and returns the keys that the JSON object gains.
_Output = Callable[[str], dict[str, object]]

# With the silence that each name brings along, this is enough for `hear` to tell two apart.
_GAP_SECONDS = 1.2


@contextmanager
def _into_file(
    path: Path, name: str | None, speed: float, pronunciations: Mapping[str, str]
) -> Iterator[_Output]:
    from speakcall.audio.clip import silence
    from speakcall.audio.files import WavWriter
    from speakcall.voice.voices import open_voice

    if path.suffix.lower() != ".wav":
        raise SpeakcallError(
            f"{excerpt(path.name)} ist kein Name für eine WAV-Datei. Bitte auf .wav enden lassen.",
            code="file",
        )
    voice = open_voice(name, pronunciations=pronunciations)
    with WavWriter(path) as file:

        def write(words: str) -> dict[str, object]:
            clip = voice.synthesise(words, speed)
            if file.seconds:
                file.append(silence(_GAP_SECONDS, clip.rate))
            start = file.seconds
            file.append(clip)
            times = {"start": round(start, 3), "end": round(file.seconds, 3)}
            return {"voice": voice.name, "file": str(path), **times}

        yield write


@contextmanager
def _aloud(
    device: str | None, name: str | None, speed: float, pronunciations: Mapping[str, str]
) -> Iterator[_Output]:
    from speakcall.audio.devices import NoSoundDevice
    from speakcall.voice.speakers import open_speaker, say_whole

    try:
        speaker = open_speaker(name, device=device, pronunciations=pronunciations)
    except NoSoundDevice as error:
        missing = error.message
    else:

        def speak(words: str) -> dict[str, object]:
            say_whole(speaker, words, speed)
            return {"voice": speaker.name}

        with closing(speaker):
            yield speak
        return
    print_text(f"Kein Ton: {missing} Mit --out DATEI.wav entsteht eine Tondatei.", err=True)
    yield lambda _: {}


def _list_voices(as_json: bool) -> list[str]:
    from speakcall.voice.speakers import german_speakers

    names = german_speakers()
    for count, name in enumerate(names):
        if as_json:
            print_json({"voice": name, "default": not count})
        else:
            print_text(name + " (Standard)" * (not count))
    if not names:
        print_text("Es wurde keine deutsche Stimme gefunden.", err=True)
    return names


@click.command()
@click.argument("texts", metavar="TEXT...", nargs=-1)
@click.option(
    "--out",
    metavar="F.wav",
    type=click.Path(path_type=Path),
    help="Write one WAV file, with a pause between the names, and play nothing.",
)
@options.voice_option
@click.option("--speed", type=float, default=1.0, help="From 0.5 to 3; 1 is normal.")
@click.option("--device", metavar="NAME", help="Output device: its number or a part of its name.")
@click.option("--list-voices", is_flag=True, help="List the German voices of this computer.")
@options.state_option
@options.fleet_option
@options.place_option
@options.json_option
@click.pass_context
def command(
    ctx: click.Context,
    /,
    texts: tuple[str, ...],
    out: Path | None,
    speed: float,
    device: str | None,
    list_voices: bool,
    as_json: bool,
    **flags: str | None,
) -> None:
    """Speak an OPTA or a written callsign. A TEXT of - reads one a line from standard input."""
    if list_voices:
        ctx.exit(0 if _list_voices(as_json) else 1)
    if not texts:
        raise click.UsageError("Missing argument 'TEXT...'.")
    from speakcall.voice.phrasing import checked_speed
    from speakcall.voice.pronunciations import fleet_pronunciations

    settings = load_settings(**flags)
    directory = open_directory(settings)
    manner = settings.voice, checked_speed(speed), fleet_pronunciations(directory.fleet)
    valid = True
    with _into_file(out, *manner) if out else _aloud(device, *manner) as output:
        for text in inputs(texts):
            explanation = directory.explain(text)
            valid &= explanation.is_valid
            if not as_json:
                lines = [explanation.spoken, *map(str, explanation.findings)]
                print_text("\n".join(filter(None, lines)))
            more = output(words) if (words := explanation.for_voice) else {}
            if as_json:
                print_json(explanation.as_dict() | more)
    ctx.exit(0 if valid else 1)
