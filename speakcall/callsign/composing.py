"""A callsign from its words and a row of numbers: which number is which?

"1 44" is a Standort and a Kennzahl, "42 1" a Kennzahl and a running number. Each way to give the
numbers their roles is weighed against the state's notation and tables.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from speakcall.callsign.name import Callsign
from speakcall.callsign.ruleset import Ruleset

_ORDERS = (
    ("standort", "kennzahl", "nummer", "handheld"),
    ("standort", "kennzahl", "nummer"),
    ("kennzahl", "nummer", "handheld"),
    ("standort", "kennzahl"),
    ("kennzahl", "nummer"),
    ("kennzahl",),
)


def compose(
    rules: Ruleset,
    kennwort: str,
    place: str,
    numbers: Sequence[str],
    *,
    separators: str = "",
    handheld: str = "",
    function: str = "",
    load: str = "",
) -> Callsign | None:
    """The likeliest callsign, or `None` if the state has no name of this build.

    `numbers` are digits as written or said ("01", "200" for "zweihundert"), `separators` the
    characters written between them, and `handheld` a letter that followed.
    """
    numbers = list(numbers)
    if any(not (n.isascii() and n.isdecimal() and len(n) <= 4) for n in numbers):
        return None
    if not (function or handheld or load) and (
        special := _special(rules, kennwort, place, numbers)
    ):
        return special
    if rules.forms_of(kennwort) and kennwort not in rules.kennwoerter:
        return None
    base = Callsign(rules, kennwort, place, handheld=handheld, function=function, load=load)
    fixed = rules.speech.fixed_station
    if not numbers:
        if function or handheld:
            return base
        named = fixed.style in ("name", "silent") and kennwort and place
        return replace(base, kennzahl=fixed.kennzahl) if named else None
    if fixed.style == "hundred" and len(numbers[0]) > 2 and numbers[0].endswith("00"):
        standort = numbers[0][:-2]
        numbers[:1] = [fixed.kennzahl] if standort == "1" else [standort, fixed.kennzahl]
    readings = list(_readings(base, numbers, separators))
    return min(readings, key=lambda reading: reading[0])[1] if readings else None


def _special(rules: Ruleset, word: str, place: str, numbers: list[str]) -> Callsign | None:
    pattern = " ".join(["word", *["number"] * len(numbers), *["place"] * bool(place)])
    for form in rules.forms_of(word):
        if form.pattern == pattern:
            return Callsign(rules, word, place, nummer="".join(numbers), form=form.id)
    return None


def _readings(
    base: Callsign, numbers: list[str], separators: str
) -> Iterator[tuple[float, Callsign]]:
    rules = base.rules
    notation, fixed = rules.notation, rules.speech.fixed_station
    if len(numbers) == 1 and fixed.style == "silent" and not base.function:
        if not numbers[0].startswith("0") and len(numbers[0]) <= 2:
            yield 1.0, replace(base, standort=numbers[0], kennzahl=fixed.kennzahl)
    before = {
        "kennzahl": notation.after_standort,
        "nummer": notation.before_nummer,
        "handheld": notation.before_handheld,
    }
    for order in _ORDERS:
        if len(order) != len(numbers):
            continue
        given = dict(zip(order, numbers, strict=True))
        if not rules.official:
            yield 0, replace(base, **given)  # type: ignore[arg-type]
            continue
        if not _is_possible(given, base):
            continue
        own_notation = separators and separators == "".join(before[role] for role in order[1:])
        yield _oddness(given, base) - 2 * bool(own_notation), _in_notation(given, base)


def _is_possible(given: dict[str, str], base: Callsign) -> bool:
    rules = base.rules
    if "standort" in given and rules.notation.standort == "none":
        return False
    if "handheld" in given and (rules.handheld.style != "own" or base.handheld or base.function):
        return False
    longest = {"standort": 2, "kennzahl": 2, "nummer": 2, "handheld": 1}
    if rules.tables.for_kennzahl(int(given["kennzahl"])):
        longest["kennzahl"] = 3
    if rules.handheld.style == "joined":
        longest["nummer"] = 3
    return all(len(value) <= longest[role] for role, value in given.items())


def _oddness(given: dict[str, str], base: Callsign) -> float:
    rules, notation = base.rules, base.rules.notation
    kennzahl, standort = int(given["kennzahl"]), given.get("standort")
    codes = rules.organisations_of(base.kennwort)
    is_leader = kennzahl < notation.leaders_below
    is_fixed = given["kennzahl"] == rules.speech.fixed_station.kennzahl
    oddness = 3.0 * (not rules.tables.for_kennzahl(kennzahl, codes))
    oddness += 3 * (len(given["kennzahl"]) < notation.kennzahl_digits)
    oddness += (is_leader and not is_fixed) + 0.25 * ("handheld" in given)
    oddness += 4 * (is_fixed and rules.speech.fixed_station.style == "name")
    if standort is None:
        missing = {"required": 3, "usual": 0 if is_leader else 1.25}
        oddness += missing.get(notation.standort, 0)
    else:
        spans = [s for s in rules.ranges_of(int(standort)) if _is_open(s.organisations, codes)]
        oddness += 2.5 * (is_leader and not is_fixed and int(standort) >= 30 and not spans)
        oddness += 3 * (standort.startswith("0") and len(standort) > notation.standort_digits)
        if base.place and not rules.districts_named(base.place, base.kennwort):
            local = [t for t in rules.templates if t.layout.place == "local"]
            oddness += 3.5 * bool(local and not any("standort" in t.fields for t in local))
    if nummer := given.get("nummer"):
        oddness += 0.5 * (len(nummer) > 1) + 3 * (int(nummer) == 0)
    else:
        oddness += not (rules.speech.final_one.optional or is_leader)
    return oddness


def _is_open(reserved: list[str], codes: tuple[str, ...]) -> bool:
    return not reserved or not codes or bool(set(reserved) & set(codes))


def _in_notation(given: dict[str, str], base: Callsign) -> Callsign:
    """With the leading zeros that the state writes, and a joined handheld digit split off."""
    rules = base.rules
    kennzahl, standort = int(given["kennzahl"]), given.get("standort", "")
    nummer, handheld = given.get("nummer", ""), given.get("handheld", base.handheld)
    nummer = nummer.lstrip("0") or nummer[:1]
    if rules.handheld.style == "joined" and len(nummer) > 1 and not nummer.endswith("0"):
        if kennzahl not in rules.handheld.loose_kennzahlen and not (handheld or base.function):
            nummer, handheld = nummer[:-1], nummer[-1]
    if rules.notation.standort_digits > 1:
        standort = standort and standort.zfill(rules.notation.standort_digits)
    elif not (rules.ranges_of(0) and len(standort) == 2 and int(standort)):
        standort = standort.lstrip("0")
    return replace(
        base,
        standort=standort,
        kennzahl=rules.spell_kennzahl(kennzahl),
        nummer=nummer,
        handheld=handheld,
    )
