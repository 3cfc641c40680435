"""Answers to choose from."""

from collections.abc import Iterable
from random import Random
from string import ascii_lowercase

from speakcall.training.drills.views import Choice

STATUS_KEYS = tuple(Choice(key=digit, label=f"Status {digit}") for digit in "1234567890")


def lettered(right: str, wrong: Iterable[str], rng: Random) -> tuple[tuple[Choice, ...], str]:
    """The choices and the right one's key. Two keep their order, so that Ja is always a."""
    labels = sorted({right, *wrong})
    if len(labels) > 2:
        rng.shuffle(labels)
    choices = tuple(
        Choice(key=k, label=text) for k, text in zip(ascii_lowercase, labels, strict=False)
    )
    return choices, ascii_lowercase[labels.index(right)]


def some(labels: Iterable[str], rng: Random, count: int = 3) -> list[str]:
    distinct = sorted(set(labels))
    return rng.sample(distinct, min(count, len(distinct)))
