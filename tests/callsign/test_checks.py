"""What an OPTA or a name does not decide, and where it breaks a rule."""

# ruff: noqa: E501

import pytest

from speakcall.fleet.directory import Directory


@pytest.mark.parametrize(
    ("opta", "written", "severity", "code", "words"),
    [
        ("HEFW KS#3.233DLK23   .1.", "Florian Baunatal 2-33-1", "error", "kennzahl-unassigned", "Kennzahl 30"),
        ("BYFW NU PFUHLHLF20 46 1 ", "Florian Pfuhl 46/1", "error", "typ-mismatch", "Kennzahl 40"),
        ("NIFW DH 12-45HLF20    1 ", "Florian Diepholz 12-45-1", "warning", "typ-mismatch", "Ältere"),
        ("NIDRKDH 50-83RTW      1 ", "Rotkreuz Diepholz 50-83-1", "error", "standort-range", "Johanniter"),
        ("NIFW DH 95-48HLF20    1 ", "Florian Diepholz 95-48-1", "error", "standort-blocked", "95"),
        ("BYDRKNU PFUHLRTW   7150 ", "Rotkreuz Pfuhl 71/50", "warning", "nummer-range", "1–19"),
        ("HEFW XY 1..19MTW     .1.", "Florian ? 1-19-1", "error", "unknown-region", "XY"),
        ("HEFW KS#99119MTW     .1.", "Florian ? 1-19-1", "warning", "unknown-place", "places import"),
        ("BWFW WN WIN 1GW-T     1 ", "Florian Winnenden 1/?-1", "warning", "kennzahl-undecided", "73 oder 74"),
        ("BWFW WN WIN  Kdt        ", "Florian Winnenden 2", "hint", "see-note", "Berufsfeuerwehr"),
        ("BWFW WN WIN 1RAKETE   1 ", "Florian Winnenden 1/?-1", "warning", "unknown-typ", "RAKETE"),
        ("BWKATWN WIN 1LF20KatS 1 ", "? Winnenden 1/45-1", "warning", "see-note", "Kennwort"),
        ("STRD SDL12001RTW     1  ", "? ? 83/1", "warning", "kennwort-undecided", "Rotkreuz"),
        ("BY   NU      ILS    0   ", "Leitstelle ?", "warning", "unknown-place", "Leitstelle"),
        ("HEFW KS#3.219MT", "Florian Baunatal 2-19", "warning", "nummer-missing", "vollständig"),
        ("HEFW KS 262100112345678 ", None, "warning", "birth-opta", "Geburts-OPTA"),
        ("NWFW K  01HLF20   1     ", None, "warning", "no-rules", "Nordrhein-Westfalen"),
        ("BUTHWHH GKW1      2110  ", None, "warning", "no-rules", "Bund"),
        ("HEPOLF  12345           ", None, "warning", "no-rules", "Polizei"),
        ("HEFW KS#3.2X9MTW     .1.", None, "error", "opta-layout", "24 Stellen"),
        ("HEXYZKS#3.219MTW     .1.", None, "error", "unknown-organisation", "XYZ"),
        ("HEFW KS#3.219MTW     .1.XYZ", None, "error", "opta-length", "27 Zeichen"),
        ("NIFW DH 83-12ELW2 21", None, "error", "opta-ambiguous", "ELW2     21“"),
        ("XXFW KS#3.219MTW     .1.", None, "error", "unreadable", "weder"),
        ("STUTTGART", None, "error", "unreadable", "weder"),
        ("HEUTE IST ES SEHR SCHOEN", None, "error", "unreadable", "weder"),
        ("", None, "error", "unreadable", "weder"),
    ],
)  # fmt: skip
def test_opta(opta, written, severity, code, words):
    explained = Directory().explain(opta)
    finding = next(finding for finding in explained.findings if finding.code == code)
    assert (explained.written, finding.severity) == (written, severity)
    assert words in finding.message


