"""Keeping `--debug` readable where one step is run on many trial texts."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_in_trial = ContextVar("in_trial", default=False)


@contextmanager
def trial_run() -> Iterator[None]:
    """Marks work whose debug lines are not shown, such as matching each of a hundred candidates."""
    token = _in_trial.set(True)
    try:
        yield
    finally:
        _in_trial.reset(token)


def is_trial_run() -> bool:
    return _in_trial.get()
