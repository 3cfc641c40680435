"""The slots of a state's callsigns, read from a picture such as "{kennwort} {place} {kennzahl}"."""

import re
from collections.abc import Mapping
from typing import Literal, get_args

Role = Literal[
    "kennwort",
    "place",
    "gebiet",
    "standort",
    "kennzahl",
    "typ",
    "nummer",
    "letter",
    "handheld",
    "function",
    "load",
]
ROLES: tuple[Role, ...] = get_args(Role)
BODY_ROLES: tuple[Role, ...] = (
    "gebiet",
    "standort",
    "kennzahl",
    "typ",
    "nummer",
    "letter",
    "handheld",
)
"""The parts that tell a unit from the others of its place."""
NUMBER_ROLES: tuple[Role, ...] = ("gebiet", "standort", "kennzahl", "nummer", "letter", "handheld")
"""The parts that are a number, or a letter that counts as one does."""

_SLOT = re.compile(r"([^{}]*)\{(\w+)\}")
_AT_THE_END: tuple[Role, ...] = ("function", "load")


class Slots:
    """Raises `ValueError` with a German message for a faulty picture.

    A handheld, a function and a load may follow any name, so a picture need not name them.
    """

    def __init__(self, picture: str) -> None:
        self._before: dict[Role, str] = {}
        if _SLOT.sub("", picture):
            raise ValueError("Teile stehen als {name} und sind durch Zeichen getrennt")
        for separator, name in _SLOT.findall(picture):
            if name not in ROLES:
                raise ValueError(f"„{name}“ gibt es nicht; die Teile heißen {', '.join(ROLES)}")
            if name in self._before:
                raise ValueError(f"„{name}“ steht doppelt")
            if any(map(str.isalnum, separator)) or (self._before and not separator):
                raise ValueError(f"vor „{name}“ muss ein Trennzeichen stehen, kein Wort")
            self._before[name] = separator or " "
        order = list(self._before)
        if "handheld" not in order:
            body = [index for index, role in enumerate(order) if role in BODY_ROLES]
            order.insert(max(body, default=0) + 1, "handheld")
        order += [role for role in _AT_THE_END if role not in order]
        self._before = {role: self._before.get(role, " ") for role in order}
        self.order = tuple(order)
        self.body = tuple(role for role in self.order if role in BODY_ROLES)
        self.function_first = self.order[0] == "function"
        if "kennzahl" not in self and "typ" not in self:
            raise ValueError("es fehlt {kennzahl} oder {typ}")
        opening = ("kennwort", "place", *self.body)
        if self.order[self.function_first :][: len(opening)] != opening:
            raise ValueError(
                "am Anfang stehen {kennwort} und {place}, davor höchstens {function}; "
                "{function} und {load} folgen erst den Kennzahlen"
            )

    def __contains__(self, role: Role) -> bool:
        return role in self._before

    def before(self, role: Role) -> str:
        """The separator between this part and a number before it."""
        return self._before.get(role, "-")

    def write(self, values: Mapping[Role, str]) -> str:
        """The written name. Empty parts are left out, and a blank follows each word."""
        text, after_body = "", False
        for role in self.order:
            value = values.get(role)
            if not value:
                continue
            if after_body:
                text += self._before[role]
            elif text:
                text += " "
            text += value
            after_body = role in BODY_ROLES
        return text