@pytest.mark.parametrize(
    ("state", "text", "written", "codes"),
    [
        ("HE", "florian baunatal 2 – 19 – 1", "Florian Baunatal 2-19-1", []),
        ("HE", "FL Baunatal 2/43", "Florian Baunatal 2-43", []),
        ("HE", "Florian Baunatal 2.19.1", "Florian Baunatal 2-19-1", []),
        ("HE", "Rot-Kreuz Kreis Kassel 8\\83\\2", "Rotkreuz Kreis Kassel 8-83-2", []),
        ("HE", "Florian Baunatal 19-1", "Florian Baunatal 19-1", []),
        ("HE", "Florian Baunatal null eins", "Florian Baunatal 01", []),
        ("HE", "Florian Baunatal 2-46-1 HLF 20", "Florian Baunatal 2-46-1", ["text-ignored"]),
        ("HE", "S 1/84-4", "Sama 1-84-4", ["place-missing"]),
        ("HE", "Kater Fulda 1-12-1", "Kater Fulda 1-12-1", ["kennwort-unlisted"]),
        ("HE", "Florian Baunatal 2-33-1", "Florian Baunatal 2-33-1", ["kennzahl-unassigned"]),
        ("HE", "Florian Baunatal 02.11.2001", None, ["date"]),
        ("HE", "Florian Baunatal 2001-11-02 00:00:00", None, ["date"]),
        ("BY", "Florian Pfuhl 11. Jan", None, ["date"]),
        ("HE", "Florian Baunatal 1-99999-1", None, ["bad-numbers"]),
        ("BW", "8/83-2 (E)", "8/83-2", ["tag-ignored", "kennwort-missing", "place-missing"]),
        ("BW", "RK S 7/83-1", "Rotkreuz Stuttgart 7/83-1", []),
        ("BW", "RN 2/83-1", "RN 2/83-1", ["kennwort-missing", "place-abbreviated"]),
        ("BW", "Florian Hambrücken 42/1", "Florian Hambrücken 42-1", []),
        ("BW", "Florian Winnenden zwo hundert", "Florian Winnenden 2/00", []),
        ("BW", "Sama Ravensburg 110", "Sama Ravensburg 110", ["kennwort-mismatch"]),
        ("BW", "Florian Winnenden", None, ["number-missing"]),
        ("BY", "FL PFUHL 40/1", "Florian Pfuhl 40/1", []),
        ("BY", "RK Freising 41/71/70 [E]", "Rotkreuz Freising 41/71/70", ["tag-ignored"]),
        ("BY", "RK Bamberg 71/0", "Rotkreuz Bamberg 71/0", ["nummer-zero"]),
        ("NI", "Florian Ammerland 12/46-02", "Florian Ammerland 12-46-2", ["notation"]),
        ("NI", "Florian Hannover Land 87-10-1", "Florian Hannover-Land 87-10-1", []),
        ("NI", "Florian Osnabrück 1-48-1", "Florian Osnabrück 01-48-1", []),
        ("NI", "Florian Northeim 87/64", "Florian Northeim 87-64", ["nummer-missing"]),
        ("NI", "Florian Ammerland 12/ TSA", None, ["number-missing"]),
        ("NI", "Rotkreuz Ammerland 42/xx", None, ["number-missing"]),
        ("ST", "Sama-Stendal-82/1", "Sama Stendal 82/1", []),
        ("ST", "Florian Drei Annen 48/1", "Florian Drei Annen 48/1", []),
        ("ST", "Leitstelle Börde", "Einsatzleitstelle Börde", []),
        ("NW", "Florian Köln 1/46/1", "Florian Köln 1/46/1", ["no-rules"]),
        (None, "Florian Brühl 1/46/1", "Florian Brühl 1/46/1", ["state-missing"]),
        (None, "Florian Winnenden 1 44 2", "Florian Winnenden 1/44-2", []),
        (None, "Angriffstrupp Florian Irxleben 23 1", "Angriffstrupp Florian Irxleben 23/1", []),
        (None, "Hauptstraße 12", None, ["unreadable"]),
    ],
)
def test_name(state, text, written, codes):
    explained = Directory(state=state).explain(text)
    assert (explained.written, [finding.code for finding in explained.findings]) == (written, codes)
