"""One state's rules, ready to be looked up."""

import re
from collections import defaultdict
from functools import cached_property
from pathlib import Path

from msgspec.structs import replace

from speakcall.callsign.schema import (
    District,
    Form,
    NationwideFile,
    Organisation,
    Place,
    Range,
    RulesetFile,
    ShortForm,
    Sourced,
)
from speakcall.callsign.slots import Slots
from speakcall.callsign.tables import Tables
from speakcall.callsign.template import Template
from speakcall.german.text import fold
from speakcall.german.words import without_district_word
from speakcall.tomlfile import TomlError

CONVENTION = "Konvention von speakcall, der Regeltext schweigt dazu"
UNSOURCED = "Konvention von speakcall, keine Quelle sagt etwas dazu"
GRADES = {
    "primary": "amtlicher Text",
    "confirmed": "nicht amtlich, mehrere Quellen",
    "single": "nicht amtlich, unbestätigt",
    "own": "eigene Tabelle",
}

_SHORT_NAME = re.compile(r"(\w+) (\S+) [0-9]+(?:[-/][0-9]+)+")


def _usual_picture(file: RulesetFile) -> str:
    """The slots of a ruleset that declares none: Kennwort, place and numbers."""
    notation = file.notation
    picture = "{kennwort} {place} "
    if notation.standort != "none":
        picture += "{standort}" + notation.after_standort
    picture += "{kennzahl}" + notation.before_nummer + "{nummer}"
    picture += notation.before_handheld + "{handheld}"
    if file.handheld.function_first:
        return "{function} " + picture
    return picture + notation.before_function + "{function}"


