"""The 24 places of an OPTA, read by position."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.template import HEAD, LENGTH, Template

_BLANKS = str.maketrans(dict.fromkeys("_.·•␣|\t\xa0\u2007\u202f", " "))
_ITSI = re.compile(r" *(?:[0-9][- ]?){14,16} *")


def blanked(text: str) -> str:
    """The text with a blank for each character that people use to draw one."""
    return text.translate(_BLANKS)


def upper(text: str) -> str:
    """Upper case that keeps every character in its place, which `str.upper` does not for ß."""
    raised = text.upper()
    if len(raised) == len(text):
        return raised
    return "".join(char.upper() if len(char.upper()) == 1 else char for char in text)


@dataclass(frozen=True, slots=True)
class Opta:
    """Two OPTAs are equal if they differ only in case or in how empty places are filled."""

    key: str
    text: str = field(compare=False)
    rules: Ruleset = field(compare=False, repr=False)
    organisation: str = field(compare=False)
    region: str = field(compare=False)
    template: Template | None = field(compare=False, repr=False)
    """The state's layout of places 9 to 24; `None` where no layout fits or applies."""
    fields: Mapping[str, str] = field(compare=False)

    def __str__(self) -> str:
        return self.text

    @property
    def state(self) -> str:
        return self.key[:2]

    @property
    def is_birth(self) -> bool:
        """A Geburts-OPTA holds the radio's subscriber number instead of a unit."""
        return self.template is None and bool(_ITSI.fullmatch(self.key[HEAD:]))

    def with_fields(self, **changes: str) -> "Opta":
        assert self.template
        fields = {**self.fields, **changes}
        return build_opta(self.rules, self.organisation, self.region, self.template, fields)


def templates_for(rules: Ruleset, organisation: str, region: str | None) -> Iterator[Template]:
    """The layouts open to an organisation in a region (`None`: some district), in order."""
    entry = rules.organisation(organisation)
    only_if_named = not organisation or entry is None or entry.own_rules
    district = rules.district(region) if region else None
    for template in rules.templates:
        layout = template.layout
        if organisation not in layout.organisations and (layout.organisations or only_if_named):
            continue
        if layout.region == "none" and region != "":
            continue
        if layout.region == "kreis" and (region == "" or (district and district.kind != "kreis")):
            continue
        yield template


def build_opta(
    rules: Ruleset, organisation: str, region: str, template: Template, fields: Mapping[str, str]
) -> Opta:
    """The OPTA of these fields, filled and aligned as the state prescribes."""
    text = f"{rules.state}{organisation:<3}{region:<3}{template.write(fields, rules.file.fill)}"
    return Opta(upper(blanked(text)), text, rules, organisation, region, template, fields)


def _tidied(fields: dict[str, str], given: str, template: Template, rules: Ruleset) -> None:
    """Give the type back the case and the underscores that comparing took from it."""
    if standort := fields.get("standort"):
        fields["standort"] = standort.lower()
    if typ := fields.get("typ"):
        segment = template.fields["typ"]
        as_given = given[segment.start : segment.end].rstrip()
        printed = rules.tables.spelling(typ) or ""
        if " " not in typ and upper(as_given) == typ and not as_given.islower():
            fields["typ"] = as_given
        elif upper(blanked(printed)).strip() == typ:
            fields["typ"] = printed
        elif rules.file.fill != " ":
            fields["typ"] = typ.replace(" ", "_")


def read_places(given: str, rules: Ruleset) -> Opta:
    """Read at most 24 characters that stand in their places."""
    given = given.ljust(LENGTH)
    key = upper(blanked(given))
    organisation, region = key[2:5].strip(), key[5:HEAD].strip()
    if not _ITSI.fullmatch(key, HEAD):
        for template in templates_for(rules, organisation, region):
            fields = template.read(key)
            if fields is None or fields.get("region", region) != region:
                continue
            if template.layout.typ_must_fit and not _typ_fits(rules, organisation, fields):
                continue
            _tidied(fields, given, template, rules)
            return build_opta(rules, organisation, region, template, fields)
    drawn = " " not in given.rstrip() or "\t" in given
    text = key if drawn or given.islower() else key[:HEAD] + given[HEAD:]
    return Opta(key, text, rules, organisation, region, None, {})


def _typ_fits(rules: Ruleset, organisation: str, fields: Mapping[str, str]) -> bool:
    kennzahl = fields.get("kennzahl", "")
    return kennzahl.isdecimal() and bool(
        rules.tables.carrying(fields.get("typ", ""), int(kennzahl), (organisation,))
    )
