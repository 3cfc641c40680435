"""The folder that runs on Windows: Python, the Visual C++ runtime, speakcall and what it needs."""

import shutil
import sys
from pathlib import Path

from uv import find_uv_bin

from speakcall.supported_python import NEWEST
from windows.tools import ROOT, run

PYTHON_VERSION = f"{NEWEST[0]}.{NEWEST[1]}"
SITE_PACKAGES = "Lib/site-packages"

# What building, debugging or Tk would need, in Python's folder.
_UNUSED_OF_PYTHON = """
    *.pdb bin conda-meta etc include Library libs Scripts share Tools vcamp140.dll vccorlib140.dll
    tcl*.dll tk*.dll zlib1.dll DLLs/*test*.pyd DLLs/_tkinter.pyd DLLs/instrumented Lib/ensurepip
    Lib/idlelib Lib/test Lib/tkinter Lib/turtledemo Lib/venv Lib/site-packages/*
""".split()
_UNUSED_OF_PACKAGES = [
    "HanTa/morphmodel_dutch.pgz",
    "HanTa/morphmodel_en.pgz",
    # CTranslate2's engine, with NVIDIA's and Intel's libraries. We use its pure Python `specs`.
    "ctranslate2/*.dll",
    "ctranslate2/*.pyd",
    # PortAudio for other processors, and with ASIO, which stands under Steinberg's terms.
    "_sounddevice_data/*/*-asio.dll",
    "_sounddevice_data/*/*32bit.dll",
    "_sounddevice_data/*/*arm64.dll",
    "_sounddevice_data/*/*.dylib",
    # Hugging Face's downloader, Pico's other languages, and ONNX Runtime for C programs.
    "hf_xet*",
    "py_nanotts/lang/[!d]*",
    "onnxruntime/capi/onnxruntime.dll",
    "numpy/**/tests",
    # These hold paths of the machine that builds.
    "bin",
    ".lock",
    "*.dist-info/direct_url.json",
    "*.dist-info/uv_*.json",
]


def fetch_python(folder: Path) -> None:
    """Put conda-forge's Python for 64-bit Windows into `folder`."""
    channel = ["--override-channels", "--channel", "conda-forge", "--platform", "win-64"]
    run("micromamba", "create", "--yes", "--prefix", folder, *channel, f"python={PYTHON_VERSION}")


def assemble(python: Path, bundle: Path) -> None:
    """Make `bundle` from the fetched Python, the checkout, and the dependencies at their pins."""
    shutil.copytree(python, bundle, symlinks=True)
    # conda finds these by PATH. Beside python.exe, Windows finds them by itself.
    for library in (bundle / "Library" / "bin").glob("*.dll"):
        library.replace(bundle / library.name)
    _remove(bundle, _UNUSED_OF_PYTHON)
    # With this file Python ignores the registry, its variables and the user's own packages.
    search_path = ["Lib", "DLLs", SITE_PACKAGES.replace("/", "\\"), "import site", ""]
    (bundle / f"python{NEWEST[0]}{NEWEST[1]}._pth").write_text("\n".join(search_path))

    target = ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", PYTHON_VERSION]
    run(
        *(find_uv_bin(), "pip", "install", "--python", sys.executable, *target),
        *("--target", bundle / SITE_PACKAGES, "--constraint", ROOT / "constraints.txt"),
        *("--link-mode", "copy", "--refresh-package", "speakcall", ROOT),
    )
    _remove(bundle / SITE_PACKAGES, _UNUSED_OF_PACKAGES)
    _remove(bundle, ["**/__pycache__"])
    (bundle / "speakcall.cmd").write_bytes(b'@"%~dp0python.exe" -m speakcall %*\r\n')


def add_model(source: Path, bundle: Path) -> None:
    """Install the model at `source` where speakcall looks for bundled ones."""
    models = bundle / "share" / "speakcall" / "models"
    command = [sys.executable, "-m", "speakcall", "models", "add", str(source.resolve())]
    run(*command, env={"SPEAKCALL_MODELS": str(models)})
    shutil.rmtree(models / ".work")


def _remove(folder: Path, patterns: list[str]) -> None:
    for pattern in patterns:
        for path in list(folder.glob(pattern)):
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)
