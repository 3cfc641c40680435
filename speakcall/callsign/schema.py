"""The keys of a ruleset file. docs/rulesets.md explains them."""

import re
from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from speakcall.findings import Severity

Text = Annotated[str, Meta(min_length=1)]
Number = Annotated[int, Meta(ge=0, le=999)]
Field = Literal["ort", "standort", "kennzahl", "typ", "nummer", "geraet", "info", "region"]
Grade = Literal["primary", "confirmed", "single", "own"]
Omissible = Literal["kennwort", "place", "standort", "kennzahl", "typ", "nummer", "letter"]
Area = Literal["statewide", "kreis", "stadt", "other", "local", "part"]
NumberSpans = list[tuple[Number, Number]]


class _RulesetTable(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    pass


class RuleText(_RulesetTable, frozen=True, kw_only=True):
    title: Text
    edition: Text
    validity: Text
    gaps: str = ""


class Source(_RulesetTable, frozen=True, kw_only=True):
    title: Text
    where: Text


class Sourced(_RulesetTable, frozen=True, kw_only=True):
    """A fact with its origin: a section of the official text, or `sources` and their grade."""

    section: str = ""
    sources: tuple[Text, ...] = ()
    grade: Grade | None = None

    def __post_init__(self) -> None:
        if bool(self.sources) != bool(self.grade):
            raise ValueError("„sources“ und „grade“ stehen nur zusammen")
        if self.grade == "confirmed" and len(set(self.sources)) < 2:
            raise ValueError("„confirmed“ braucht zwei Quellen")

    @property
    def has_origin(self) -> bool:
        return bool(self.section or self.sources)

    @property
    def is_secondary(self) -> bool:
        return self.grade in ("confirmed", "single")

    @property
    def severity(self) -> Severity:
        """Of a breach. Nobody fails for departing from a convention or a secondary source."""
        if self.grade == "confirmed":
            return "warning"
        return "error" if self.has_origin and not self.is_secondary else "hint"

    def capped(self, severity: Severity) -> Severity:
        """The severity, but no error where only a secondary source stands behind it."""
        return "warning" if severity == "error" and self.is_secondary else severity


class Attested(Sourced, frozen=True, kw_only=True):
    """A fact that must name its origin."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.has_origin:
            raise ValueError("der Eintrag „section“ fehlt, oder „sources“ mit „grade“")


class Rule(Sourced, frozen=True, kw_only=True):
    """A rule with its origin, or a convention of this project where no source tells."""

    convention: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.has_origin == self.convention:
            raise ValueError(
                "eine Regel braucht entweder „section“ oder „convention = true“, "
                "oder „sources“ mit „grade“"
            )


class FixedStation(Rule, frozen=True, kw_only=True):
    kennzahl: Annotated[str, Meta(pattern=r"^[0-9]{1,2}$")] = "00"
    style: Literal["plain", "hundred", "silent", "name"] = "plain"
    title: Text = "Ortsfeste Funkstelle"


class Zeros(Rule, frozen=True, kw_only=True):
    style: Literal["said", "silent", "free", "as-written"] = "said"

    @property
    def is_optional(self) -> bool:
        """Whether a number is as right with a leading zero as without."""
        return self.style in ("free", "as-written")


class FinalOne(Rule, frozen=True, kw_only=True):
    optional: bool = False


class SpeechRules(_RulesetTable, frozen=True, kw_only=True):
    joiner: Literal[" ", "-"] = " "
    zwo: Rule = Rule(convention=True)
    by_value: Rule = Rule(convention=True)
    zeros: Zeros = Zeros(convention=True)
    final_one: FinalOne = FinalOne(convention=True)
    fixed_station: FixedStation = FixedStation(convention=True)


class Notation(Rule, frozen=True, kw_only=True):
    slots: str = ""
    standort: Literal["required", "usual", "optional", "none"] = "optional"
    standort_digits: Annotated[int, Meta(ge=1, le=4)] = 1
    kennzahl_digits: Literal[1, 2] = 1
    nummer_digits: Literal[1, 2] = 1
    gebiet_digits: Annotated[int, Meta(ge=1, le=3)] = 2
    gebiet: Rule | None = None
    bare: bool = False
    varies: bool = False
    leaders_below: int = 10
    leaders_have_standort: bool = True
    last_local_standort: Number | None = None
    lone_standort_optional: bool = False
    padded_nummer: bool = False
    leaders_standort: str = ""
    standort_label: str = ""
    standort_is_unit: bool = False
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
    scene_rule: Rule | None = None
    loose_kennzahlen: list[Number] = []

    def is_built_in(self, mark: str) -> bool:
        """Whether this character in place 24 is a further fixed radio and no handheld."""
        if self.built_in == "none":
            return False
        return mark.isdecimal() if self.built_in == "digits" else not mark.isdecimal()


class ShortForm(Rule, frozen=True, kw_only=True):
    omit: Annotated[list[Omissible], Meta(min_length=1)]
    with_function: bool = False
    one_vehicle: bool = False
    organisations: list[str] = []
    standorte: tuple[Number, Number] | None = None


class Organisation(Sourced, frozen=True, kw_only=True):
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
    short: dict[Text, Text] = {}


class District(_RulesetTable, frozen=True, kw_only=True):
    plate: Annotated[str, Meta(max_length=3)]
    kind: Literal["kreis", "stadt", "other"]
    name: Text
    spoken: Text
    key: str = ""
    spoken_for: dict[Text, Text] = {}
    also: list[Text] = []
    other_plates: list[Text] = []
    has_namesake: bool = False
    organisations: list[str] = []

    def spoken_after(self, kennwort: str) -> str:
        return self.spoken_for.get(kennwort, self.spoken)

    def is_open_to(self, organisations: tuple[str, ...]) -> bool:
        return not self.organisations or not set(self.organisations).isdisjoint(organisations)


class Place(_RulesetTable, frozen=True, kw_only=True):
    region: str
    code: str
    name: Text
    organisation: str = ""
    also: list[Text] = []


class WorksBrigades(Rule, frozen=True, kw_only=True):
    organisations: list[str] = []


class PlaceRule(Rule, frozen=True, kw_only=True):
    statewide: Text
    code_from_register: bool = False
    district_word_optional: bool = False
    works_brigades: WorksBrigades | None = None


class Range(Attested, frozen=True, kw_only=True):
    first: Number
    last: Number
    meaning: Text
    organisations: list[str] = []
    blocked: bool = False
    statewide: bool = False
    digits: int | None = None


class KennzahlRow(Sourced, frozen=True, kw_only=True):
    kennzahl: Number
    name: Text
    typ: str = ""
    also: list[Text] = []
    open: bool = False
    sizes: tuple[Number, Number] | None = None
    nummern: tuple[Number, Number] | None = None
    kennwort: str = ""
    but_not: list[Text] = []
    admits: list[Text] = []
    tolerates: list[Text] = []
    owners: list[Text] | None = None
    areas: list[Area] = []
    note: str = ""


class TypeRow(Attested, frozen=True, kw_only=True):
    typ: Text
    name: Text


class Table(Attested, frozen=True, kw_only=True):
    title: Text
    kennzahlen: tuple[Number, Number] | None = None
    rows: list[KennzahlRow] = []
    unassigned: list[Number] = []
    owners: list[Text] = []
    organisations: list[str] = []

    def origin_of(self, row: KennzahlRow) -> Sourced:
        """The row if it names its own section or sources, and else this table."""
        return row if row.has_origin else self


class Layout(Rule, frozen=True, kw_only=True):
    title: Text
    opta: Text
    organisations: list[str] = []
    region: Literal["any", "none", "kreis"] = "any"
    where: dict[Field, str] = {}
    marks: dict[Text, list[str]] = {}
    typ_must_fit: bool = False
    standort_is_tens: bool = False
    kennwort: str = ""
    place: Literal["district", "local", "plate", "leitstelle", "unknown", "none"] = "district"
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
    named_after: Literal["anything", "district", "leitstellen"] = "anything"


class Checks(_RulesetTable, frozen=True, kw_only=True):
    old_numbers: Rule | None = None
    exclusive_ranges: bool = False
    nummer_in_opta: bool = False
    strict_types: bool = False
    closed_types: Rule | None = None
    owners_of_anything: list[str] = []


class Sections(_RulesetTable, frozen=True, kw_only=True):
    """Where the text rules single parts, if not in the section of the wider rule."""

    organisation: str = ""
    region: str = ""
    standort: str = ""
    typ: str = ""
    handheld_letter: str = ""


class Condition(_RulesetTable, frozen=True, kw_only=True):
    """Each key that is set must hold."""

    organisations: list[str] = []
    kennwoerter: list[Text] = []
    forms: list[Text] = []
    areas: list[Area] = []
    plates: list[str] = []
    has_standort: bool | None = None
    standort: NumberSpans = []
    kennzahl: NumberSpans = []
    nummer: NumberSpans = []
    types: list[Text] = []
    opta: dict[Field, str] = {}

    def __post_init__(self) -> None:
        for name, pattern in self.opta.items():
            try:
                re.compile(pattern)
            except re.error as error:
                raise ValueError(f"das Muster für „{name}“ ist fehlerhaft ({error})") from None


class Limit(Rule, frozen=True, kw_only=True):
    """Whatever meets `when` must meet `then`. Without `then`, nothing may meet `when`."""

    code: Text
    message: Text
    when: Condition
    then: Condition | None = None
    level: Severity = "warning"


class Deviation(Rule, frozen=True, kw_only=True):
    """A part in which a listed name may differ from the name that its OPTA gives."""

    when: Condition
    parts: tuple[Literal["kennwort", "place", "standort"], ...] = ("place",)
    to: Literal["own-district", "not-elsewhere", "anything"] = "anything"
    message: str = ""
    level: Literal["warning", "hint"] = "warning"


class Note(Attested, frozen=True, kw_only=True):
    text: Text


class Example(Attested, frozen=True, kw_only=True):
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
    code: Annotated[str, Meta(pattern=r"^([A-Z]{3,8})?$")] = ""
    follows_states: bool = False
    sources: dict[Text, Source] = {}
    notes: list[Note] = []
    load: Rule | None = None
    vehicle_function: Rule | None = None
    leader_function: Rule | None = None
    fill: Literal[" ", "."] = " "
    speech: SpeechRules = SpeechRules()
    handheld: Handheld = Handheld(convention=True)
    checks: Checks = Checks()
    sections: Sections = Sections()
    limits: list[Limit] = []
    deviations: list[Deviation] = []
    groups: dict[Text, list[str]] = {}
    combined_types: bool = False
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
    types: list[TypeRow] = []
    tables: list[Table] = []
    examples: list[Example] = []


class NationwideFile(_RulesetTable, frozen=True, kw_only=True):
    """What is the same everywhere, and the plain rules for a state that has no ruleset."""

    states: dict[Text, Text]
    short_kennwoerter: dict[Text, Text]
    letters: dict[Text, Text]
    also_written: dict[Text, Text]
    nicknames: dict[Text, Text]
    types: dict[Text, Text]
    function_endings: list[Text]
    other_functions: list[Text]
    no_functions: list[Text]
    load_words: list[Text]
    fallback: RulesetFile
