"""One result from an engine's n-best list for one clip."""

import logging
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import msgspec

from speakcall.debug import trial_run
from speakcall.matching.result import MOST_CANDIDATES, Candidate, Match, Mention, Role

_log = logging.getLogger(__name__)
_MOST_LOGGED = 12


@dataclass(frozen=True, slots=True)
class Hypothesis:
    """One way to understand a whole clip, as text that the matcher reads.

    `score` is a natural logarithm: of two hypotheses for one clip, the engine takes the one whose
    score is higher by 1 to be e times as likely.
    """

    text: str
    score: float


class Caution(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """How far an engine's scores can be trusted. Both are natural logarithms, as scores are."""

    listed_bonus: float = 2.0
    """What a hypothesis gains if its callsign is listed, as most callsigns on the air are.

    It is about 0 for an engine whose scores hold such a prior already.
    """
    margin: float = 1.5
    """How far the best hypothesis must be ahead of one that names another unit."""

    def bonus(self, match: Match) -> float:
        return self.listed_bonus if _is_listed(match.subject) else 0.0


def weigh(scored: Iterable[tuple[float, Match]], caution: Caution) -> Match:
    """The best match, with each mention `ambiguous` that a close rival understands otherwise."""
    ranked = []
    with trial_run():
        for score, match in scored:
            if math.isfinite(score):
                ranked.append((score + caution.bonus(match), match))
    if not ranked:
        return Match("")
    ranked.sort(key=lambda entry: -entry[0])
    if _log.isEnabledFor(logging.DEBUG):
        _log_ranking(ranked, caution)
    top, best = ranked[0]
    rivals = [dict(_by_part(match)) for score, match in ranked[1:] if top - score < caution.margin]
    mentions = []
    for part, mention in _by_part(best):
        rival_mentions = [rival.get(part) for rival in rivals]
        mentions.append(_doubted(mention, rival_mentions, is_subject=mention is best.subject))
    return Match.of(best.heard, mentions, best.findings)


def _log_ranking(ranked: list[tuple[float, Match]], caution: Caution) -> None:
    _log.debug("%d Hypothesen; nötiger Vorsprung %.2f", len(ranked), caution.margin)
    _log.debug("   Summe  Modell   Liste  Text -> Ergebnis")
    for total, match in ranked[:_MOST_LOGGED]:
        bonus = caution.bonus(match)
        result = f"{match.status} {match.callsign or ''}".strip()
        _log.debug("%8.2f%8.2f%8.2f  „%s“ -> %s", total, total - bonus, bonus, match.heard, result)


def _is_listed(mention: Mention | None) -> bool:
    return mention is not None and any(candidate.unit for candidate in mention.meanings)


def _by_part(match: Match) -> Iterator[tuple[tuple[Role, int] | None, Mention]]:
    """Each mention with the part it plays, to compare hypotheses by. The subject's is None."""
    seen: Counter[Role] = Counter()
    for mention in match.mentions:
        if mention is match.subject:
            yield None, mention
        else:
            yield (mention.role, seen[mention.role]), mention
            seen[mention.role] += 1


def _doubted(mention: Mention, rivals: list[Mention | None], *, is_subject: bool) -> Mention:
    """The mention, made `ambiguous` if a listed unit is one of several things that it may mean."""
    if not mention.meanings:
        return mention
    meanings: dict[object, Candidate] = {}
    for version in filter(None, (mention, *rivals)):
        for candidate in version.meanings:
            meanings.setdefault(candidate.callsign, candidate)
    perhaps_nothing = is_subject and not all(rival and rival.meanings for rival in rivals)
    has_listed = any(candidate.unit for candidate in meanings.values())
    if has_listed and (len(meanings) > 1 or perhaps_nothing):
        candidates = tuple(meanings.values())[:MOST_CANDIDATES]
        return replace(
            mention, status="ambiguous", callsign=None, opta=None, unit=None, candidates=candidates
        )
    return mention
