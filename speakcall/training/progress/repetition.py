"""Which items a trainee should see again, by FSRS.

The schedule is worked out from the answers each time rather than stored, so that it follows an
overruled verdict.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime

from fsrs import Card, Rating, Scheduler

from speakcall.training.progress.records import Answer


@dataclass(frozen=True, slots=True)
class Schedule:
    due: list[str] = field(default_factory=list)
    """Items to ask now, the weakest first."""
    resting: frozenset[str] = frozenset()
    """Items that sit well for now. They are asked only when no other is left."""


def _rating(answer: Answer) -> Rating:
    if answer.final == "fail":
        return Rating.Again
    return Rating.Hard if answer.hinted or not answer.first_try else Rating.Good


def schedule(answers: Iterable[Answer], at: datetime | None = None) -> Schedule:
    """`answers` are one trainee's, the oldest first."""
    # Without steps, a right answer rests for days and not for minutes, as suits a weekly class.
    scheduler = Scheduler(learning_steps=(), relearning_steps=(), enable_fuzzing=False)
    cards: dict[str, Card] = {}
    missed: dict[str, bool] = {}
    for answer in answers:
        if answer.final in ("pass", "fail"):
            # With an id of our own, fsrs does not sleep to make a unique one.
            card = cards.get(answer.item) or Card(card_id=len(cards))
            when = answer.at.astimezone(UTC)
            cards[answer.item], _ = scheduler.review_card(card, _rating(answer), when)
            if answer.first_try:
                missed[answer.item] = answer.final == "fail"
    at = at or datetime.now(UTC)
    due = [item for item, card in cards.items() if missed.get(item) or card.due <= at]
    due.sort(key=lambda item: (not missed.get(item), cards[item].stability or 0))
    return Schedule(due, frozenset(cards) - frozenset(due))
