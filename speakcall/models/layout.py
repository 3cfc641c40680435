"""Telling by its files what kind of model a folder holds, and whether it is complete."""

from pathlib import Path

from speakcall.engines.registry import ENGINES, EngineEntry

VOICE = "piper"
"""The one kind of model that belongs to no engine."""

CHECKPOINT = ("model.safetensors", "config.json", "generation_config.json", "tokenizer.json")
"""The files that a conversion reads; a checkpoint also repeats its weights in other formats."""


def model_kinds() -> tuple[str, ...]:
    return (*ENGINES, VOICE)


def kind_of(folder: Path) -> str | None:
    """The kind of model whose main file lies in `folder`, complete or not."""
    for engine in ENGINES.values():
        if any((folder / name).is_file() for name in engine.main_files):
            return engine.name
    return VOICE if voice_file(folder) else None


def is_checkpoint(folder: Path) -> bool:
    """Whether `folder` holds weights as Hugging Face serves them, which need converting."""
    return (folder / CHECKPOINT[0]).is_file()


def checkpoint_engine() -> EngineEntry:
    """The engine for which checkpoints are converted."""
    return next(engine for engine in ENGINES.values() if engine.converter)


def voice_file(folder: Path) -> Path | None:
    # macOS leaves a "._" twin of each file on a USB stick.
    return min(folder.glob("[!.]*.onnx"), default=None)


def missing_file(folder: Path, kind: str) -> str | None:
    """A file that a model of this kind needs and that is absent or empty."""
    if kind == VOICE:
        voice = voice_file(folder) or folder / f"{folder.name}.onnx"
        needed = [voice, voice.with_name(f"{voice.name}.json")]
    else:
        needed = ENGINES[kind].needed_files(folder)
    for path in needed:
        if not path.is_file() or not path.stat().st_size:
            return path.relative_to(folder).as_posix()
    return None
