"""The texts that one row gives for a unit, wherever in the row they stand."""

import re
from typing import NamedTuple

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.issi import issi_digits
from speakcall.fleet.lists.blocks import ListBlock
from speakcall.fleet.lists.columns import NUMBERS
from speakcall.fleet.lists.content import has_digit, is_opta
from speakcall.fleet.lists.headers import Role
from speakcall.fleet.lists.name_cell import NameCell, is_name, tidied
from speakcall.fleet.lists.remarks import is_remark
from speakcall.fleet.tables.sheet import SheetRow

_NOTHING = re.compile(r"[\s\-–—?/.]*|\s*(?:k\. ?A\.|n/a|#NV|#N/A|keine?r?|fehlt|offen)\s*", re.I)
_ENDS_LIKE_A_NAME = re.compile(r" [0-9]+/[0-9]+-[0-9]+\s*$")
_ROW_COUNTER = re.compile(r"\s*[0-9]{1,4}\.?\s*")


class FleetRow(NamedTuple):
    block: ListBlock
    row: SheetRow
    opta: str
    name: str
    """The name, or as much of it as one column or the columns of its numbers have."""
    tidy: NameCell
    """The same without what is no part of it."""

    def text(self, role: Role) -> str:
        return " ".join(_cell(self.block, self.row, role).split())

    @property
    def issi(self) -> str:
        """Its digits, or else the cell as it stands."""
        text = self.text("issi")
        return issi_digits(text) or text

    @property
    def given(self) -> str:
        """What stands for the row in a report."""
        return self.opta or self.name or "; ".join(self.row.filled.values())


def _cell(block: ListBlock, row: SheetRow, role: Role) -> str:
    text = row.text(block.columns.get(role))
    return "" if not text or _NOTHING.fullmatch(text) else text


def entry_of(block: ListBlock, row: SheetRow, rulebook: Rulebook) -> FleetRow | None:
    """`None` for a subheading, a footer, or a row that holds only its own number."""
    opta, name = _cell(block, row, "opta"), _with_numbers(block, row)
    if not row.filled or is_remark(row, rulebook):
        return None
    if not (opta or name) and _ROW_COUNTER.fullmatch(" ; ".join(row.filled.values())):
        return None
    if not (opta and name):
        # One column may hold OPTAs and names in turn.
        text = opta or name
        if is_opta(text, rulebook) and not (name and _ENDS_LIKE_A_NAME.search(name)):
            opta, name = text, ""
        elif is_name(text, rulebook):
            opta, name = "", text
    elif name[:4].isupper() and is_opta(name, rulebook) and not is_opta(opta, rulebook):
        opta, name = name, opta
    has_place = bool(opta or _cell(block, row, "place") or _cell(block, row, "site"))
    return FleetRow(block, row, opta, name, tidied(name, rulebook, has_place=has_place))


def _with_numbers(block: ListBlock, row: SheetRow) -> str:
    """The name column, followed by the numbers that stand in columns of their own."""
    name, kennzahl = _cell(block, row, "name"), _cell(block, row, "kennzahl")
    if not kennzahl or not _lacks_kennzahl(name, kennzahl):
        return name
    parts = {role: _cell(block, row, role).strip() for role in NUMBERS}
    if has_digit(name):
        parts["standort"] = ""
    if parts["standort"]:
        # A spreadsheet makes 1 of 01, and a Kennzahl after a Standort has two digits.
        parts["kennzahl"] = parts["kennzahl"].zfill(2)
    return " ".join([*name.split(), "-".join(filter(None, parts.values()))])


def _lacks_kennzahl(name: str, kennzahl: str) -> bool:
    """Whether the name ends with its place or its Standort, so that other columns go on."""
    numbers = [number.lstrip("0") for number in re.findall("[0-9]+", name)]
    return not numbers or (len(numbers) == 1 and numbers != [kennzahl.strip().lstrip("0")])
