"""A line as keys and values, be it JSON, XML, key=value, a table's row or plain text."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from speakcall.console import words
from speakcall.german.text import fold

_KEY = re.compile(
    r"""
      ["'](?P<quoted>[^\W\d][\w .-]{0,40})["']\s*:
    | (?<![\w.-])(?P<bare>[^\W\d][\w.-]{0,40})\s?=
    | <(?P<element>[^\W\d][\w.:-]{0,40})>
    """,
    re.VERBOSE,
)
_VALUE = re.compile(r"""\s*(?:"([^"]*)"|'([^']*)'|([^;,|&\t<>{}\]]*))""")
_KEY_WORD = re.compile(r"[A-ZÄÖÜ]?[a-zäöüß]+|[A-ZÄÖÜ]+(?![a-zäöüß])")
_SEPARATORS = ";\t|,"
_PADDING = " \"'"
_DEEPEST = 8
_COLUMN_NAMES = {word for names in words.KEYS.values() for word in names}
# A line of data may hold "Status" or "Text" too, but hardly these.
_SURE_COLUMN_NAMES = {*words.KEYS["issi"], *words.KEYS["sender"], *words.KEYS["time"]}


class Value(NamedTuple):
    text: str
    key: str = ""
    """Its key or its column's name."""
    outer_keys: str = ""
    """Those of the JSON objects around it."""
    is_cell: bool = False
    """Whether it fills a table's cell."""


class Header(NamedTuple):
    """A table's line of column names."""

    separator: str
    names: list[str]


@lru_cache(maxsize=1024)
def key_words(key: str) -> tuple[str, ...]:
    """The folded words of a key: "src" and "issi" for "srcISSI"."""
    return tuple(map(fold, _KEY_WORD.findall(key)))


def header_of(line: str) -> Header | None:
    """The column names, if the line holds nothing else."""
    separator = _separator(line)
    if not separator or re.search("[0-9=:{<]", line):
        return None
    names = _cells(line, separator)
    others = [set(key_words(name)) for name in names if name and not is_emergency_key(name)]
    known = [name for name in others if name and name <= _COLUMN_NAMES]
    if len(known) < 2 or 2 * len(known) < len(others):
        return None
    return Header(separator, names) if any(name & _SURE_COLUMN_NAMES for name in known) else None


def is_emergency_key(key: str) -> bool:
    return any(word in words.EMERGENCY["word"] for word in key_words(key))


def values_of(line: str, header: Header | None = None) -> list[Value]:
    """`header` is the last one that the feed has sent."""
    if (in_json := _json_values(line)) is not None:
        return in_json
    if header:
        cells = _cells(line, header.separator)
        if len(cells) == len(header.names):
            return [Value(*pair, is_cell=True) for pair in zip(cells, header.names, strict=True)]
    if _KEY.search(line):
        return list(_keyed_values(line))
    separator = _separator(line)
    cells = _cells(line, separator) if separator else []
    # One comma makes no table: it may be a decimal's.
    if len(cells) > 2 or separator not in ("", ","):
        return list(_unnamed_cells(cells))
    return [Value(line)]


def _separator(line: str) -> str:
    return next((mark for mark in _SEPARATORS if mark in line), "")


def _cells(line: str, separator: str) -> list[str]:
    cell = re.compile(rf'(?:^|[{separator}])( *"[^"]*" *|[^{separator}]*)')
    # An empty first cell would hide the separator after it.
    return [text.strip(_PADDING) for text in cell.findall(" " + line)]


def _unnamed_cells(cells: list[str]) -> Iterator[Value]:
    """A cell such as "ISSI" or "Einsatz" is the key of the next one."""
    labels = (*words.KEYS["issi"], *words.KEYS["recipient"], *words.LINE["other_numbers"])
    key = ""
    for cell in cells:
        yield Value(cell, key, is_cell=True)
        key = cell if fold(cell[:40]) in labels else ""


def _keyed_values(line: str) -> Iterator[Value]:
    """The values, and the text between them."""
    position = 0
    while key := _KEY.search(line, position):
        yield Value(line[position : key.start()])
        value = _VALUE.match(line, key.end())
        assert value
        text, position = value[1] or value[2] or value[3] or "", value.end()
        if value[3] and (following := _KEY.search(line, key.end(), value.end() + 1)):
            text, position = line[key.end() : following.start()], following.start()
        yield Value(text.strip(), key["quoted"] or key["bare"] or key["element"])
    yield Value(line[position:])


def _json_values(line: str) -> list[Value] | None:
    """`None` unless the line holds a whole object."""
    start = line.find("{")
    if start < 0:
        return None
    try:
        record, end = json.JSONDecoder().raw_decode(line, start)
    except (ValueError, RecursionError):
        return None
    if "{" in line[end:]:
        return None
    return [Value(line[:start]), *_leaves(record, []), Value(line[end:])]


def _leaves(node: object, keys: list[str], depth: int = 0) -> Iterator[Value]:
    if depth > _DEEPEST:
        return
    if isinstance(node, dict):
        for key, child in node.items():
            yield from _leaves(child, [*keys, key], depth + 1)
    elif isinstance(node, list):
        for child in node:
            yield from _leaves(child, keys, depth + 1)
    else:
        yield Value(str(node), keys[-1], " ".join(keys[:-1]))
