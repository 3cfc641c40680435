"""Standard input and output as the command contract has them."""

import io
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Mapping

import msgspec

from speakcall.cli.output_encoding import for_any_reader
from speakcall.files import decode, wide_encoding
from speakcall.limits import MAX_LINE

_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_encode = msgspec.json.Encoder().encode


def inputs(texts: Iterable[str]) -> Iterator[str]:
    """The TEXT arguments, with `-` standing for the lines of standard input that hold text."""
    for text in texts:
        if text == "-":
            yield from (line for line in _stdin_lines() if line.strip())
        else:
            # Bytes that the locale cannot decode reach us as surrogates.
            yield decode(text.encode("utf-8", errors="surrogateescape"))


def _stdin_lines() -> Iterator[str]:
    """Lines as they arrive. One over `MAX_LINE` stays over it, but its rest is not kept."""
    raw = sys.stdin.buffer
    stream = raw if isinstance(raw, io.BufferedReader) else io.BufferedReader(raw)  # type: ignore[type-var]
    wide = wide_encoding(stream.peek(400))
    # Latin-1 keeps the bytes, so that each line can be UTF-8 or in a code page by itself.
    reader = io.TextIOWrapper(stream, encoding=wide or "latin-1", errors="replace")
    while line := reader.readline(4 * MAX_LINE + 4):
        rest = line
        while rest and not rest.endswith("\n"):
            rest = reader.readline(65536)
        line = line.rstrip("\n\x1a")
        yield unicodedata.normalize("NFC", line) if wide else decode(line.encode("latin-1"))


def print_json(record: Mapping[str, object]) -> None:
    """One object on one line, flushed so that a program at the other end of a pipe can go on."""
    sys.stdout.write(for_any_reader(_encode(record).decode()) + "\n")
    sys.stdout.flush()


def print_text(text: str = "", *, err: bool = False) -> None:
    """Text for people. Control characters from users' files do not reach the terminal."""
    stream = sys.stderr if err else sys.stdout
    stream.write(_CONTROLS.sub(" ", text) + "\n")
    stream.flush()


def print_paragraph(text: str, *, is_first: bool, err: bool = False) -> None:
    """One of several results, with an empty line between it and the one before."""
    print_text(text if is_first else f"\n{text}", err=err)


def exit_status(unreadable: bool, positive: bool) -> int:
    """2 for an input that could not be read, 1 for a negative answer, and else 0."""
    if unreadable:
        return 2
    return 0 if positive else 1
