"""One result from an engine's scored readings of one clip."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from speakcall.matching.result import MOST_CANDIDATES, Candidate, Match, Mention, Role


@dataclass(frozen=True, slots=True)
class Hypothesis:
    """One way to understand a whole clip, as text that the matcher reads.

    `score` is a natural logarithm: of two readings of one clip, the one whose score is higher
    by 1 is e times as likely on the sound alone. Whether a unit is listed is not part of it.
    """

    text: str
    score: float


class Caution(NamedTuple):
    """How far an engine's scores can be trusted. Both are natural logarithms, as scores are."""

    listed_bonus: float = 2.0
    """What a reading gains if its callsign is listed: most callsigns on the air are."""
    margin: float = 1.5
    """How far the best reading must be ahead of one that names another unit."""


def weigh(scored: Iterable[tuple[float, Match]], caution: Caution) -> Match:
    """The best match, with each mention `ambiguous` that a close rival understands otherwise."""
    ranked = sorted(
        (
            (score + caution.listed_bonus * _is_listed(match.subject), match)
            for score, match in scored
            if math.isfinite(score)
        ),
        key=lambda entry: -entry[0],
    )
    if not ranked:
        return Match("")
    top, best = ranked[0]
    rivals = [dict(_by_part(match)) for score, match in ranked[1:] if top - score < caution.margin]
    mentions = [
        _doubted(mention, [rival.get(part) for rival in rivals], is_subject=mention is best.subject)
        for part, mention in _by_part(best)
    ]
    return Match.of(best.heard, mentions, best.findings)


def _is_listed(mention: Mention | None) -> bool:
    return mention is not None and any(candidate.unit for candidate in mention.meanings)


def _by_part(match: Match) -> Iterator[tuple[tuple[Role, int] | None, Mention]]:
    """Each mention with the part it plays, to compare readings by. The subject's is None."""
    seen: Counter[Role] = Counter()
    for mention in match.mentions:
        if mention is match.subject:
            yield None, mention
        else:
            yield (mention.role, seen[mention.role]), mention
            seen[mention.role] += 1


def _doubted(mention: Mention, rivals: list[Mention | None], *, is_subject: bool) -> Mention:
    if not mention.meanings:
        return mention
    meanings: dict[object, Candidate] = {}
    for reading in filter(None, (mention, *rivals)):
        for candidate in reading.meanings:
            meanings.setdefault(candidate.callsign, candidate)
    perhaps_nothing = is_subject and not all(rival and rival.meanings for rival in rivals)
    if (len(meanings) > 1 or perhaps_nothing) and any(c.unit for c in meanings.values()):
        candidates = tuple(meanings.values())[:MOST_CANDIDATES]
        return replace(
            mention, status="ambiguous", callsign=None, opta=None, unit=None, candidates=candidates
        )
    return mention
