"""OPTAs as they reach people: cut, collapsed, drawn with dots, set apart, in lower case.

Once blanks are collapsed, position no longer tells the fields. So every way to spread the text
over the state's layouts is tried and weighed, and readings that weigh the same are all returned.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from speakcall.callsign.opta import Opta, blanked, read_places, templates_for, upper
from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.template import HEAD, LENGTH, Segment

_BLOCK_STARTS = (2, 5, 8, 13, 21, 23)
_NUMMER_START = 21
_LONGEST = 2 * LENGTH
_NO_LAYOUT = 8
_IMPOSSIBLE = 100
_REGION = re.compile(r"[A-ZÄÖÜ]{0,3}#?")
_DRAWN_BLANKS = re.compile(r"[_.·].*[ ]|[ ].*[_.·]|[_.·]{2}")
_WRAPPING = "\"'„“”‚‘»«\ufeff\r\n"


def read_opta(text: str, rulebook: Rulebook) -> list[Opta]:
    """No reading if the text is no OPTA; several if it could be more than one."""
    text = text.strip(_WRAPPING).lstrip().lstrip(_WRAPPING + "|")
    state = text[:2].upper()
    # Only case tells "HEFW" from the start of a name such as "Heros".
    if state not in rulebook.names or not (text[:2].isupper() or text.islower()):
        return []
    rules = rulebook[state]
    plain = upper(blanked(text)).rstrip()
    if len(plain) > _LONGEST or not plain.isprintable():
        return []
    if rules.has_own_short_kennwort(text):
        return []
    placed = read_places(text[:LENGTH], rules) if len(plain) <= LENGTH else None
    # Where empty places are dots there are no trailing blanks to cut, so a short text lost others.
    may_be_whole = len(text) >= LENGTH or rules.file.fill == " "
    if placed and may_be_whole and placed.key.rstrip() == plain and _is_sound(placed):
        return [_as_given(placed, text)]

    spread = _spread(" ".join(blanked(text).split()), rules)
    readings = dict.fromkeys([*filter(None, [placed]), *spread])
    weights = {opta: _oddness(opta, text) for opta in readings if _has_sound_head(opta)}
    weights = {opta: weight for opta, weight in weights.items() if weight < _IMPOSSIBLE}
    if placed in weights and placed.template and len(text) == LENGTH:
        weights[placed] -= 1
    if not weights:
        # An organisation that we do not know still leaves an OPTA if all 24 places are there.
        whole = (
            placed and len(text) == LENGTH and re.fullmatch(r"[A-Z]{4}[A-ZÄÖÜ# ]{4}", text[:HEAD])
        )
        return [placed] if placed and whole and re.search("[0-9]", text) else []
    best = min(weights.values())
    # Without a layout, readings that differ only in their blanks say the same.
    distinct: dict[str, Opta] = {}
    for opta, weight in weights.items():
        if weight < best + 0.05:
            distinct.setdefault(opta.key if opta.template else opta.key[:HEAD], opta)
    return list(distinct.values())


def begins_like_opta(text: str, rulebook: Rulebook) -> bool:
    """Whether the text opens with a state's and an organisation's code, whatever follows."""
    head = blanked(text.lstrip()[:5])
    if head[:2] in rulebook.names and rulebook[head[:2]].has_own_short_kennwort(text):
        return False
    known = head[:2] in rulebook.names and rulebook[head[:2]].organisation(head[2:].strip())
    return bool(known)


def has_moved_ending(text: str, opta: Opta) -> bool:
    """Whether the text has all 24 places, but its last one was read as part of the number."""
    given = upper(blanked(text))
    if len(given) != LENGTH or given[:_NUMMER_START] != opta.key[:_NUMMER_START]:
        return False
    return given[-1] != " " and opta.key[-1] == " "


def _as_given(opta: Opta, text: str) -> Opta:
    """A radio that pads with blanks where the state asks for dots keeps its own OPTA."""
    given = text[:LENGTH].ljust(LENGTH)
    if given != opta.text and all(a in (b, " ") for a, b in zip(given, opta.text, strict=True)):
        return replace(opta, text=given)
    return opta


def _has_sound_head(opta: Opta) -> bool:
    if not _REGION.fullmatch(opta.region) or opta.key[2:HEAD] != (
        f"{opta.organisation:<3}{opta.region:<3}"
    ):
        return False
    if opta.organisation:
        return opta.rules.organisation(opta.organisation) is not None
    return bool(opta.region or (opta.template and opta.key[HEAD:].strip()))


def _knows_typ(opta: Opta) -> bool:
    typ, tables = opta.fields.get("typ", ""), opta.rules.tables
    return not typ or bool(tables.spelling(typ) or tables.for_typ(typ))


def _odd_blank(opta: Opta) -> bool:
    """Whether the type holds a blank that the state's text does not print there."""
    typ = blanked(opta.fields.get("typ", "")).strip()
    printed = blanked(opta.rules.tables.spelling(typ) or "").strip()
    return " " in typ and upper(printed) != upper(typ)


