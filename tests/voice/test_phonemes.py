"""The lexicon, checked by the sounds that eSpeak NG makes of it."""

import re

import pytest

from speakcall.callsign.name import Callsign
from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.speech import for_voice
from speakcall.german.numbers import number_words
from tests.support.voices import phonemes

pytestmark = pytest.mark.usefixtures("espeak")

RULESETS = [Rulebook()[state] for state in [*Rulebook().states, None]]


def table(text):
    return dict(entry.strip().rsplit(" ", 1) for entry in text.split(","))


# Vowel length counts only where a mark stands: voices lengthen unstressed vowels as they like.
def departures(expected):
    said = phonemes(expected)
    return {
        word: said[word]
        for word, sounds in expected.items()
        if not re.fullmatch(re.sub("([aeiouyøɛ])(?!ː)", r"\1ː?", sounds), said[word])
    }


KENNWOERTER = table("""
    Abschnitt apʃnɪt, Abschnittsleiter apʃnɪtslaɪtɜ, Adler aːdlɜ, Akkon akɔn,
    Angriffstrupp angrɪfstrʊp, Antonius antoːniʊs, Äskulap ɛskulaːp,
    Behandlungsplatz bəhandlʊŋsplats, Bereitstellungsraum bəraɪtʃtɛlʊŋsraʊm, Bergwacht bɛr[gk]vaxt,
    Betreuungsplatz bətrɔøʊŋsplats, Betreuungszug bətrɔøʊŋstsuːk, Christoph krɪstɔf,
    Einsatzleiter aɪnzatslaɪtɜ, Einsatzleitstelle aɪnzatslaɪtʃtɛlə, Fahrer faːrɜ,
    Fahrzeugführer faːrtsɔøkfyːrɜ, Fernmeldezentrale fɛrnmɛldətsɛntraːlə, Florentine florəntiːnə,
    Florian floːriaːn, Führungsstab fyːrʊŋsʃtaːp, Gruppenführer grʊpənfyːrɜ, Heros heːrɔs,
    Johannes johanəs, Jonas joːnas, Justizia jʊstiːtsia, KatS kats, Kater kaːtɜ,
    Katharina katariːna, Landesverwaltungsamt landəsfɛrvaltʊŋsamt, Leitstelle laɪtʃtɛlə,
    Leitung laɪtʊŋ, Leopold leːopɔlt, Löschzug lœʃtsuːk, Malta malta, Maschinist maʃinɪst,
    Medizinische Task Force meditsiːnɪʃətaːskfoːrs, Melder mɛldɜ, Messzentrale mɛstsəntraːlə,
    Ministerium für Inneres und Sport minɪsteːriʊmfyːrɪnərəsʊntʃpɔrt, OrgL ɔrkɛl,
    Pelikan peːlikaːn, Rettung rɛtʊŋ, Rheinpfalz raɪnpfalts,
    Rotkreuz roːtkrɔøts, Sama zaːma, Samuel zaːmuəl,
    Sanitätszug zanitɛtstsuːk, Schlauchtrupp ʃlaʊxtrʊp, Service zœrvɪs,
    Sicherheitstrupp zɪçɜhaɪtstrʊp, Staffelführer ʃtafəlfyːrɜ, TEL teːeːɛl, Tetra teːtra,
    Triton triːton, Truppführer trʊpfyːrɜ, Wassertrupp vasɜtrʊp, Wasserwacht vasɜvaxt,
    Zugführer tsuːkfyːrɜ, erster Trupp eːrstɜtrʊp, zweiter Trupp tsvaɪtɜtrʊp,
    dritter Trupp drɪtɜtrʊp
""")

ONES = "nʊl aɪns tsvoː draɪ fiːr fynf zɛks ziːbən axt nɔøn".split()
TEENS = "tseːn ɛlf tsvœlf".split() + [
    f"{stem}tseːn" for stem in "draɪ fiːr fynf zɛç ziːp ax nɔøn".split()
]
TENS = "tsvantsɪç draɪsɪç fiːrtsɪç fynftsɪç zɛçtsɪç ziːptsɪç axtsɪç nɔøntsɪç".split()


def number(value, two="tsvaɪ"):
    if value < 20:
        return (ONES + TEENS)[value]
    tens, ones = divmod(value, 10)
    first = {1: "aɪn", 2: two}.get(ones, ONES[ones])
    return (f"{first}ʊn[td]?" if ones else "") + TENS[tens - 2]


def test_every_kennwort_and_role_of_every_ruleset():
    used = {
        word
        for rules in RULESETS
        for words in (rules.kennwoerter, rules.functions, *(f.words for f in rules.forms.values()))
        for word in words
    }
    assert used - KENNWOERTER.keys() == set(), "add the sounds of the new word"
    assert departures(KENNWOERTER) == {}


def test_every_number_of_every_ruleset():
    expected = {}
    for rules in RULESETS:
        if "kennzahl" not in rules.slots:
            continue
        for value in range(1, 100):
            written = rules.spell_kennzahl(value)
            zero = "nʊl" * (written.startswith("0") and rules.speech.zeros.style != "silent")
            expected[for_voice(Callsign(rules, kennzahl=written))] = zero + number(value)
    assert "null neun" in expected
    assert departures(expected) == {}


def test_the_radio_forms_of_numbers():
    expected = {"zwound" + number_words(n - 2): number(n, "tsvoː") for n in range(22, 100, 10)}
    expected |= table("00 nʊlnʊl, zwei tsvaɪ, zwohundert tsvoːhʊndɜt, einhundert aɪnhʊndɜt")
    expected |= {f"{number_words(n)}hundert": f"{ONES[n]}hʊndɜt" for n in range(3, 10)}
    assert departures(expected) == {}


def test_hard_places_letters_and_abbreviations():
    hard = table("""
        Aisch aɪʃ, Bentheim bɛnthaɪm, Böblingen bøːblɪŋən, Calw kalf, Cham kaːm,
        Cuxhaven kʊkshaːfən, Darmstadt darmʃtat, Diepholz diːphɔlts, Eichstätt aɪçʃtɛt,
        Erding eːrdɪŋ, Helmstedt hɛlmʃtɛt, Höchstadt hœçʃtat, Kaufbeuren kaʊfbɔørən,
        Landshut lantshuːt, Lüchow lyçoː, Northeim nɔrthaɪm, Rastatt raʃtat, Roth roːt,
        Soest zoːst, Uelzen yltsən, UELZEN yltsən, Vechta fɛçta, Vogelsbergkreis foːgəlsbɛrgkraɪs,
        Cäsar tsɛːzar, HLF haːɛlɛf, GW-San geːveːzan, LFKatS ɛlɛfkats, ELW eːɛlveː,
        Stadtbrandrat ʃtatbran[td]raːt, Gerätewagen gərɛːtəvaːgən, Container kɔnteːnɜ
    """)
    assert departures(hard) == {}


def test_no_name_of_a_ruleset_is_spelled_out_or_taken_for_english():
    names = {name for rules in RULESETS for name in rules.place_names}
    names |= {row.name for rules in RULESETS for part in rules.file.tables for row in part.rows}
    words = {word for name in names for word in re.findall(r"\b[A-ZÄÖÜ][a-zäöüß]{3,}\b", name)}
    assert len(words) > 600
    # A spelled "sch" is the most common way in which eSpeak NG gives up on a word.
    faulty = re.compile(r"\(en\)|ɛstseːhaː")
    assert {word: said for word, said in phonemes(words).items() if faulty.search(said)} == {}
