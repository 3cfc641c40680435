"""Lemmas, word classes and the joints of compounds, by the Hanover Tagger (HanTa)."""

from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, Literal, NamedTuple

WordClass = Literal["noun", "name", "verb", "adjective", "other"]

_LONGEST_WORD = 40
_COMMON = -20
"""The least log probability of a word that the tagger has seen, and has not just guessed at."""
_CLASSES: dict[str, WordClass] = {"NN": "noun", "NE": "name", "VV": "verb", "AD": "adjective"}
_STEMS = ("NN", "NE", "VV", "ADJ")


class Analysis(NamedTuple):
    lemma: str
    """In lower case. That of a participle is its verb, also where it is used as an adjective."""
    word_class: WordClass
    is_participle: bool = False
    is_common: bool = False
    """Whether it is surely a word of the language, and so no slip of the finger."""
    joints: tuple[int, ...] = ()
    """The positions at which the later parts of a compound begin."""


@cache
def _tagger() -> Any:
    from HanTa.HanoverTagger import HanoverTagger

    # The model is a pickle, and by its bare name the working folder would be searched first.
    return HanoverTagger(str(files("HanTa") / "morphmodel_ger.pgz"))


@lru_cache(maxsize=8192)
def analyse(word: str) -> Analysis:
    """What one word is, without its context. Case does not matter."""
    word = word.lower()
    if len(word) > _LONGEST_WORD or not word.isalpha():
        return Analysis(word, "name")
    tagger = _tagger()
    tag, probability = tagger.tag_word(word, cutoff=0, casesensitive=False)[0]
    morphemes = tagger.analyze(word, pos=tag, taglevel=3)[1]
    is_participle = any(kind == "SUF_PP" for _, kind in morphemes)
    lemma = tagger.analyze(word, pos=tag)[0]
    if is_participle and not tag.startswith("VV"):
        lemma = tagger.analyze(lemma, pos="VV(PP)")[0]
    word_class = "other" if tag == "ADV" else _CLASSES.get(tag[:2], "other")
    return Analysis(
        lemma.lower(), word_class, is_participle, probability > _COMMON, _joints(morphemes)
    )


def _joints(morphemes: list[tuple[str, str]]) -> tuple[int, ...]:
    joints = []
    position = 0
    has_stem = False
    for text, kind in morphemes:
        if kind.startswith(_STEMS):
            if has_stem:
                joints.append(position)
            has_stem = True
        position += len(text)
    return tuple(joints)
