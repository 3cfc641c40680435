"""Where a Kennzahl does not go with the type, the organisation or the running number."""

from collections.abc import Iterator

from speakcall.callsign.conditions import RadioFacts
from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.opta import Opta, blanked, upper
from speakcall.callsign.tables import TableEntry, is_one_of, is_pattern
from speakcall.findings import Finding, Severity
from speakcall.german.text import either


def check_tables(facts: RadioFacts) -> Iterator[Finding]:
    """The findings on a name whose Kennzahl is known."""
    callsign, codes = facts.callsign, facts.organisations
    tables = callsign.rules.tables
    entries = tables.for_kennzahl(int(callsign.kennzahl), codes)
    of_typ = []
    if facts.typ:
        of_typ = [e for e in tables.for_typ(facts.typ, codes) if not is_pattern(e.row.typ)]
    if not entries:
        if tables.table_of(int(callsign.kennzahl), codes) or not callsign.rules.is_partial:
            yield _unassigned(facts, of_typ)
        elif tables.all and not (
            callsign.is_fixed_station or tables.group_of(int(callsign.kennzahl))
        ):
            yield _unknown(callsign)
        return
    yield from _typ_mismatch(facts, entries, of_typ)
    yield from _kennwort_mismatch(callsign, entries)
    yield from _other_owner(facts, entries)
    yield from _nummer_range(facts, entries, of_typ)


def check_opta_typ(opta: Opta, kennzahl: str) -> Iterator[Finding]:
    """Where the list of types is closed, a finding for one that it lacks or spells otherwise."""
    rules, typ, codes = opta.rules, opta.fields.get("typ", ""), (opta.organisation,)
    rule = rules.file.checks.closed_types
    if rule is None or not typ or not kennzahl.isdecimal():
        return
    entries = rules.tables.for_kennzahl(int(kennzahl), codes)
    if any(entry.row.open for entry in entries):
        return
    own = rules.tables.carrying(typ, int(kennzahl), codes)
    if own and not is_pattern(own.row.typ) and upper(blanked(typ)) != upper(own.row.typ):
        message = f"In der OPTA wird „{typ}“ als „{own.row.typ}“ geschrieben."
        yield Finding("hint", "typ-spelling", message, rules.cite(own.origin))
    if not rules.tables.for_typ(typ, codes):
        message = f"Das Kürzel „{typ}“ steht in keiner Tabelle."
        likely = rules.tables.likely_rows(int(kennzahl), codes)
        types = [entry.row.typ.replace("{n}", "…") for entry in likely if entry.row.typ]
        if types:
            message += f" Zur Kennzahl {kennzahl} gehört {either(types)}."
        yield Finding("warning", "typ-unlisted", message, rules.cite(rule))


def _right_kennzahl(typ: str, of_typ: list[TableEntry]) -> str:
    return f"{typ} hat die Kennzahl {either(entry.row.kennzahl for entry in of_typ)}."


def _unknown(callsign: Callsign) -> Finding:
    message = (
        f"Wofür die Kennzahl {callsign.kennzahl} steht, ist nicht bekannt; "
        f"die Tabelle ({callsign.rules.name}) ist unvollständig."
    )
    return Finding("hint", "kennzahl-unknown", message)


def _unassigned(facts: RadioFacts, of_typ: list[TableEntry]) -> Finding:
    callsign, rules = facts.callsign, facts.callsign.rules
    message = f"Die Kennzahl {callsign.kennzahl} ist in {rules.name} nicht belegt."
    if of_typ:
        message += " " + _right_kennzahl(facts.typ, of_typ)
    table = rules.tables.table_of(int(callsign.kennzahl), facts.organisations)
    origin = table or rules.notation
    return Finding(origin.capped("error"), "kennzahl-unassigned", message, rules.cite(origin))


