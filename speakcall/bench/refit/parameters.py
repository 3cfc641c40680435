"""The fitted values of a calibration as one flat table, and the file that keeps them."""

from collections.abc import Mapping
from pathlib import Path

import msgspec
import tomli_w
from msgspec.structs import asdict, fields, replace

from speakcall.files import write_bytes
from speakcall.hearing.calibration import Calibration

_FITTED_TABLES = ("caution", "weights")
_HEADING = """\
# Written by script/refit. `caution` is explained in speakcall/matching/weighing.py, and `weights`
# in speakcall/hearing/search/calibration.py. Any other table overrides values set by hand.
"""


def fitted_values(calibration: Calibration) -> dict[str, float]:
    """Each value that can be fitted, by a name such as "caution.margin"."""
    values = {}
    for table in _FITTED_TABLES:
        if hasattr(calibration, table):
            for name, value in asdict(getattr(calibration, table)).items():
                values[f"{table}.{name}"] = value
    return values


def with_values(calibration: Calibration, values: Mapping[str, float]) -> Calibration:
    for key, value in values.items():
        table, name = key.split(".")
        changed = replace(getattr(calibration, table), **{name: value})
        calibration = replace(calibration, **{table: changed})
    return calibration


def save_calibration(calibration: Calibration, path: Path) -> None:
    """Write the fitted tables, and any other that differs from its default."""
    content = {}
    for field in fields(calibration):
        value = getattr(calibration, field.name)
        if field.name in _FITTED_TABLES or value != field.default:
            content[field.name] = msgspec.to_builtins(value)
    write_bytes(path, (_HEADING + tomli_w.dumps(content)).encode())
