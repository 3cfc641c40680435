"""Facts in any sensible wording, numbers, times and strength."""

import pytest

FIRE = "Zimmerbrand im 1. OG, 2 Verletzte, Lindenweg 12"
STRENGTH = "Stärke 0/1/8/9"

RIGHT = {
    FIRE: [
        "Lindenweg zwölf, es brennt ein Zimmer im ersten Stock, zwo verletzte Personen",
        "zimmerbrand erstes obergeschoss zwei verletzte lindenweg eins zwo",
        "lindenweg 12 2 verletzte zimmerbrand 1.og",
        "Linden Weg Nr. 12, Zimmerbrand 1. Etage, Verletzte: 2, Angriffstrupp geht vor",
        "Zimmerbrand im 1. OG, Lindenweg Hausnummer 12, 2 Personen sind verletzt",
        "Zimerbrand im 1. OG, 2 Patienten, Lindenweg 12",
    ],
    "Einsatzstelle erreicht": [
        "sind an der Einsatzstelle eingetroffen",
        "vor Ort",
        "Einsatzstelle an",
        "am Einsatzort",
        "Status 4",
    ],
    "Wir benötigen einen weiteren RTW": [
        "brauchen noch einen Rettungswagen",
        "fordere RTW nach",
        "Nachforderung: 1 RTW",
        "ich bitte um einen RTW",
    ],
    "Benötigen 2 RTW und 1 NEF": [
        "Brauchen einen Notarzt und zwo Rettungswagen",
        "2x RTW, NEF nötig",
    ],
    "Keine Verletzten, Feuer aus": [
        "niemand verletzt, Brand gelöscht",
        "keine personen verletzt feuer ist aus",
        "Feuer aus, Verletzte keine",
        "Feuer aus, alle unverletzt",
        "Feuer aus, 0 Verletzte",
    ],
    "Nein, keine Verletzten": ["keine Verletzten", "negativ, niemand verletzt"],
    "Person nicht ansprechbar": ["Patient bewusstlos", "Patientin ist nicht ansprechbar"],
    "Eine Person eingeklemmt": ["1 Person klemmt", "eingeklemmte Person"],
    "Lagemeldung: Feuer unter Kontrolle": ["Brand unter Kontrolle", "Feuer in der Gewalt"],
    "Standort Hauptstraße 5a": ["Hauptstr. 5 a", "wir stehen in der Hauptstrasse fünf Anton"],
    "Unfall auf der B 3": ["VU B3", "Verkehrsunfall Bundesstraße drei"],
    "Einsatzbereit über Funk": ["Status eins", "wir sind über Funk wieder einsatzbereit"],
    "Status 3": ["Status drei", "Einsatz übernommen", "sind ausgerückt"],
    "Ankunft 14:35 Uhr": [
        "Ankunft vierzehn Uhr fünfunddreißig",
        "Ankunft 14.35",
        "Ankunft 1435",
        "Ankunft um 14 Uhr 35",
        "Ankunft eins vier drei fünf",
    ],
    "08:05 Uhr": ["acht Uhr fünf", "null acht null fünf", "8:05", "0805"],
    "13:00 Uhr": ["dreizehn Uhr", "13 Uhr", "dreizehn null null", "1300"],
    "01:10 Uhr": ["ein Uhr zehn"],
    STRENGTH: [
        "Stärke null eins acht neun",
        "0-1-8-9",
        "null, eins, acht, gesamt neun",
        "0 zu 1 zu 8 gleich 9",
        "null Strich eins Strich acht Strich neun",
        "kein Führer, ein Unterführer, acht Einsatzkräfte, insgesamt neun",
    ],
    "Stärke 1/3/18/22": ["eins drei achtzehn zwoundzwanzig", "eins, drei, eins acht, zwo zwo"],
    "2500 Liter": ["2.500 l", "zweitausendfünfhundert Liter", "zwo tausend fünfhundert Liter"],
    "120 Meter": ["hundertzwanzig Meter", "hundert zwanzig m", "eins zwo null Meter", "120m"],
    "Kilometer 12,5": ["km zwölf Komma fünf"],
    "Talsperre 112": ["Talsperre eins eins zwo"],
}