class Ruleset:
    """`file` is the data as written. One that is not `official` reads names as they stand."""

    def __init__(
        self, file: RulesetFile, nationwide: NationwideFile, path: Path, *, official: bool = True
    ) -> None:
        self.file = file
        self.nationwide = nationwide
        self.state = file.state
        self.code = file.code or file.state
        """What a user chooses it by: the state's code, or a body's such as "THW"."""
        self.name = file.name
        self.is_partial = bool(file.source.gaps)
        """Whether the official text is not known whole, so that what the file lacks may exist."""
        self._path = path
        self.official = official
        try:
            self.slots = Slots(file.notation.slots or _usual_picture(file))
        except ValueError as error:
            raise TomlError(path, str(error), "notation.slots") from None
        self.notation, self.speech, self.handheld = file.notation, file.speech, file.handheld
        self.tables = Tables(file)
        self.forms = {form.id: form for form in file.forms}
        self.organisations = {o.code: o for o in file.kennwoerter.organisations}
        self._everywhere = {o.code: o for o in nationwide.fallback.kennwoerter.organisations}
        self.templates = []
        for index, layout in enumerate(file.layouts):
            try:
                self.templates.append(Template(layout))
            except ValueError as error:
                raise TomlError(path, str(error), f"layouts[{index}].opta") from None

        self._districts: dict[str, District] = {}
        self._named: dict[str, list[District]] = defaultdict(list)
        self._called: dict[str, list[District]] = defaultdict(list)
        self._place_names = {fold(name): name for name in file.leitstellen}
        statewide = District(plate="", kind="other", name=file.name, spoken=file.place.statewide)
        for district in (statewide, *file.districts):
            self._add_district(district)
        self._place_names |= {fold(place.name): place.name for place in file.places}

        self._codes: dict[str, list[str]] = defaultdict(list)
        self._usual: dict[str, str] = {}
        if self.is_partial and not file.nationwide:
            for code, organisation in self._everywhere.items():
                if organisation.kennwoerter and not organisation.own_rules:
                    self.organisations.setdefault(code, organisation)
        for organisation in self.organisations.values():
            self._add_kennwoerter(organisation)

    def _add_district(self, district: District) -> None:
        self._districts |= dict.fromkeys([district.plate, *district.other_plates], district)
        names = [district.spoken, *district.spoken_for.values(), *district.also]
        self._place_names |= {fold(name): name for name in names}
        for key in set(map(fold, names)):
            self._named[key].append(district)
        for key in set(map(fold, [*names, *map(without_district_word, names)])):
            self._called[key].append(district)

    def _add_kennwoerter(self, organisation: Organisation) -> None:
        for word in filter(None, [*organisation.kennwoerter, organisation.scene]):
            if organisation.code not in self._codes[word]:
                self._codes[word].append(organisation.code)
        if organisation.scene:
            self._usual[organisation.scene] = organisation.kennwoerter[0]

    def __repr__(self) -> str:
        return f"Ruleset({self.code!r})"

    @cached_property
    def loose(self) -> "Ruleset":
        """The same Kennwörter and places without any rule, for a name of another build."""
        if not self.official:
            return self
        plain = self.nationwide.fallback
        file = replace(self.file, notation=plain.notation, speech=plain.speech)
        file = replace(file, tables=[], ranges=[], layouts=[], short_forms=[], examples=[])
        return Ruleset(file, self.nationwide, self._path, official=False)

    def with_file(self, file: RulesetFile) -> "Ruleset":
        """A ruleset of the same standing with changed data."""
        return Ruleset(file, self.nationwide, self._path, official=self.official)

    @property
    def has_rule_text(self) -> bool:
        """Whether the official text is known whole, so that the rules may refuse a name."""
        return self.official and not self.is_partial

    @property
    def has_notation(self) -> bool:
        """Whether it is known how names are written. If not, they stay as they were given."""
        return self.official and not (self.is_partial and self.notation.convention)

    @cached_property
    def short_forms(self) -> list[ShortForm]:
        """The file's. Only an official text can demand Kennwort or place; else they may go."""
        notation, forms = self.notation, list(self.file.short_forms)
        if not self.official or (self.is_partial and notation.severity != "error"):
            forms.append(ShortForm(convention=True, omit=["kennwort"]))
            forms.append(ShortForm(convention=True, omit=["place"]))
            forms.append(ShortForm(convention=True, omit=["kennwort", "place"]))
        return forms

    def cite(self, rule: Sourced | str) -> str:
        """The `source` of a finding: a section of the text, sources and grade, or a convention."""
        if isinstance(rule, Sourced) and rule.grade:
            titles = "; ".join(self.file.sources[key].title for key in rule.sources)
            return f"{GRADES[rule.grade]}: {titles}"
        section = rule if isinstance(rule, str) else rule.section
        if not section:
            return UNSOURCED if self.is_partial else CONVENTION
        return f"{self.file.source.title}, {'Nr. ' if section[0].isdigit() else ''}{section}"

    def cite_kennwort(self, kennwort: str) -> str:
        """Where the Kennwort is given, which is usually with them all."""
        for code in self.organisations_of(kennwort):
            organisation = self.organisations[code]
            if organisation.has_origin:
                return self.cite(organisation)
            if organisation not in self.file.kennwoerter.organisations:
                source = self.nationwide.fallback.source
                return f"{source.title}, {source.edition}"
        return self.cite(self.file.kennwoerter)

    def spell_kennzahl(self, number: int) -> str:
        """With the leading zero that the state writes."""
        fixed = self.speech.fixed_station.kennzahl
        return fixed if number == int(fixed) else str(number).zfill(self.notation.kennzahl_digits)

    def organisation(self, code: str) -> Organisation | None:
        """As the state lists it, or else as it is known nationwide."""
        return self.organisations.get(code) or self._everywhere.get(code)

    def organisation_name(self, code: str) -> str | None:
        known = (self.organisations.get(code), self._everywhere.get(code))
        return next((entry.name for entry in known if entry and entry.name), None)

    def organisation_codes(self) -> list[str]:
        return list(self._everywhere | self.organisations)

    @property
    def kennwoerter(self) -> list[str]:
        """Every word that may begin a callsign here, but for the words of special forms."""
        return [*self._codes, *self.file.kennwoerter.without_opta]

    def organisations_of(self, kennwort: str) -> tuple[str, ...]:
        return tuple(self._codes.get(kennwort, ()))

    def has_own_rules(self, kennwort: str) -> bool:
        """Whether the Kennwort is that of the THW or another body that this text does not cover."""
        if self.file.nationwide:
            return False
        owners = (o for o in self._everywhere.values() if o.own_rules)
        return fold(kennwort) in (fold(word) for owner in owners for word in owner.kennwoerter)

    def has_own_short_kennwort(self, text: str) -> bool:
        """Whether the text is a Kennwort as only this state abbreviates it, a place and numbers.

        "RP WW 1/23-6" is such a name, though it begins like an OPTA or a list's prefix.
        """
        found = _SHORT_NAME.fullmatch(text.strip())
        if found is None or found[2] in self.kennwoerter:
            return False
        return found[1] in self.file.kennwoerter.short

    def usual_kennwort(self, kennwort: str) -> str:
        """ "Florian" for "Florentine", the Kennwort at the scene; any other stays."""
        return self._usual.get(kennwort, kennwort)

    def scene_kennwort(self, kennwort: str) -> str:
        return next((scene for scene, usual in self._usual.items() if usual == kennwort), kennwort)

    def is_scene_kennwort(self, kennwort: str) -> bool:
        return kennwort in self._usual

    def forms_of(self, word: str) -> list[Form]:
        """The special forms that begin with this word, or else take any word with its ending."""
        named = [form for form in self.file.forms if word in form.words]
        if named or not word:
            return named
        ending = word.lower()
        return [f for f in self.file.forms if f.endings and ending.endswith(tuple(f.endings))]

    @cached_property
    def functions(self) -> list[str]:
        """Roles that may stand in a callsign, such as "Angriffstrupp"."""
        numbered = (name for names in self.handheld.functions.values() for name in names)
        common = self.nationwide.fallback.functions
        return list(dict.fromkeys([*numbered, *self.file.functions, *common]))

    def function_named(self, word: str) -> str | None:
        """The word as a role's name, if it is built like one. The texts list only examples."""
        key, nationwide = fold(word), self.nationwide
        for name in nationwide.other_functions:
            if key == fold(name):
                return name
        if not key.endswith(self._function_endings) or key in self._function_endings:
            return None
        if key.endswith(tuple(map(fold, nationwide.no_functions))):
            return None
        return word.capitalize()

    @cached_property
    def _function_endings(self) -> tuple[str, ...]:
        return tuple(map(fold, self.nationwide.function_endings))

    @cached_property
    def types(self) -> dict[str, str]:
        """The letters that begin a type in plain text, such as "HLF", by their folded form."""
        names = list(self.nationwide.types)
        if "typ" in self.slots:
            names += [*self.file.abbreviations, *(row.typ for row in self.file.types)]
        letters = (re.split("[0-9]", name)[0].strip(" -") for name in names)
        return {fold(name): name for name in letters if name}

    def is_local(self, place: str, kennwort: str) -> bool:
        """Whether the name is a municipality's or a village's, where the state has such names."""
        if not place or self.districts_named(place, kennwort):
            return False
        return any(template.layout.place == "local" for template in self.templates)

    def district(self, plate: str) -> District | None:
        """The district of OPTA places 6 to 8; blank places stand for the whole state."""
        return self._districts.get(plate)

    def districts_named(self, place: str, kennwort: str) -> list[District]:
        """The districts that `place` can mean after this Kennwort, the regular name first."""
        key, kennwort = fold(place), self.usual_kennwort(kennwort)
        codes = self.organisations_of(kennwort)
        found = [d for d in self._named.get(key, ()) if d.is_open_to(codes)]
        regular = [d for d in found if fold(d.spoken_after(kennwort)) == key]
        return regular or [d for d in found if key in map(fold, d.also)]

    def districts_called(self, place: str) -> list[District]:
        """The districts that have this name after any Kennwort, with or without "Kreis"."""
        return self._called.get(fold(place), [])

    def other_place_names(self, place: str, kennwort: str) -> list[str]:
        """Further names of the district whose regular name is `place`, or of the text's place."""
        usual = self.usual_kennwort(kennwort)
        names = []
        for district in self.districts_named(place, kennwort):
            if district.spoken_after(usual) == place:
                names += district.also
        for known in self.file.places:
            if known.also and place in (known.name, *known.also):
                names += [known.name, *known.also]
        return [name for name in dict.fromkeys(names) if name != place]

    @property
    def place_names(self) -> list[str]:
        """Every place that the ruleset itself knows by name."""
        return list(self._place_names.values())

    def place_spelling(self, place: str) -> str | None:
        return self._place_names.get(fold(place))

    def is_told_by(self, place: str) -> bool:
        """Whether the place is one of this state, and no town of another is known to share it."""
        shared = any(district.has_namesake for district in self._named.get(fold(place), ()))
        return fold(place) in self._place_names and not shared

    def place(self, organisation: str, region: str, code: str) -> Place | None:
        for place in self.file.places:
            if (
                place.region == region
                and fold(place.code) == fold(code)
                and place.organisation in ("", organisation)
            ):
                return place
        return None

    def ranges_of(self, standort: int, *, statewide: bool = False) -> list[Range]:
        """What a first Teilkennzahl means. Statewide units have numbers of their own."""
        found = [r for r in self.file.ranges if r.first <= standort <= r.last]
        own = [r for r in found if r.statewide] if statewide else []
        return own or [r for r in found if not r.statewide]
