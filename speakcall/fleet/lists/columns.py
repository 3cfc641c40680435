"""Which column holds what.

A heading proposes a column's role and the content has the last word, so that a list without a
header reads too.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from itertools import takewhile

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.lists.content import is_numbers, is_opta, kennwort_of
from speakcall.fleet.lists.headers import Role, headings_of
from speakcall.fleet.lists.name_cell import is_name, is_short_name, tidied
from speakcall.fleet.lists.organisations import organisation_of
from speakcall.fleet.lists.vehicles import is_typ
from speakcall.fleet.tables.sheet import SheetRow

Columns = dict[Role, int]
Test = Callable[[str], object]

KEYS: tuple[Role, ...] = ("opta", "name", "kennzahl")
"""A table without any of these columns is no fleet list."""
NUMBERS: tuple[Role, ...] = ("standort", "kennzahl", "nummer")

_NUMBER = re.compile(r"\s*[0-9]{1,3}\s*")
_SEVERAL_NUMBERS = re.compile(r"[0-9][^0-9]{1,8}[0-9]")
_GROUP = re.compile(r"[0-9]+")
_NO_DIGIT = re.compile(r"[^0-9]*")


def columns_of(header: SheetRow | None, sample: list[SheetRow], rulebook: Rulebook) -> Columns:
    guess = _Guess(header, sample, rulebook)
    guess.by_headings()
    guess.by_content()
    return guess.columns


class _Guess:
    def __init__(self, header: SheetRow | None, sample: list[SheetRow], rulebook: Rulebook) -> None:
        self.columns: Columns = {}
        self._rulebook = rulebook
        self._headings = headings_of(header) if header else {}
        self._ignored = self._headed("ignored")
        self._content: dict[int, list[str]] = defaultdict(list)
        for row in sample:
            for column, text in row.filled.items():
                self._content[column].append(text)

    def by_headings(self) -> None:
        for column, (role, _, sure) in sorted(self._headings.items(), key=lambda h: h[1].rank):
            if role == "standort" and not self._mostly(column, _NUMBER.fullmatch):
                role = "site"
            elif role == "name" and not sure:
                if not self._mostly(column, self._is_full_or_short_name):
                    continue
            elif role == "nummer" and not sure and column - 1 not in self._headed("kennzahl"):
                # Anywhere else, "Lfd. Nr." counts the rows.
                continue
            if role != "ignored":
                self.columns.setdefault(role, column)

    def by_content(self) -> None:
        columns, rulebook = self.columns, self._rulebook
        has_header = len(self._headings) > 1
        self._claim("opta", lambda text: is_opta(text, rulebook), instead=("name", "vehicle"))
        # A column such as "Leitstelle Kassel" or "Löschzug 2" beside the units names none of them.
        self._claim("name", self._is_numbered_name, instead=("vehicle",))
        if "kennzahl" not in columns:
            if "opta" not in columns:
                self._claim("name", self._is_name, instead=("vehicle",))
            if not (self._headings and "opta" in columns):
                self._claim("name", self._is_short_name)
                self._claim("name", self._is_typ_and_name, instead=("vehicle",))
        if not has_header:
            self._claim("kennwort", self._is_kennwort)
            if "kennwort" in columns and columns["kennwort"] + 1 in self._free():
                columns.setdefault("place", columns["kennwort"] + 1)
        if "kennzahl" not in columns and "opta" not in columns:
            self._numbers_after_words()
        if not has_header and any(role in columns for role in KEYS):
            self._claim("vehicle", lambda text: is_typ(text, rulebook))

    def _numbers_after_words(self) -> None:
        """Where a name ends with its place, its numbers stand in the next columns."""
        words = self.columns.get("name", self.columns.get("place"))
        if words is None or not ("name" in self.columns or "kennwort" in self.columns):
            return
        if not self._mostly(words, _NO_DIGIT.fullmatch):
            return
        free = self._free()
        following = range(words + 1, words + 1 + len(NUMBERS))
        after = list(takewhile(lambda column: column in free, following))
        single = list(takewhile(lambda column: self._mostly(column, _NUMBER.fullmatch), after))
        if len(single) > 1:
            self.columns |= dict(zip(NUMBERS[-len(single) :], single, strict=True))
        elif after and self._mostly(after[0], is_numbers):
            self.columns["kennzahl"] = after[0]

    def _claim(self, role: Role, test: Test, *, instead: tuple[Role, ...] = ()) -> None:
        """Give a role that has no column to the first that fits and is free or has `instead`."""
        if role in self.columns:
            return
        held = {self.columns[other]: other for other in instead if other in self.columns}
        for column in sorted(self._free() | held.keys()):
            if self._mostly(column, test):
                if column in held:
                    del self.columns[held[column]]
                self.columns[role] = column
                return

    def _free(self) -> set[int]:
        return self._content.keys() - self.columns.values() - self._ignored

    def _headed(self, role: Role) -> set[int]:
        return {column for column, known in self._headings.items() if known.role == role}

    def _mostly(self, column: int, test: Test) -> bool:
        texts = self._content.get(column, ())
        fitting = [text for text in texts if test(text)]
        return bool(texts) and 2 * len(fitting) >= len(texts)

    def _is_name(self, text: str) -> bool:
        return is_name(text, self._rulebook)

    def _is_short_name(self, text: str) -> bool:
        return is_short_name(text, self._rulebook)

    def _is_full_or_short_name(self, text: str) -> bool:
        return self._is_name(text) or self._is_short_name(text)

    def _is_typ_and_name(self, text: str) -> bool:
        """Such as "LF 10 (2/42-1)", but not "LF 16/12"."""
        if len(_GROUP.findall(text)) < 3:
            return False
        return self._is_short_name(text) and bool(tidied(text, self._rulebook).vehicle)

    def _is_kennwort(self, text: str) -> bool:
        if not text.strip().isalpha():
            return False
        return bool(kennwort_of(text, self._rulebook) or organisation_of(text, self._rulebook))

    def _is_numbered_name(self, text: str) -> bool:
        return bool(_SEVERAL_NUMBERS.search(text)) and self._is_name(text)
