"""All rulesets: those shipped, and those in a user's folder. Each loads when first needed."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import msgspec

from speakcall.callsign.imported import ImportedTable, stored_tables
from speakcall.callsign.overlay import overlaid
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.schema import NationwideFile, RulesetFile, Sourced
from speakcall.callsign.upgrading import upgraded
from speakcall.errors import SpeakcallError, excerpt
from speakcall.german.text import fold
from speakcall.resources import data_dir
from speakcall.settings import home
from speakcall.tomlfile import TomlError, load_toml

DEFAULT_STATE = "BW"
"""Whose rules are shown and practised until a state is chosen."""

_NATIONWIDE = "nationwide.toml"


@cache
def nationwide() -> NationwideFile:
    return load_toml(data_dir("rulesets") / _NATIONWIDE, NationwideFile)


def _sourced(value: object, key: str = "") -> Iterator[tuple[str, Sourced]]:
    """Each fact within a file or a part of one, with its key."""
    if isinstance(value, Sourced):
        yield key, value
    if isinstance(value, list):
        for index, item in enumerate(value):
            yield from _sourced(item, f"{key}[{index}]")
    elif isinstance(value, msgspec.Struct):
        for name in value.__struct_fields__:
            inner = getattr(value, name)
            if inner and isinstance(inner, list | msgspec.Struct):
                yield from _sourced(inner, f"{key}.{name}" if key else name)


def _faults(file: RulesetFile) -> Iterator[tuple[str, str]]:
    """What the schema alone cannot see, as key and problem."""
    if not (file.state or file.nationwide):
        yield "state", "erwartet werden zwei Großbuchstaben"
    if (file.code or file.follows_states) and not file.nationwide:
        yield "nationwide", "„code“ und „follows_states“ gibt es nur mit „nationwide = true“"
    for key, fact in _sourced(file):
        if unknown := set(fact.sources) - set(file.sources):
            yield f"{key}.sources", f"„{min(unknown)}“ fehlt unter „sources“"
        if fact.is_secondary and not file.source.gaps:
            yield "source.gaps", "wer sich auf andere Quellen stützt, muss die Lücken nennen"
    if not (file.layouts or file.notation.slots):
        yield "layouts", "mindestens ein Aufbau der OPTA ist nötig, oder „notation.slots“"
    codes = {"", *(organisation.code for organisation in file.kennwoerter.organisations)}
    for index, organisation in enumerate(file.kennwoerter.organisations):
        if organisation.scene and not organisation.kennwoerter:
            yield f"kennwoerter.organisations[{index}].scene", "dazu fehlt das Kennwort"
    for index, layout in enumerate(file.layouts):
        if unknown := set(layout.organisations) - codes:
            yield f"layouts[{index}].organisations", f"{min(unknown)} fehlt unter „kennwoerter“"
        if layout.form and layout.form not in {form.id for form in file.forms}:
            yield f"layouts[{index}].form", f"„{layout.form}“ fehlt unter „forms“"
    plates = [district.plate for district in file.districts]
    for index, plate in enumerate(plates):
        if plate in plates[:index]:
            yield f"districts[{index}].plate", f"{plate} steht doppelt"
    for index, span in enumerate(file.ranges):
        if span.first > span.last:
            yield f"ranges[{index}].last", "der Bereich endet vor seinem Anfang"
    for index, table in enumerate(file.tables):
        owners = [*table.owners, *(owner for row in table.rows for owner in row.owners or ())]
        if unknown := set(owners) - set(file.groups):
            yield f"tables[{index}].owners", f"„{min(unknown)}“ fehlt unter „groups“"
        if both := set(table.unassigned) & {row.kennzahl for row in table.rows}:
            yield f"tables[{index}].unassigned", f"{min(both)} ist zugleich belegt"


def load_ruleset(path: Path) -> Ruleset:
    """Read a ruleset file. A faulty one is refused with file and key."""
    file = upgraded(load_toml(path, RulesetFile))
    for key, problem in _faults(file):
        raise TomlError(path, problem, key)
    return Ruleset(file, nationwide(), path)


@cache
def _built_in(state: str) -> Ruleset:
    folder = data_dir("rulesets")
    if state in _shipped():
        return load_ruleset(folder / f"{state.lower()}.toml")
    name = nationwide().states.get(state, nationwide().fallback.name)
    plain = msgspec.structs.replace(nationwide().fallback, state=state, name=name)
    return Ruleset(plain, nationwide(), folder / _NATIONWIDE, official=False)


@cache
def _shipped() -> list[str]:
    return sorted(path.stem.upper() for path in data_dir("rulesets").glob("??.toml"))


@cache
def _shipped_bodies() -> list[Ruleset]:
    paths = sorted(data_dir("rulesets").glob("???*.toml"))
    return [load_ruleset(path) for path in paths if path.name != _NATIONWIDE]


class Rulebook:
    """A ruleset in `folder` adds a state, or takes the place of the shipped one.

    A `nationwide` one applies in every state to its own Kennwörter. With a `code`, it can also be
    chosen as a state is.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self._own: dict[str, Ruleset] = {}
        bodies: list[Ruleset] = []
        for path in sorted(folder.glob("[!.]*.toml")) if folder else ():
            rules = load_ruleset(path)
            if rules.file.nationwide:
                bodies.append(rules)
            elif self._own.setdefault(rules.state, rules) is not rules:
                raise TomlError(path, f"für {rules.state} gibt es schon eine Datei", "state")
        replaced = {word for rules in bodies for word in rules.kennwoerter}
        bodies += [rules for rules in _shipped_bodies() if replaced.isdisjoint(rules.kennwoerter)]
        self.nationwide = [rules for rules in bodies if not rules.file.follows_states]
        self.bodies = {rules.code: rules for rules in reversed(bodies) if rules.file.code}
        """The nationwide rulesets that have a `code`, by that code."""
        self.names = nationwide().states | {code: r.name for code, r in self._own.items()}
        self.names |= {code: rules.name for code, rules in self.bodies.items()}
        self.imported: dict[str, ImportedTable] = {}
        """The instructor's tables of Kennzahlen, by state."""
        self.unusable: dict[str, str] = {}
        """By state, why a stored import is not in force."""
        self._before_import: dict[str, Ruleset] = {}

    def lay_over(self, table: ImportedTable) -> None:
        """Put an imported table in force, before the rulebook is used."""
        code = table.state
        before = self._before_import.setdefault(code, self[code])
        rules = before.with_file(overlaid(before, table))
        self.imported[code] = table
        self.nationwide = [rules if body is self[code] else body for body in self.nationwide]
        if code in self.bodies:
            self.bodies[code] = rules
        else:
            self._own[code] = rules

    def without_import(self, state: str) -> Ruleset:
        return self._before_import.get(state) or self[state]

    @property
    def states(self) -> list[str]:
        """The states that have a ruleset."""
        return sorted({*_shipped(), *self._own})

    @property
    def choices(self) -> list[str]:
        """What a user can practise: the states, and the bodies with names of their own."""
        bodies = [code for code, rules in self.bodies.items() if rules in self.nationwide]
        return [*self.states, *bodies]

    def __getitem__(self, state: str | None) -> Ruleset:
        """The rules of a state's code; plain nationwide ones if it has none or is not known."""
        if own := self._own.get(state or "") or self.bodies.get(state or ""):
            return own
        for rules in self.nationwide:
            if state and rules.state == state and state not in _shipped():
                return rules
        return _built_in(state if state in self.names else "")

    def for_kennwort(self, rules: Ruleset, kennwort: str) -> Ruleset:
        """The rules of a name with this Kennwort, in the state whose own rules are `rules`."""
        is_covered = kennwort in rules.kennwoerter or bool(rules.forms_of(kennwort))
        if rules.official and is_covered and not rules.has_own_rules(kennwort):
            return rules
        for other in self.nationwide:
            if kennwort in other.kennwoerter:
                return other
        if rules.has_own_rules(kennwort) and not rules.forms_of(kennwort):
            return self[None]
        if rules.file.nationwide and kennwort in self[None].kennwoerter and not is_covered:
            return self[None]
        return rules

    def state_code(self, text: str) -> str:
        """ "HE" for "he" or "Hessen"."""
        for code, name in self.names.items():
            if fold(text) in (fold(code), fold(name)):
                return code
        raise SpeakcallError(
            f"Das Bundesland {excerpt(text)} ist unbekannt. "
            f"Regeln gibt es für {', '.join(self.choices)}.",
            code="unknown-state",
        )


def open_rulebook() -> Rulebook:
    """The shipped rulesets and those in the data folder, with the imported Kennzahlen over them.

    An import that cannot be used is logged as a warning of `speakcall.callsign`.
    """
    rulebook = Rulebook(home() / "rulesets")
    tables, rulebook.unusable = stored_tables()
    for table in tables:
        # The ruleset that a user had added for it may be gone.
        if table.state in rulebook.names:
            rulebook.lay_over(table)
    for problem in rulebook.unusable.values():
        import logging

        logging.getLogger("speakcall.callsign").warning("Achtung: %s", problem)
    return rulebook
