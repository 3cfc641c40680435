"""Which files make up a model of each engine."""

from pathlib import Path


def whisper_files(folder: Path) -> list[Path]:
    return [folder / name for name in ("model.bin", "config.json", "tokenizer.json")]


def vosk_files(folder: Path) -> list[Path]:
    if is_flat(folder):
        names = ["final.mdl", "mfcc.conf"]
    else:
        names = ["am/final.mdl", "conf/mfcc.conf", "conf/model.conf"]
    graphs = ["HCLG.fst"] if has_static_graph(folder) else ["HCLr.fst", "Gr.fst"]
    return [folder / name for name in names] + [_vosk_graph(folder) / name for name in graphs]


def is_flat(folder: Path) -> bool:
    """Old Vosk models keep everything in one folder, and have no decoding options of their own."""
    return not (folder / "am").is_dir()


def has_static_graph(folder: Path) -> bool:
    """Vosk prefers HCLG.fst where it exists, and then ignores grammars."""
    return (_vosk_graph(folder) / "HCLG.fst").is_file()


def _vosk_graph(folder: Path) -> Path:
    return folder if is_flat(folder) else folder / "graph"
