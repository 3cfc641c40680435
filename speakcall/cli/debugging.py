"""What `--debug` turns on."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from speakcall.cli.streams import print_text


class _StandardError(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        for line in record.getMessage().splitlines():
            is_debug = record.levelno == logging.DEBUG
            print_text(f"debug: {line}" if is_debug else line, err=True)


@contextmanager
def debug_lines() -> Iterator[None]:
    """While it lasts, all that `speakcall` and its children log goes to standard error."""
    logger, handler = logging.getLogger("speakcall"), _StandardError()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        logger.setLevel(level)
        logger.removeHandler(handler)