def _is_sound(opta: Opta) -> bool:
    if not _has_sound_head(opta):
        return False
    if opta.template:
        return not _odd_blank(opta)
    return opta.is_birth or not opta.rules.templates


def _spread(text: str, rules: Ruleset) -> Iterator[Opta]:
    """Every reading of a text in which runs of blanks are single blanks."""
    after_state = text[2:].lstrip()
    for organisation in ("", *rules.organisation_codes()):
        if not upper(after_state).startswith(organisation):
            continue
        rest = after_state[len(organisation) :].lstrip()
        for size in range(4):
            region, tail = upper(rest[:size]), rest[size:].lstrip()
            if len(region) < size or not _REGION.fullmatch(region):
                continue
            head = f"{rules.state}{organisation:<3}{region:<3}"
            for template in templates_for(rules, organisation, region):
                for fields in _fill(tail, template.segments):
                    yield read_places(head + template.write(fields), rules)
            ends_there = size == 3 or not _REGION.fullmatch(upper(rest[: size + 1])) or not tail
            if organisation and ends_there and len(tail) <= LENGTH - HEAD:
                opta, owner = read_places(head + tail, rules), rules.organisation(organisation)
                if opta.is_birth or not rules.templates or (owner and owner.own_rules):
                    yield opta


def _fill(text: str, segments: Sequence[Segment]) -> Iterator[dict[str, str]]:
    if not segments:
        if not text:
            yield {}
        return
    segment = segments[0]
    if len(text.replace(" ", "")) > LENGTH - segment.start:
        return
    for size in range(min(segment.end - segment.start, len(text)) + 1):
        value = text[:size]
        if not value.endswith(" ") and segment.pattern.fullmatch(value):
            for fields in _fill(text[size:].lstrip(), segments[1:]):
                yield {segment.name: value, **fields}


def _gaps(text: str) -> dict[int, int]:
    """For each gap, how many characters precede it, and the place of the one that follows."""
    gaps, count = {}, 0
    for run in re.finditer(r"\S+", text):
        gaps[count] = run.start()
        count += len(run[0])
    return gaps


def _oddness(opta: Opta, given: str) -> float:
    """How much must be put up with to read `given` as this OPTA."""
    if opta.is_birth:
        return 0
    typed, own = _gaps(blanked(given)).keys(), _gaps(opta.key).keys()
    blocks = {len(opta.key[:start].replace(" ", "")) for start in _BLOCK_STARTS}
    added = typed - own
    oddness = 3.0 * len(own - typed) + 0.1 * len(added & blocks) + 0.6 * len(added - blocks)
    if opta.template is None:
        head = len(opta.key[:HEAD].replace(" ", ""))
        runs_on = any(gap <= head for gap in own - typed)
        return _IMPOSSIBLE if runs_on else oddness + _NO_LAYOUT
    # Blanks may be collapsed or all be gone. A reading that needs more than that is a guess.
    all_gone = " " not in given.strip() and _knows_typ(opta) and opta.fields.get("typ")
    if (own - typed and not all_gone) or (
        _odd_blank(opta) and not _knows_typ(opta) and len(given) != LENGTH
    ):
        return _IMPOSSIBLE

    nummer, geraet = opta.fields.get("nummer"), opta.fields.get("geraet")
    oddities = [
        (2.0, not _knows_typ(opta)),
        (1.5, _odd_blank(opta)),
        (2.0, opta.rules.district(opta.region) is None),
        (1.0, not opta.region),
        (1.5, opta.fields.get("kennzahl") == ""),
        (2.0, bool(geraet and geraet.isdecimal() and not nummer)),
    ]
    oddness += sum(cost for cost, applies in oddities if applies)
    return oddness + _oddness_of_ending(opta, given, is_in_blocks=len(added & blocks) >= 2)


def _oddness_of_ending(opta: Opta, given: str, *, is_in_blocks: bool) -> float:
    """How the text ends tells "21" (vehicle 21) from "21" (vehicle 2, handheld 1)."""
    nummer, geraet = opta.fields.get("nummer"), opta.fields.get("geraet")
    if blanked(given[-1:]) == " ":
        return 1.0 if geraet else 0.0
    if _DRAWN_BLANKS.search(given):
        return 0.0 if geraet else 1.0
    last_stands_apart = len(opta.key[:-1].replace(" ", "")) in _gaps(blanked(given))
    if is_in_blocks and nummer and geraet and not last_stands_apart:
        return 0.3
    return 0.0
