"""The readings of a clip: its free transcript, with each callsign heard again by what can be."""

from collections import defaultdict
from heapq import nsmallest
from itertools import product

import numpy as np

from speakcall.audio.clip import Clip
from speakcall.callsign.name import FREE, Callsign
from speakcall.fleet.directory import Directory
from speakcall.german.tokens import tokenise
from speakcall.hearing.whisper.name_search import Named, NameSearch
from speakcall.hearing.whisper.names import Names, unlikeness
from speakcall.hearing.whisper.network import Network
from speakcall.hearing.whisper.odds import Odds
from speakcall.hearing.whisper.options import ScoredCallsign
from speakcall.hearing.whisper.rehearing import reheard
from speakcall.hearing.whisper.row_search import Ending, Found, RowSearch
from speakcall.hearing.whisper.spelling import Row, Spelling
from speakcall.hearing.whisper.spots import Spot, spots, whole_spot
from speakcall.hearing.whisper.transcribing import (
    SHORTEST_SPEECH,
    encoded,
    speech_seconds,
    transcribed,
)
from speakcall.hearing.whisper.tree import Tree
from speakcall.matching.matcher import Matcher
from speakcall.matching.result import Match
from speakcall.matching.weighing import Hypothesis

_HOPELESS = 30.0
"""A name that is this much less likely than the transcript's whole words is not followed up."""
_NO_ROW = 2.0
_SUGGESTED = 3
_WITHIN = 10.0
_MOST_NAMES, _MOST_READINGS = 6, 6


class WhisperRecogniser:
    def __init__(self, network: Network, spelling: Spelling, directory: Directory) -> None:
        self._network, self._spelling = network, spelling
        self._matcher = Matcher(directory)
        self._names = Names(directory, self._matcher.phrasebook)
        self._name_search = NameSearch(network, spelling, self._names)
        self._odds = Odds(directory)

    def captions(self) -> None:
        return None

    def readings(self, clip: Clip) -> list[Hypothesis]:
        if (spoken := speech_seconds(clip)) < SHORTEST_SPEECH:
            return []
        mended = self._names.with_functions_mended
        found = reheard(
            clip,
            lambda changed: self._heard(changed, spoken),
            lambda text: _meaning(self._matcher.match(text)),
        )
        return [Hypothesis(mended(each.text), each.score) for each in found]

    def _heard(self, clip: Clip, spoken: float) -> list[Hypothesis]:
        sound = encoded(self._network, clip)
        trees = [Tree(self._network, sound, opening) for opening in self._spelling.openings]
        text = self._network.text(transcribed(self._network, trees[0], spoken)).strip()
        transcript = self._matcher.match(text)
        found = spots(transcript, self._names)
        if whole := whole_spot(transcript, found, self._names, spoken):
            readings = self._heard_again(trees, text, whole, "")
            if readings[0].text != text or found in ([], [whole]):
                return readings
        pieces: list[list[Hypothesis]] = []
        done = 0
        for spot in found:
            pieces.append([Hypothesis(text[done : spot.start], 0.0)])
            before = "".join(piece[0].text for piece in pieces)
            pieces.append(self._heard_again(trees, text, spot, before))
            done = spot.ends[-1]
        return _combined([*pieces, [Hypothesis(text[done:], 0.0)]])

    def _heard_again(
        self, trees: list[Tree], text: str, spot: Spot, before: str
    ) -> list[Hypothesis]:
        """The readings of one spot, one for each meaning, the best first and at 0."""
        heard = text[spot.start : spot.ends[-1]]
        if not (options := self._options(trees, text, spot, before)):
            return [Hypothesis(heard, 0.0)]
        best, as_heard = max(options, key=lambda option: option.score), self._matcher.match(heard)
        doubt = best.doubt
        if _is_no_row(as_heard):
            doubt = max(doubt, _NO_ROW)
        scored = [(option.score, option.match, option.rest) for option in options]
        return _by_meaning([*scored, (best.score + doubt, as_heard, "")])

    def _options(
        self, trees: list[Tree], text: str, spot: Spot, before: str
    ) -> list[ScoredCallsign]:
        heard, words = text[spot.start : spot.ends[-1]], self._network.words
        following = self._network.tokens(text[spot.ends[-1] :])[:2] or (self._network.end,)
        own = trees[0].scores([words(before + heard) + following])[0]
        # A garbled word before the first number may be a number, or a part of the place.
        first = next((token.start for token in tokenise(heard) if token.is_number), 0)
        versions = [text[spot.start : spot.middle], *filter(None, [heard[:first].rstrip(" ,.")])]
        names = self._name_search.names(trees[0], before, versions, text[spot.middle :])
        names = [name for name in names[:_MOST_NAMES] if name.score > names[0].score - _WITHIN]
        if own - max(name.plain for name in names) > _HOPELESS:
            return []
        endings = [self._ending(trees[0], text, spot, end, before) for end in spot.ends]
        rows = self._rows(trees, text, spot, before, names, endings)
        options = []
        for name, row in product(names, rows):
            if name.score + row.score > names[0].score + rows[0].score - _WITHIN:
                end = spot.ends[row.ending]
                said = f"{name.text} {_figures(row.row)}".strip()
                match = self._matcher.match(said)
                rest = text[end : spot.ends[-1]]
                unlike = unlikeness(text[spot.start : end], said)
                options.append(ScoredCallsign(name, row, match, rest, self._odds.of(match), unlike))
        return options

    def _rows(
        self,
        trees: list[Tree],
        text: str,
        spot: Spot,
        before: str,
        names: list[Named],
        endings: list[Ending],
    ) -> list[Found]:
        heard = text[spot.middle : spot.ends[-1]]
        start = self._network.words(before + names[0].text)
        listed = self._odds.rows_at(name.text for name in names)
        tokens = tokenise(heard)
        values = {int(token.digits[:9]) for token in tokens if token.digits}
        numbers = self._spelling.numbers(values.union(*listed))
        search = RowSearch(self._network, self._spelling, trees, start, endings)
        # The search passes over a row whose first number is garbled, however well the rest fits.
        is_garbled = not all(token.is_number for token in tokens)
        own = sorted(self._odds.rows_at([names[0].text])) if is_garbled else []
        alike = nsmallest(_SUGGESTED, own, key=lambda row: unlikeness(heard, _figures(row)).sounds)
        return search.rows(numbers, self._odds.promise(listed), alike)

    def _ending(self, tree: Tree, text: str, spot: Spot, end: int, before: str) -> Ending:
        words = self._network.words
        following = tokenise(text[end:])[:1]
        if not following:
            return Ending(self._network.end, 0.0)
        passed = len(words(before + text[spot.start : end + following[0].start])) + 1
        standing = tree.scores([words(before + text[spot.start : spot.ends[-1]])], passed)[0]
        return Ending(words(following[0].text)[0], standing)


