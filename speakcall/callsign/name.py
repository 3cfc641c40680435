"""The one value in the middle: a Funkrufname in its parts, and its written form."""

import re
from dataclasses import dataclass, field, replace

from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.slots import Role
from speakcall.german.text import fold

UNKNOWN = "?"
"""A part that exists, but that neither the OPTA nor any list tells."""

FREE = "free"
"""The `form` of a listed name that follows no rule of ours. `place` holds all of it."""

_NUMBER = re.compile("[0-9]+")


@dataclass(frozen=True, slots=True)
class Callsign:
    """A part that the name does not have is empty. Numbers keep their leading zeros."""

    rules: Ruleset = field(repr=False)
    kennwort: str = ""
    place: str = ""
    standort: str = ""
    kennzahl: str = ""
    nummer: str = ""
    handheld: str = ""
    """A digit or a letter."""
    function: str = ""
    """A role, such as "Angriffstrupp" or "Einsatzleiter"."""
    load: str = ""
    """What a swap-body truck carries, such as "mit AB Atemschutz"."""
    form: str = ""
    """The `id` of one of the ruleset's special forms, such as a Leitstelle's."""
    as_listed: str = field(default="", compare=False)
    """The written form where no state's notation applies."""
    typ: str = ""
    """The vehicle's type in plain text, such as "HLF20", in a name without a Kennzahl."""
    letter: str = ""
    """A letter that counts the vehicles of a type, in place of a running number."""
    gebiet: str = ""
    """A further number before the Standort, such as a municipality's."""

    def __str__(self) -> str:
        return self.written

    @property
    def state(self) -> str | None:
        return self.rules.state or None

    @property
    def is_complete(self) -> bool:
        """Whether no part is unknown or missing."""
        if UNKNOWN in (self.kennwort, self.place, self.kennzahl):
            return False
        if self.rules.notation.bare and self.standort and self.has_vehicle:
            return True
        return bool(self.form or (self.kennwort and self.place))

    @property
    def is_fixed_station(self) -> bool:
        return self.kennzahl == self.rules.speech.fixed_station.kennzahl

    @property
    def is_leader(self) -> bool:
        """Whether the Kennzahl stands for a person or a building, not for a vehicle."""
        return self.kennzahl.isdecimal() and int(self.kennzahl) < self.rules.notation.leaders_below

    @property
    def has_vehicle(self) -> bool:
        """Whether it has a Kennzahl or a type, unlike a role alone or a special form."""
        return bool(self.kennzahl or self.typ)

    @property
    def is_loose_handheld(self) -> bool:
        """Whether the Kennzahl is that of handhelds which belong to no vehicle."""
        loose = self.rules.handheld.loose_kennzahlen
        return self.kennzahl.isdecimal() and int(self.kennzahl) in loose

    @property
    def is_counted_handheld(self) -> bool:
        """Whether a running number is all it has, as "Florentine Winnenden 23"."""
        return bool(self.nummer) and not (self.has_vehicle or self.form)

    @property
    def joins_handheld(self) -> bool:
        """Whether running number and handheld make one number, as Hessen's 1 and 1 make 11."""
        return self.rules.handheld.style == "joined" and bool(self.nummer and self.handheld)

    @property
    def vehicle(self) -> "Callsign":
        """The callsign of the vehicle that this handheld or role belongs to."""
        kennwort = self.rules.usual_kennwort(self.kennwort)
        return replace(self, kennwort=kennwort, handheld="", function="", load="", as_listed="")

    @property
    def body(self) -> dict[Role, str]:
        """The parts between place and function as written, in the state's order; none is empty."""
        values = {role: getattr(self, role) for role in self.rules.slots.body}
        if self.joins_handheld:
            values["nummer"] = self.nummer + values.pop("handheld")
        elif values.get("nummer"):
            values["nummer"] = self.nummer.zfill(self.rules.notation.nummer_digits)
        return {role: value for role, value in values.items() if value}

    @property
    def numbers(self) -> tuple[int, ...]:
        """The values of the written numbers, whatever their roles, those inside a type too."""
        if self.form:
            return (int(self.nummer),) if self.nummer.isdecimal() else ()
        return tuple(map(int, _NUMBER.findall(" ".join(self.body.values()))))

    @property
    def letters(self) -> str:
        """The letters among the numbers, folded: the type's, a running letter, a handheld's."""
        if not (self.typ or self.letter or self.handheld):
            return ""
        return _NUMBER.sub("", fold(self.typ + self.letter + self.handheld))

    @property
    def written(self) -> str:
        """In the state's own notation."""
        if self.as_listed:
            return self.as_listed
        if self.form:
            return " ".join(filter(None, (self.kennwort, self.nummer, self.place, self.function)))
        rules, values = self.rules, self.body
        if self.is_fixed_station and not (self.nummer or self.handheld):
            style = rules.speech.fixed_station.style
            if style == "name" or (style == "silent" and not self.standort):
                values.pop("kennzahl", None)
        if rules.handheld.style == "letter" and self.handheld.isdecimal():
            # The picture has the blank before a letter, but a digit goes on like the numbers.
            last: Role = "nummer" if self.nummer else "kennzahl"
            numbers = (values.get(last), values.pop("handheld"))
            values[last] = rules.slots.before("nummer").join(filter(None, numbers))
        values |= {"kennwort": self.kennwort, "place": self.place}
        values |= {"function": self.function, "load": self.load}
        return rules.slots.write(values)
