"""What the folder of each kind of model looks like."""

from pathlib import Path

from speakcall.models.catalogue import Kind

CHECKPOINT = ("model.safetensors", "config.json", "generation_config.json", "tokenizer.json")
"""The files that a conversion reads; a checkpoint also repeats its weights in other formats."""


def kind_of(folder: Path) -> Kind | None:
    """The engine whose main file lies in `folder`, complete or not."""
    if (folder / "am" / "final.mdl").is_file() or (folder / "final.mdl").is_file():
        return "vosk"
    if (folder / "model.bin").is_file():
        return "whisper"
    return "piper" if voice_file(folder) else None


def is_checkpoint(folder: Path) -> bool:
    """Whether `folder` holds weights as Hugging Face serves them, which need converting."""
    return (folder / CHECKPOINT[0]).is_file()


def voice_file(folder: Path) -> Path | None:
    # macOS leaves a "._" twin of each file on a USB stick.
    return min(folder.glob("[!.]*.onnx"), default=None)


def is_flat(folder: Path) -> bool:
    """Old Vosk models keep everything in one folder, and have no decoding options of their own."""
    return not (folder / "am").is_dir()


def _vosk_graph(folder: Path) -> Path:
    return folder if is_flat(folder) else folder / "graph"


def has_static_graph(folder: Path) -> bool:
    """Vosk prefers HCLG.fst where it exists, and then ignores grammars."""
    return (_vosk_graph(folder) / "HCLG.fst").is_file()


def _vosk_files(folder: Path) -> list[Path]:
    nested = ["am/final.mdl", "conf/mfcc.conf", "conf/model.conf"]
    names = ["final.mdl", "mfcc.conf"] if is_flat(folder) else nested
    graphs = ["HCLG.fst"] if has_static_graph(folder) else ["HCLr.fst", "Gr.fst"]
    return [folder / name for name in names] + [_vosk_graph(folder) / name for name in graphs]


def missing_file(folder: Path, kind: Kind) -> str | None:
    """A file that a model of this kind needs and that is absent or empty."""
    if kind == "whisper":
        needed = [folder / name for name in ("model.bin", "config.json", "tokenizer.json")]
    elif kind == "piper":
        voice = voice_file(folder) or folder / f"{folder.name}.onnx"
        needed = [voice, voice.with_name(f"{voice.name}.json")]
    else:
        needed = _vosk_files(folder)
    for path in needed:
        if not path.is_file() or not path.stat().st_size:
            return path.relative_to(folder).as_posix()
    return None