def _figures(row: Row) -> str:
    return ", ".join(map(str, row))


def _is_no_row(match: Match) -> bool:
    """Whether no search for numbers would find this callsign, such as a leader's by title."""
    names = [meaning.callsign for mention in match.mentions for meaning in mention.meanings]
    return any(name.form == FREE or (name.function and not name.kennzahl) for name in names)


def _meaning(match: Match) -> tuple[Callsign, ...]:
    return tuple(each.callsign for mention in match.mentions for each in mention.meanings)


def _by_meaning(scored: list[tuple[float, Match, str]]) -> list[Hypothesis]:
    same: dict[object, list[Hypothesis]] = defaultdict(list)
    for score, match, rest in scored:
        same[_meaning(match)].append(Hypothesis(match.heard + rest, score))
    merged = _ranked(
        [
            Hypothesis(_ranked(readings)[0].text, np.logaddexp.reduce([r.score for r in readings]))
            for readings in same.values()
        ]
    )
    return [Hypothesis(r.text, float(r.score - merged[0].score)) for r in merged[:_MOST_READINGS]]


def _ranked(readings: list[Hypothesis]) -> list[Hypothesis]:
    return sorted(readings, key=lambda reading: -reading.score)


def _combined(pieces: list[list[Hypothesis]]) -> list[Hypothesis]:
    """The best of each piece, and then the texts that depart from it in one piece."""
    best = [piece[0].text for piece in pieces]
    others = [
        Hypothesis("".join([*best[:index], other.text, *best[index + 1 :]]), other.score)
        for index, piece in enumerate(pieces)
        for other in piece[1:]
    ]
    return [Hypothesis("".join(best), 0.0), *_ranked(others)]
