"""Where a callsign or an OPTA breaks its state's rules."""

from collections.abc import Iterator

from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.tables import is_pattern
from speakcall.findings import Finding, Severity
from speakcall.german.text import either


def check_callsign(
    callsign: Callsign, organisation: str | None = None, typ: str = ""
) -> list[Finding]:
    """`organisation` and `typ` come from the OPTA or a fleet list, where there is one."""
    rules = callsign.rules
    if not rules.official or callsign.form:
        return []
    codes = (organisation,) if organisation else rules.organisations_of(callsign.kennwort)
    findings = list(_standort(callsign, codes))
    if callsign.kennzahl.isdecimal():
        findings += _kennzahl(callsign, codes, typ)
        findings += _nummer(callsign)
    return findings


def _standort(callsign: Callsign, codes: tuple[str, ...]) -> Iterator[Finding]:
    rules = callsign.rules
    if not callsign.standort:
        if rules.notation.standort == "required" and callsign.kennzahl:
            message = "Vor der Kennzahl fehlt die örtliche Kennung."
            yield Finding("error", "standort-missing", message, rules.cite(rules.notation))
        return
    if not (rules.file.ranges and callsign.standort.isdecimal()):
        return
    number = int(callsign.standort)
    spans = rules.ranges_of(number, statewide=callsign.place == rules.file.place.statewide)
    for span in spans:
        if span.blocked:
            message = f"Die örtliche Kennung {callsign.standort} ist nicht zu vergeben."
            yield Finding("error", "standort-blocked", message, rules.cite(span.section))
            return
    exclusive = rules.file.checks.exclusive_ranges
    if exclusive and codes and spans:
        if not any(not s.organisations or set(codes) & set(s.organisations) for s in spans):
            owner = rules.organisation_name(codes[0]) or codes[0]
            message = (
                f"Die Kennung {callsign.standort} ist reserviert ({spans[0].meaning}) "
                f"und passt nicht zur Organisation ({owner})."
            )
            yield Finding("error", "standort-range", message, rules.cite(spans[0].section))


def _kennzahl(callsign: Callsign, codes: tuple[str, ...], typ: str) -> Iterator[Finding]:
    rules, tables, number = callsign.rules, callsign.rules.tables, int(callsign.kennzahl)
    entries = tables.for_kennzahl(number, codes)
    of_typ = [e for e in tables.for_typ(typ, codes) if not is_pattern(e.row.typ)] if typ else []

    def right() -> str:
        return f"{typ} hat die Kennzahl {either(e.row.kennzahl for e in of_typ)}." if of_typ else ""

    if not entries:
        table = tables.table_of(number, codes)
        message = f"Die Kennzahl {callsign.kennzahl} ist in {rules.name} nicht belegt. {right()}"
        source = rules.cite(table.section if table else rules.notation)
        yield Finding("error", "kennzahl-unassigned", message.strip(), source)
    elif of_typ and not tables.carrying(typ, number, codes):
        # A row without a type, such as a leader's, or a "sonstige" row, takes any equipment.
        if not any(entry.row.open or not entry.row.typ for entry in entries):
            meaning = tables.meaning(callsign.kennzahl, codes)
            message = f"Die Kennzahl {callsign.kennzahl} steht für {meaning}; {right()}"
            severity: Severity = "error"
            if old := rules.file.checks.old_numbers:
                message += f" Ältere Fahrzeuge dürfen ihre Kennzahl behalten ({old.section})."
                severity = "warning"
            yield Finding(severity, "typ-mismatch", message, rules.cite(of_typ[0].table.section))
    owners = {entry.row.kennwort for entry in entries}
    if entries and "" not in owners and callsign.kennwort not in (*owners, "", UNKNOWN):
        message = f"Die Einheit {callsign.kennzahl} führt das Kennwort {either(sorted(owners))}."
        yield Finding("error", "kennwort-mismatch", message, rules.cite(entries[0].table.section))
    if typ and callsign.nummer.isdecimal():
        rows = [entry for entry in of_typ if entry.row.kennzahl == number]
        spans = [entry.row.nummern for entry in rows if entry.row.nummern]
        nummer = int(callsign.nummer)
        if len(spans) == len(rows) > 0 and not any(a <= nummer <= b for a, b in spans):
            message = f"{typ} trägt die laufenden Nummern {either(f'{a}–{b}' for a, b in spans)}."
            yield Finding("warning", "nummer-range", message, rules.cite(rows[0].table.section))


def _nummer(callsign: Callsign) -> Iterator[Finding]:
    rules = callsign.rules
    final_one = rules.speech.final_one
    if callsign.nummer == "0":
        message = "Laufende Nummern beginnen mit 1, nicht mit 0."
        yield Finding("warning", "nummer-zero", message, rules.cite(final_one))
    elif not (callsign.nummer or final_one.optional or callsign.is_leader):
        if not callsign.is_fixed_station:
            message = "Die laufende Nummer fehlt; auch ein einzelnes Fahrzeug trägt die 1."
            yield Finding("warning", "nummer-missing", message, rules.cite(final_one))