WRONG = [
    (FIRE, "Zimmerbrand im 1. OG, 3 Verletzte, Lindenweg 12", "number-wrong"),
    (FIRE, "Zimmerbrand im 1. OG, 12 Verletzte, Lindenweg 2", "number-wrong"),
    (FIRE, "Zimmerbrand im 2. OG, 2 Verletzte, Lindenweg 12", "number-wrong"),
    (FIRE, "Zimmerbrand im 1. OG, 2 Verletzte, Lindenweg eins zwo drei", "number-wrong"),
    (FIRE, "Zimmerbrand im 1. OG, 2 Verletzte, Birkenweg 12", "fact-wrong"),
    (FIRE, "Zimmerbrand im 1. OG, 2 Verletzte, Lindenstraße 12", "fact-wrong"),
    (FIRE, "Zimmerbrand im Keller, 2 Verletzte, Lindenweg 12", "fact-wrong"),
    (FIRE, "Zimmerbrand im 1. OG, Lindenweg 12", "fact-missing"),
    (FIRE, "Zimmerbrand im 1. OG, 2 Verletzte, Lindenweg", "fact-missing"),
    (FIRE, "Das Wetter ist heute schön", "fact-missing"),
    ("Keine Verletzten", "Mehrere Verletzte", "fact-wrong"),
    ("Person verletzt", "Person unverletzt", "fact-wrong"),
    ("Person verletzt", "Keine Person verletzt", "fact-wrong"),
    ("Person ansprechbar", "Person nicht ansprechbar", "fact-wrong"),
    ("Person ansprechbar", "Person bewusstlos", "fact-wrong"),
    ("Person schwer verletzt", "Person leicht verletzt", "fact-wrong"),
    ("Person schwer verletzt", "Person verletzt", "fact-missing"),
    ("Feuer aus", "Feuer breitet sich aus", "fact-wrong"),
    ("Feuer aus", "Feuer", "fact-missing"),
    ("Einsatzbereit", "Nicht einsatzbereit", "fact-wrong"),
    ("Benötigen einen RTW", "Benötigen eine Drehleiter", "fact-wrong"),
    ("Benötigen einen RTW", "Benötigen drei RTW", "number-wrong"),
    ("Benötigen einen RTW", "Benötigen keinen RTW", "fact-wrong"),
    ("Benötigen 2 RTW und 1 NEF", "Benötigen 1 RTW und 2 NEF", "number-wrong"),
    ("Status 4", "Status 3", "fact-wrong"),
    ("Ja", "Nein", "fact-wrong"),
    ("14:35 Uhr", "vierzehn Uhr dreiundfünfzig", "time-wrong"),
    ("14:00 Uhr", "14 Uhr 30", "time-wrong"),
    ("01:15 Uhr", "elf Uhr fünf", "time-wrong"),
    (STRENGTH, "Stärke 0/1/5/6", "strength-wrong"),
    (STRENGTH, "Stärke 1/0/8/9", "strength-wrong"),
    (STRENGTH, "Stärke null eins acht", "strength-wrong"),
    ("120 Meter", "eins zwanzig Meter", "number-wrong"),
]


@pytest.mark.parametrize(
    ("model", "answer"),
    [(model, text) for model, texts in RIGHT.items() for text in (model, *texts)],
)
def test_a_sensible_wording_passes(grade, model, answer):
    graded = grade(f"{model}, kommen", f"{answer} kommen")
    assert graded.verdict == "pass", graded.findings


@pytest.mark.parametrize(("model", "answer", "code"), WRONG)
def test_another_fact_fails(grade, model, answer, code):
    assert set(grade(f"{model}, kommen", f"{answer}, kommen").errors) == {code}


def test_an_unknown_wording_is_neither_right_nor_wrong(grade):
    graded = grade("Ölspur beseitigt, kommen", "Ölspur wegschnurpselt, kommen")
    [mark] = graded.marks
    assert (graded.verdict, mark.code) == ("unsure", "wording-unknown")
    assert graded.heard[mark.start : mark.end] == "wegschnurpselt"


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        ("Ölspur abgestreut, 200 Meter, kommen", "pass"),
        ("zweihundert Meter Ölspur sind jetzt beseitigt kommen", "pass"),
        ("Ölspur abgestreut, 300 Meter, kommen", "fail"),
        ("Ölspur nicht beseitigt, 200 Meter, kommen", "fail"),
        ("200 Meter, kommen", "fail"),
    ],
)
def test_named_facts_alone_decide(grade, answer, verdict):
    model = "Ölspur auf 200 Metern beseitigt, Bauhof ist verständigt, kommen"
    facts = (("Ölspur beseitigt", "Ölspur abgestreut"), ("200 Meter",))
    assert grade(model, answer, facts=facts).verdict == verdict


def test_zwei_in_a_message_is_only_a_hint_even_in_hessen(grade):
    [finding] = grade("2 Verletzte, kommen", "zwei Verletzte, kommen").findings
    assert (finding.code, finding.severity) == ("zwo", "hint")
