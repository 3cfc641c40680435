"""Folders for a moment's work.

`tempfile` does not serve on Windows. Its folders admit their owner alone, which a file keeps when
it is moved out, and in a locked folder it tries names without end.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

# On Windows, 0o700 cuts a folder off from the rights that it would inherit.
_MODE = 0o777 if os.name == "nt" else 0o700


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """Yield a new folder in `parent`, and delete it with its content afterwards."""
    folder = parent / f".speakcall-{os.urandom(6).hex()}"
    folder.mkdir(_MODE)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def ascii_scratch_folder() -> Iterator[Path]:
    """A `scratch_folder` whose path is ASCII if that can be had, for libraries that need it.

    The usual folder for temporary files holds the user's name on Windows: C:\\Users\\Jürgen.
    """
    usual = tempfile.gettempdir()
    with ExitStack() as stack:
        folder = None
        for parent in (usual, os.environ.get("PUBLIC"), os.environ.get("PROGRAMDATA")):
            if folder is None and parent and parent.isascii():
                with suppress(OSError):
                    folder = stack.enter_context(scratch_folder(Path(parent)))
        yield folder or stack.enter_context(scratch_folder(Path(usual)))
