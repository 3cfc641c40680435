"""The word classes of `words.toml`, which explains them, folded as `Token.word` has them."""

import re
from string import ascii_lowercase

from speakcall.german.datafile import entries, load_beside
from speakcall.german.text import fold

_FILE = load_beside(__file__, dict[str, dict[str, str]])


def is_listed(table: str, key: str) -> bool:
    return key in _FILE[table]


def as_written(table: str, key: str) -> tuple[str, ...]:
    """The entries of one list in their own spelling and order."""
    return tuple(entries(_FILE[table][key]))


def folded(table: str, key: str) -> frozenset[str]:
    """The entries of one list, each word folded and a phrase's words parted by blanks."""
    return frozenset(" ".join(map(fold, entry.split())) for entry in as_written(table, key))


VON = folded("from", "correct")
WRONG_LINKS = folded("from", "wrong")
FROM = VON | folded("from", "misheard")
LIKE_FROM = folded("from", "alike")
FOR = folded("call", "for")
TO = folded("call", "to")
HERE = folded("call", "here")
LINKS = FROM | FOR | TO | HERE
TO_ALL = folded("call", "to_all")
BEFORE_THE_CALL = folded("call", "before")
PADDING = folded("call", "padding")
JOINING = folded("call", "joining")
IN_MESSAGE = folded("call", "in_message")
MOVEMENTS = folded("call", "movements")

CLOSERS = folded("closer", "correct")
OVER = CLOSERS | folded("closer", "misheard")
ENDE_DEMANDED = folded("closer", "demanded")

QUESTION_WORDS = folded("question", "words")

CORRECTION = folded("correction", "correct")
WRONG_CORRECTION = folded("correction", "wrong")
COLLOQUIAL_CORRECTION = folded("correction", "colloquial")
DOUBTFUL_CORRECTION = folded("correction", "doubtful")
REFLEXIVE = folded("correction", "reflexive")
ALTERNATIVES = folded("correction", "alternatives")
LEADING_TO_CORRECTION = folded("correction", "leading")
MISHEARD_CORRECTION = folded("correction", "misheard")

REPEAT_REQUESTS = folded("repeat", "requests")
AGAIN = folded("repeat", "again")

COURTESIES = folded("manners", "courtesies")
DU = folded("manners", "du")
JARGON = folded("manners", "jargon")
OPENERS = folded("manners", "openers")
NEGATIV = folded("manners", "negativ")

DENIALS = folded("small", "denials")
ARTICLES = folded("small", "articles")
LOCATIVES = folded("small", "locatives")
VERBS = folded("small", "verbs")
AUXILIARIES = folded("small", "auxiliaries")
FILLERS = folded("small", "fillers")

IN_PLACE_NAMES = folded("name", "in_places")
TOWN_TITLES = folded("name", "titles")
SAINTS = folded("name", "saints")
DISTRICT_BEFORE = folded("name", "district_before")
DISTRICT_AFTER = folded("name", "district_after")
WITH = folded("name", "with")
TYPE_ADDITIONS = folded("name", "type_additions")
LETTER_NAMES = dict(zip(ascii_lowercase, as_written("name", "letters"), strict=True))
STREET_ENDINGS = tuple(sorted(folded("name", "street_endings")))

LIKE_NUMBERS = folded("number", "misheard")
COUNTED = folded("number", "counted")
RANGE = folded("number", "range")
ORDERED = folded("number", "ordered")

PROCEDURE = LINKS | OVER | folded("call", "other") | folded("call", "courtesies")
COMMON = (
    PROCEDURE | ARTICLES | LOCATIVES | VERBS | folded("small", "other") | folded("number", "labels")
)
BEFORE_NAMES = COMMON | folded("name", "before")
NEVER_IN_A_NAME = (
    CLOSERS
    | VON
    | FOR
    | HERE
    | folded("call", "other")
    | folded("name", "never_inside")
    | {phrase for phrase in COURTESIES | JARGON if " " not in phrase}
)


def without_district_word(place: str) -> str:
    """ "Kassel" for "Kreis Kassel", and "Dachau" for "Dachau-Land"; any other name stays."""
    first, _, rest = place.partition(" ")
    if rest and fold(first) in DISTRICT_BEFORE:
        return rest
    found = re.fullmatch(r"(.+)[- ](\w+)", place)
    return found[1] if found and fold(found[2]) in DISTRICT_AFTER else place
