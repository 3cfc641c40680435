"""The one value in the middle: a Funkrufname in its parts, and its written form."""

from dataclasses import dataclass, field, replace

from speakcall.callsign.ruleset import Ruleset

UNKNOWN = "?"
"""A part that exists, but that neither the OPTA nor any list tells."""

FREE = "free"
"""The `form` of a listed name that follows no rule of ours. `place` holds all of it."""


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
        return bool(self.form or (self.kennwort and self.place))

    @property
    def is_fixed_station(self) -> bool:
        return self.kennzahl == self.rules.speech.fixed_station.kennzahl

    @property
    def is_leader(self) -> bool:
        """Whether the Kennzahl stands for a person or a building, not for a vehicle."""
        return self.kennzahl.isdecimal() and int(self.kennzahl) < self.rules.notation.leaders_below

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
    def numbers(self) -> tuple[int, ...]:
        """The values of the written numbers, whatever their roles."""
        last = (
            [self.nummer + self.handheld] if self.joins_handheld else [self.nummer, self.handheld]
        )
        return tuple(int(n) for n in (self.standort, self.kennzahl, *last) if n.isdecimal())

    @property
    def written(self) -> str:
        """In the state's own notation."""
        if self.as_listed:
            return self.as_listed
        if self.form:
            return " ".join(filter(None, (self.kennwort, self.nummer, self.place)))
        numbers, function = self._written_numbers(), self.function
        if self.rules.handheld.function_first:
            return " ".join(filter(None, (function, self.kennwort, self.place, numbers, self.load)))
        if numbers and function:
            numbers, function = numbers + self.rules.notation.before_function + function, ""
        return " ".join(filter(None, (self.kennwort, self.place, numbers, function, self.load)))

    def _written_numbers(self) -> str:
        notation, style = self.rules.notation, self.rules.speech.fixed_station.style
        if self.is_fixed_station and not (self.nummer or self.handheld):
            if style == "name" or (style == "silent" and not self.standort):
                return self.standort
        text = notation.after_standort.join(filter(None, (self.standort, self.kennzahl)))
        if self.nummer:
            text += (notation.before_nummer if text else "") + self.nummer
        if self.handheld:
            apart = text and not self.joins_handheld
            text += (notation.before_handheld if apart else "") + self.handheld
        return text
