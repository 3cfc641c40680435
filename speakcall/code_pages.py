"""Text that is not UTF-8: which of the code pages of a German office it is in."""

import re

# Windows programs write the first, its command prompt the second. Excel saves "CSV",
# "CSV (MS-DOS)" and "CSV (Macintosh)" in the three. Of equally good readings the earlier wins.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_ESCAPED = re.compile("[\udc80-\udcff]")
_ODDITY = re.compile(
    r"""
      [^\x00-\x7fäöüÄÖÜßé„“”‚‘’«»–—…€°§·•²×]        # no character of German text
    | (?<=[^\W\d])[„“”‚«»§·•°…×](?=[^\W\d])        # a sign inside a word
    | […€](?=[a-z])                                # or at its beginning
    | „(?![^„\n]{0,200}[“”"])                      # a quotation that never ends
    | (?<=[^\W\d])[ÄÖÜ](?=[a-z])                   # a capital inside a word
    | (?<![^\W\d])ß                                # a word that begins with ß
    """,
    re.VERBOSE,
)


def _table(code_page: str) -> dict[int, str]:
    return {0xDC00 + byte: bytes([byte]).decode(code_page, "replace") for byte in range(128, 256)}


_TABLES = [_table(code_page) for code_page in _CODE_PAGES]


def by_code_page(text: str) -> str:
    """`text`, decoded with "surrogateescape", with each stray byte as one character.

    All bytes are read by the one code page that gives the fewest oddities in German.
    """
    if not _ESCAPED.search(text):
        return text
    readings = (text.translate(table) for table in _TABLES)
    return min(readings, key=lambda reading: len(_ODDITY.findall(reading)))
