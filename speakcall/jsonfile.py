"""Reading the JSON files that speakcall keeps in the data folder."""

from pathlib import Path
from typing import TypeVar

import msgspec

from speakcall.errors import SpeakcallError
from speakcall.files import file_error

_Record = TypeVar("_Record")


def load_json(path: Path, kind: type[_Record], *, damaged: str, code: str) -> _Record:
    """The file's record. `damaged` and `code` make the error for a file that holds none."""
    try:
        return msgspec.json.decode(path.read_bytes(), type=kind)
    except OSError as error:
        raise file_error(path, error) from None
    except (ValueError, msgspec.DecodeError):
        raise SpeakcallError(damaged, code=code) from None
