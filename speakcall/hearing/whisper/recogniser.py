"""The readings of a clip: its free transcript, with each callsign heard again by what can be."""

from collections import defaultdict

import numpy as np

from speakcall.audio.clip import Clip
from speakcall.fleet.directory import Directory
from speakcall.hearing.engine import Reading
from speakcall.hearing.matching.matcher import Matcher
from speakcall.hearing.matching.tokens import tokenise
from speakcall.hearing.whisper.names import Name, Names
from speakcall.hearing.whisper.network import Network, Tokens
from speakcall.hearing.whisper.odds import Odds
from speakcall.hearing.whisper.search import Ending, RowSearch
from speakcall.hearing.whisper.spelling import Spelling
from speakcall.hearing.whisper.spots import Spot, spots
from speakcall.hearing.whisper.transcribing import SHORTEST_SPEECH, encoded, speech_seconds, transcribed
from speakcall.hearing.whisper.tree import Tree

_NAME_SILENCE = 0.6
_NAME_WEIGHT = 0.8
_NO_NUMBERS_AT, _NO_GARBLED_NUMBERS_AT = 12.0, 9.0
_WITHIN = 9.0
_MOST_NAMES, _MOST_ROWS, _MOST_READINGS = 4, 16, 6
LOG = []


class WhisperRecogniser:
    def __init__(self, network: Network, spelling: Spelling, directory: Directory) -> None:
        self._network, self._spelling = network, spelling
        self._matcher = Matcher(directory)
        self._names = Names(directory, self._matcher.phrasebook)
        self._odds = Odds(directory)

    def captions(self) -> None:
        return None

    def readings(self, clip: Clip) -> list[Reading]:
        if (spoken := speech_seconds(clip)) < SHORTEST_SPEECH:
            return []
        sound = encoded(self._network, clip, 5.0)
        trees = [Tree(self._network, sound, opening) for opening in self._spelling.openings]
        text = self._network.text(transcribed(self._network, trees[0], spoken)).strip()
        LOG.append(("free", text))
        pieces: list[list[Reading]] = []
        done = 0
        for spot in spots(self._matcher.match(text), self._names):
            pieces.append([Reading(text[done : spot.start], 0.0)])
            before = "".join(piece[0].text for piece in pieces)
            pieces.append(self._heard_again(trees, text, spot, before))
            done = spot.ends[-1]
        return _combined([*pieces, [Reading(text[done:], 0.0)]])

    def _heard_again(self, trees: list[Tree], text: str, spot: Spot, before: str) -> list[Reading]:
        """The readings of one spot, one for each meaning, the best first and at 0."""
        name, whole = text[spot.start : spot.middle], text[spot.start : spot.ends[-1]]
        names = self._named(trees[0], before, name, text[spot.middle :])
        LOG.append(("spot", name, whole, names))
        if len(names) == 1 and names[0].text == name and not self._matcher.match(whole).mentions:
            return [Reading(whole, 0.0)]
        rows = self._numbered(trees, text, spot, before, names)
        by_meaning: dict[object, list[Reading]] = defaultdict(list)
        for one in names:
            for row in rows:
                if one.score + row.score > names[0].score + rows[0].score - _WITHIN:
                    numbers, _, rest = row.text.partition("\n")
                    match = self._matcher.match(f"{one.text}{numbers}".strip())
                    meaning = tuple(c.callsign for m in match.mentions for c in m.meanings)
                    score = one.score + row.score + self._odds.of(match)
                    LOG.append(("reading", match.heard, one.score, row.score, self._odds.of(match), [str(m) for m in meaning]))
                    by_meaning[meaning].append(Reading(match.heard + rest, score))
        merged = _ranked(
            [
                Reading(_ranked(same)[0].text, np.logaddexp.reduce([r.score for r in same]))
                for same in by_meaning.values()
            ]
        )
        return [Reading(r.text, float(r.score - merged[0].score)) for r in merged[:_MOST_READINGS]]

    def _named(self, tree: Tree, before: str, heard: str, rest: str) -> list[Reading]:
        if not heard:
            return [Reading("", 0.0)]
        candidates = self._names.candidates(heard)
        paths = [self._tokens(before + name.text) for name in candidates]
        tree.grow(paths)
        # A name must take up all the sound before its numbers.
        ends = {self._network.end, *self._network.tokens(","), *self._network.tokens(".")}
        ends |= {*self._network.tokens(rest)[:1]}
        ends |= {tokens[0] for number in self._spelling.numbers() for tokens in number.tokens}
        scores = [
            score + float(np.logaddexp.reduce(tree.chances(path, sorted(ends))))
            for path, score in zip(paths, tree.scores(paths), strict=True)
        ]
        leanings = self._spelling.on_silence([name.text for name in candidates])
        scored = list(zip(candidates, scores, leanings, strict=True))
        LOG.extend(("name", *x) for x in scored)

        def weighed(name: Name, score: float, leaning: float) -> float:
            return _NAME_WEIGHT * (score - _NAME_SILENCE * leaning) + name.prior

        # Gibberish is unlikely on silence too, and must not gain more by that than a real name.
        known = max((entry for entry in scored if entry[0].known), key=lambda e: weighed(*e))
        found = [
            Reading(name.text, weighed(name, score, leaning if name.known else max(leaning, known[2])))
            for name, score, leaning in scored
        ]
        return _near(found, _MOST_NAMES)

    def _numbered(
        self, trees: list[Tree], text: str, spot: Spot, before: str, names: list[Reading]
    ) -> list[Reading]:
        heard, last = text[spot.middle : spot.ends[-1]], spot.ends[-1]
        start = self._tokens(before + names[0].text + "," * heard.startswith(","))
        listed = self._odds.rows_at(name.text for name in names)
        tokens = tokenise(heard)
        values = {int(token.digits[:9]) for token in tokens if token.digits}
        numbers = self._spelling.numbers(values.union(*listed))
        longest = 2 + sum(len(token.digits or "?") for token in tokens)
        endings = [self._ending(trees[0], text, end, last) for end in spot.ends]
        search = RowSearch(self._network, trees, [start, start], endings)
        found = search.rows(numbers, self._odds.promise(listed), longest)
        LOG.append(("rows", found))
        rows: dict[str, float] = {}
        for each in found:
            row = f" {', '.join(map(str, each.row))}\n{text[spot.ends[each.ending] : last]}"
            rows[row] = float(np.logaddexp(rows.get(row, -np.inf), each.score))
        # If no row fits nearly as well as the transcript's own words, they were something else.
        path = (*self._tokens(f"{before}{names[0].text}{heard}"), endings[-1].token)
        lead = trees[0].scores([path], len(start))[0] - max(each.in_figures for each in found)
        LOG.append(("lead", lead))
        cut = spot.ends[0] - spot.middle
        doubt = _NO_NUMBERS_AT if cut else _NO_GARBLED_NUMBERS_AT
        rows.setdefault(f"{heard[:cut]}\n{heard[cut:]}", max(rows.values()) + (lead - doubt) / 2)
        return _near([Reading(*row) for row in rows.items()], _MOST_ROWS)

    def _ending(self, tree: Tree, text: str, end: int, last: int) -> Ending:
        following = tokenise(text[end:])[:1]
        if not following:
            return Ending(self._network.end, 0.0)
        token = self._tokens(following[0].text)[0]
        passed = len(self._tokens(text[: end + following[0].start])) + 1
        return Ending(token, tree.scores([self._tokens(text[:last])], passed)[0])

    def _tokens(self, text: str) -> Tokens:
        return self._network.tokens(f" {text.strip()}") if text.strip() else ()


def _ranked(readings: list[Reading]) -> list[Reading]:
    return sorted(readings, key=lambda reading: -reading.score)


def _near(readings: list[Reading], most: int) -> list[Reading]:
    ranked = _ranked(readings)
    return [reading for reading in ranked[:most] if reading.score > ranked[0].score - _WITHIN]


def _combined(pieces: list[list[Reading]]) -> list[Reading]:
    """The best of each piece, and then the texts that depart from it in one piece."""
    best = [piece[0].text for piece in pieces]
    others = [
        Reading("".join([*best[:index], other.text, *best[index + 1 :]]), other.score)
        for index, piece in enumerate(pieces)
        for other in piece[1:]
    ]
    return [Reading("".join(best), 0.0), *_ranked(others)]
