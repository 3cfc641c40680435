"""What `--debug` turns on."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from speakcall.cli.streams import print_text
from speakcall.debug import is_trial_run


class _StandardError(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno > logging.DEBUG:
            print_text(record.getMessage(), err=True)
        elif not is_trial_run():
            print_text(f"debug: {record.getMessage()}", err=True)


@contextmanager
def debug_lines() -> Iterator[None]:
    """While it lasts, what `speakcall` and its children log goes to standard error."""
    logger, handler = logging.getLogger("speakcall"), _StandardError()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        logger.setLevel(level)
        logger.removeHandler(handler)
