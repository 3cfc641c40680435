"""Weights in 8 bits."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_ROWS_AT_ONCE = 4096


def quantised(weight: NDArray[Any]) -> tuple[NDArray[np.int8], NDArray[np.float32]]:
    """CTranslate2's scheme: each row is scaled so that its largest value becomes 127."""
    values = np.empty(weight.shape, np.int8)
    scale = np.empty(len(weight), np.float32)
    for start in range(0, len(weight), _ROWS_AT_ONCE):
        part = slice(start, start + _ROWS_AT_ONCE)
        rows = weight[part].astype(np.float32)
        scale[part] = 127 / np.maximum(np.abs(rows).max(axis=1), 1e-12)
        values[part] = np.rint(rows * scale[part, None])
    return values, scale
