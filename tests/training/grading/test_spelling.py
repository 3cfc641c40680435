import pytest

from speakcall.training.grading.alphabets import ALPHABETS, spell

MAIER = "Maier, ich buchstabiere: Martha, Anton, Ida, Emil, Richard, kommen"


@pytest.mark.parametrize(
    ("text", "alphabet", "words"),
    [
        ("Schäch", "traditional", "Schule, Ärger, Charlotte"),
        ("Süß", "international", "Sierra, Uniform, Echo, Sierra, Sierra"),
        ("Öl-12", "din", "Umlaut Offenbach, Leipzig, eins, zwo"),
        ("René", "din", "Rostock, Essen, Nürnberg, Essen"),
    ],
)
def test_spell(text, alphabet, words):
    assert ", ".join(spell(text, alphabet)) == words


@pytest.mark.parametrize("alphabet", ALPHABETS)
def test_each_alphabet_is_right_in_itself_and_wrong_in_the_others(grade, alphabet):
    word = "abcdefghijklmnopqrstuvwxyzäöüß"
    model = ", ".join(spell(word, alphabet))
    for other in ALPHABETS:
        answer = " ".join(spell(word, other)).lower()
        errors = set(grade(model, answer, alphabet=alphabet).errors)
        assert errors == (set() if other == alphabet else {"alphabet-wrong"})
        assert grade(model, answer).verdict == "pass"


@pytest.mark.parametrize(
    ("model", "answer"),
    [
        (MAIER, "maier ich buchstabiere marta anton ida emil richard kommen"),
        (
            MAIER,
            "Der Name ist Maier, ich buchstabiere M wie Martha, Anton, Ida, Emil, Richard, kommen",
        ),
        (MAIER, MAIER.replace("Anton", "Emil, ich berichtige, Martha, Anton")),
        (MAIER, MAIER.replace("Anton", "Emil, ich berichtige, Anton")),
        (MAIER, MAIER.replace("Martha", "Mike")),
        ("Kaufmann, Samuel, Zacharias", "Konrad Siegfried Zeppelin"),
        ("Schule, Übermut", "Samuel Cäsar Heinrich Ulrich Emil"),
        ("Otto, Ludwig, Ludwig", "Otto Doppel-Ludwig"),
        ("Samuel, Emil, Emil", "See, ich buchstabiere: Samuel, Emil, Emil, kommen"),
        ("Kaufmann, Samuel, eins, zwo", "Kaufmann Samuel 12"),
        (
            "Lauweg, ich buchstabiere: Ludwig, Anton, Ulrich, 3 Verletzte, kommen",
            "Lauweg ich buchstabiere Ludwig Anton Ulrich drei Verletzte kommen",
        ),
    ],
)
def test_right_spellings(grade, model, answer):
    graded = grade(model, answer)
    assert graded.verdict == "pass", graded.findings


@pytest.mark.parametrize(
    ("right", "said", "code", "marked"),
    [
        ("Anton", "Emil", "spelling-wrong", "Emil"),
        ("Anton, ", "", "spelling-wrong", ""),
        ("Richard", "Richard, Theodor", "spelling-wrong", "Theodor"),
        ("Martha", "Mama", "spelling-word", "Mama"),
        ("Richard", "Rudolf", "spelling-word", "Rudolf"),
        ("ich buchstabiere:", "", "buchstabiere-missing", ""),
        ("Maier, ", "", "fact-missing", ""),
        (": Martha, Anton, Ida, Emil, Richard", "", "spelling-wrong", ""),
    ],
)
def test_wrong_spellings(grade, right, said, code, marked):
    graded = grade(MAIER, MAIER.replace(right, said))
    assert graded.errors == [code]
    assert [graded.heard[mark.start : mark.end] for mark in graded.marks] == [marked]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ("Berlin Aachen Rostock", "Statt „Aachen“ muss es „Umlaut Aachen“ heißen."),
        ("Berlin Essen Rostock", "Statt „Essen“ muss es „Umlaut Aachen“ heißen."),
        ("Berlin Umlaut Unna Rostock", "Statt „Umlaut Unna“ muss es „Umlaut Aachen“ heißen."),
        ("Berlin Rostock", "Beim Buchstabieren fehlt „Umlaut Aachen“."),
        ("Berlin Ärger Rostock", "hat dafür „Umlaut Aachen“."),
        ("weiß nicht", "Berlin, Umlaut Aachen, Rostock."),
    ],
)
def test_feedback_gives_an_umlaut_its_own_word(grade, answer, message):
    (finding,) = grade("Berlin, Umlaut Aachen, Rostock", answer, alphabet="din").findings
    assert finding.message.endswith(message)


def test_an_umlaut_for_a_plain_vowel_is_put_right_as_a_whole(grade):
    graded = grade("Berlin, Aachen, Rostock", "Berlin Umlaut Aachen Rostock", alphabet="din")
    assert [f.message for f in graded.findings] == [
        "Statt „Umlaut Aachen“ muss es „Aachen“ heißen."
    ]