def _typ_mismatch(
    facts: RadioFacts, entries: list[TableEntry], of_typ: list[TableEntry]
) -> Iterator[Finding]:
    callsign, typ, codes = facts.callsign, facts.typ, facts.organisations
    rules = callsign.rules
    severity: Severity = "error"
    if not of_typ and rules.file.checks.strict_types:
        of_typ, severity = _wildcards_elsewhere(facts, entries), "warning"
    if not of_typ or rules.tables.may_carry(typ, int(callsign.kennzahl), codes):
        return
    if any(entry.row.open or not entry.row.typ for entry in entries):
        if _takes_any_type(facts, entries, of_typ):
            return
        severity = "warning"
    if any(is_one_of(typ, entry.row.tolerates) for entry in entries):
        severity = "warning"
    meaning = rules.tables.meaning(callsign.kennzahl, codes)
    message = f"Die Kennzahl {callsign.kennzahl} steht für {meaning}; "
    message += _right_kennzahl(typ, of_typ)
    if old := rules.file.checks.old_numbers:
        message += (
            f" Ältere Fahrzeuge dürfen ihre Kennzahl behalten ({old.section or rules.cite(old)})."
        )
        severity = "warning"
    for entry in (*entries, *of_typ):
        severity = entry.origin.capped(severity)
    yield Finding(severity, "typ-mismatch", message, rules.cite(of_typ[0].origin))


def _wildcards_elsewhere(facts: RadioFacts, entries: list[TableEntry]) -> list[TableEntry]:
    """The rows whose pattern covers the type, if the Kennzahl's rows are plainly not meant.

    A bare "TLF" may be any vehicle of its group, so within a group only `but_not` decides.
    """
    covering = list(facts.callsign.rules.tables.for_typ(facts.typ, facts.organisations))
    groups = {entry.table.title for entry in entries}
    is_excluded = any(is_one_of(facts.typ, entry.row.but_not) for entry in entries)
    if is_excluded or not any(entry.table.title in groups for entry in covering):
        return covering
    return []


def _takes_any_type(facts: RadioFacts, entries: list[TableEntry], of_typ: list[TableEntry]) -> bool:
    """Whether a row without a type, or one for "other" vehicles, covers another row's type."""
    callsign = facts.callsign
    if not callsign.rules.file.checks.strict_types:
        return True
    if callsign.is_leader and not facts.opta_fields:
        # A list may name the car that a leader drives.
        return True
    open_tables = {entry.table.title for entry in entries if entry.row.open}
    return any(entry.table.title in open_tables for entry in of_typ)


def _kennwort_mismatch(callsign: Callsign, entries: list[TableEntry]) -> Iterator[Finding]:
    words = {entry.row.kennwort for entry in entries}
    if "" in words or callsign.kennwort in (*words, "", UNKNOWN):
        return
    message = f"Die Einheit {callsign.kennzahl} führt das Kennwort {either(sorted(words))}."
    origin = entries[0].origin
    yield Finding(origin.capped("error"), "kennwort-mismatch", message, callsign.rules.cite(origin))


def _other_owner(facts: RadioFacts, entries: list[TableEntry]) -> Iterator[Finding]:
    callsign, codes = facts.callsign, facts.organisations
    rules = callsign.rules
    # Each organisation may give its leaders' numbers a meaning of its own.
    if callsign.is_leader or set(codes) & set(rules.file.checks.owners_of_anything):
        return
    if any(rules.tables.is_meant_for(entry, codes) for entry in entries):
        return
    owners = either(owner for entry in entries for owner in entry.owners)
    name = rules.organisation_name(codes[0]) or codes[0]
    message = f"Die Kennzahl {callsign.kennzahl} ist für {owners} vorgesehen, nicht für: {name}."
    yield Finding("warning", "kennzahl-owner", message, rules.cite(entries[0].origin))


def _nummer_range(
    facts: RadioFacts, entries: list[TableEntry], of_typ: list[TableEntry]
) -> Iterator[Finding]:
    callsign = facts.callsign
    if not callsign.nummer.isdecimal() or callsign.nummer == "0":
        return
    subject = facts.typ
    rows = [entry for entry in of_typ if entry.row.kennzahl == int(callsign.kennzahl)]
    if not rows:
        subject, rows = f"Die Kennzahl {callsign.kennzahl}", entries
    if any(entry.takes_nummer(int(callsign.nummer)) for entry in rows):
        return
    spans = sorted(entry.row.nummern for entry in rows if entry.row.nummern)
    message = f"{subject} trägt die laufenden Nummern {either(f'{a}–{b}' for a, b in spans)}."
    yield Finding("warning", "nummer-range", message, callsign.rules.cite(rows[0].origin))
