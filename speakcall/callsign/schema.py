"""The keys of a ruleset file. docs/rulesets.md explains them."""

from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from speakcall.findings import Severity

Text = Annotated[str, Meta(min_length=1)]
Number = Annotated[int, Meta(ge=0, le=999)]
Field = Literal["ort", "standort", "kennzahl", "typ", "nummer", "geraet", "info", "region"]
Omissible = Literal["kennwort", "place", "standort", "kennzahl", "typ", "nummer", "letter"]


class _RulesetTable(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    pass


class RuleText(_RulesetTable, frozen=True, kw_only=True):
    title: Text
    edition: Text
    validity: Text


class Rule(_RulesetTable, frozen=True, kw_only=True):
    """A rule with its section, or a convention of this project where the text is silent."""

    section: str = ""
    convention: bool = False

    def __post_init__(self) -> None:
        if bool(self.section) == self.convention:
            raise ValueError("eine Regel braucht entweder „section“ oder „convention = true“")

    @property
    def severity(self) -> Severity:
        """Nobody fails for departing from a mere convention."""
        return "hint" if self.convention else "error"


class FixedStation(Rule, frozen=True, kw_only=True):
    kennzahl: Annotated[str, Meta(pattern=r"^[0-9]{1,2}$")] = "00"
    style: Literal["plain", "hundred", "silent", "name"] = "plain"


class FinalOne(Rule, frozen=True, kw_only=True):
    optional: bool = False


class SpeechRules(_RulesetTable, frozen=True, kw_only=True):
    joiner: Literal[" ", "-"] = " "
    zwo: Rule = Rule(convention=True)
    by_value: Rule = Rule(convention=True)
    zeros: Rule = Rule(convention=True)
    final_one: FinalOne = FinalOne(convention=True)
    fixed_station: FixedStation = FixedStation(convention=True)


class Notation(Rule, frozen=True, kw_only=True):
    slots: str = ""
    standort: Literal["required", "usual", "optional", "none"] = "optional"
    standort_digits: Annotated[int, Meta(ge=1, le=4)] = 1
    kennzahl_digits: Literal[1, 2] = 1
    leaders_below: int = 10
    leaders_have_standort: bool = True
    last_local_standort: Number | None = None
    lone_standort_optional: bool = False
    padded_nummer: bool = False
    # Without `slots`, these make the picture.
    after_standort: Text = "-"
    before_nummer: Text = "-"
    before_handheld: Text = "-"
    before_function: Text = " "


class Handheld(Rule, frozen=True, kw_only=True):
    style: Literal["joined", "own", "letter"] = "own"
    built_in: Literal["letters", "digits", "none"] = "none"
    function_first: bool = False
    functions: dict[Text, Annotated[list[Text], Meta(min_length=1)]] = {}
    any_function: bool = False
    numbered: bool = False
    scene_kennwort: Literal["permitted", "outdated"] = "outdated"
    loose_kennzahlen: list[Number] = []


class ShortForm(Rule, frozen=True, kw_only=True):
    omit: Annotated[list[Omissible], Meta(min_length=1)]
    with_function: bool = False
    one_vehicle: bool = False
    organisations: list[str] = []
    standorte: tuple[Number, Number] | None = None


class Organisation(_RulesetTable, frozen=True, kw_only=True):
    code: Annotated[str, Meta(max_length=3)]
    name: str = ""
    kennwort: Text | list[Text] = []
    scene: str = ""
    note: str = ""
    own_rules: bool = False

    @property
    def kennwoerter(self) -> list[str]:
        return [self.kennwort] if isinstance(self.kennwort, str) else self.kennwort


class Kennwoerter(Rule, frozen=True, kw_only=True):
    organisations: Annotated[list[Organisation], Meta(min_length=1)]
    without_opta: dict[Text, Text] = {}


class District(_RulesetTable, frozen=True, kw_only=True):
    plate: Annotated[str, Meta(max_length=3)]
    kind: Literal["kreis", "stadt", "other"]
    name: Text
    spoken: Text
    key: str = ""
    spoken_for: dict[Text, Text] = {}
    also: list[Text] = []
    other_plates: list[Text] = []

    def spoken_after(self, kennwort: str) -> str:
        return self.spoken_for.get(kennwort, self.spoken)


class Place(_RulesetTable, frozen=True, kw_only=True):
    region: str
    code: str
    name: Text
    organisation: str = ""


class PlaceRule(Rule, frozen=True, kw_only=True):
    statewide: Text
    code_from_register: bool = False
    works_brigades: Rule | None = None


class Range(_RulesetTable, frozen=True, kw_only=True):
    first: Number
    last: Number
    meaning: Text
    section: Text
    organisations: list[str] = []
    blocked: bool = False
    statewide: bool = False


class KennzahlRow(_RulesetTable, frozen=True, kw_only=True):
    kennzahl: Number
    name: Text
    typ: str = ""
    also: list[Text] = []
    open: bool = False
    sizes: tuple[Number, Number] | None = None
    nummern: tuple[Number, Number] | None = None
    kennwort: str = ""


class Table(_RulesetTable, frozen=True, kw_only=True):
    title: Text
    section: Text
    rows: list[KennzahlRow] = []
    unassigned: list[Number] = []
    organisations: list[str] = []


class Layout(Rule, frozen=True, kw_only=True):
    title: Text
    opta: Text
    organisations: list[str] = []
    region: Literal["any", "none", "kreis"] = "any"
    where: dict[Field, str] = {}
    typ_must_fit: bool = False
    kennwort: str = ""
    place: Literal["district", "local", "leitstelle", "unknown", "none"] = "district"
    place_name: str = ""
    form: str = ""
    unspoken: list[Field] = []
    no_callsign: str = ""
    note: str = ""


class Form(Rule, frozen=True, kw_only=True):
    id: Text
    title: Text
    words: Annotated[list[Text], Meta(min_length=1)]
    endings: list[Text] = []
    pattern: Literal["word", "word place", "word number", "word number place"]


class Checks(_RulesetTable, frozen=True, kw_only=True):
    old_numbers: Rule | None = None
    exclusive_ranges: bool = False
    nummer_in_opta: bool = False


class Example(_RulesetTable, frozen=True, kw_only=True):
    section: Text
    opta: str = ""
    written: str = ""
    callsign: str = ""
    spoken: str = ""
    finding: str = ""


class RulesetFile(_RulesetTable, frozen=True, kw_only=True):
    format: Literal[1, 2]
    state: Annotated[str, Meta(pattern=r"^([A-Z]{2})?$")]
    name: Text
    source: RuleText
    notation: Notation
    kennwoerter: Kennwoerter
    place: PlaceRule
    nationwide: bool = False
    load: Rule | None = None
    vehicle_function: Rule | None = None
    leader_function: Rule | None = None
    fill: Literal[" ", "."] = " "
    speech: SpeechRules = SpeechRules()
    handheld: Handheld = Handheld(convention=True)
    checks: Checks = Checks()
    functions: list[Text] = []
    short_forms: list[ShortForm] = []
    layouts: list[Layout] = []
    forms: list[Form] = []
    districts: list[District] = []
    places: list[Place] = []
    ranges: list[Range] = []
    leitstellen: list[Text] = []
    syllables: dict[Text, Text] = {}
    abbreviations: dict[Text, Text] = {}
    tables: list[Table] = []
    examples: list[Example] = []


class NationwideFile(_RulesetTable, frozen=True, kw_only=True):
    """What is the same everywhere, and the plain rules for a state that has no ruleset."""

    states: dict[Text, Text]
    short_kennwoerter: dict[Text, Text]
    letters: dict[Text, Text]
    also_written: dict[Text, Text]
    nicknames: dict[Text, Text]
    types: list[Text]
    function_endings: list[Text]
    other_functions: list[Text]
    no_functions: list[Text]
    load_words: list[Text]
    fallback: RulesetFile
