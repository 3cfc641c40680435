"""A term: one thing, place, state, action, quality or amount that a message names."""

from dataclasses import dataclass, field
from typing import Literal

from speakcall.training.meaning.amounts import Amount
from speakcall.training.meaning.vocabulary import Kind, Sense

TermKind = Literal[Kind, "name", "street", "amount"]
Phase = Literal["done", "open", "named", ""]
"""Of an action. One that is only `named`, as by "Rettung", may be either."""

NOUNS = ("thing", "place", "name", "street")


@dataclass(eq=False, slots=True)
class Term:
    """What `tokens[first:last]` say. The parts of a compound are terms on the same token."""

    first: int
    last: int
    kind: TermKind
    senses: frozenset[Sense] = frozenset()
    """A word that is not in the vocabulary has its stem for a sense."""
    stem: str = ""
    is_known: bool = True
    is_nominal: bool = False
    """Whether the word is a noun, whatever its kind: "Brandwache", "Unfall"."""
    is_minor: bool = False
    is_front: bool = False
    """Whether it is the front of a compound, which only narrows the word after it."""
    families: frozenset[str] = frozenset()
    amount: Amount | None = None

    # The rest follows from the sentence.
    clause: int = 0
    role: str = ""
    """By the preposition before it, as `grammar.toml` lists them."""
    is_negated: bool = False
    denied_through: "Term | None" = None
    """The negated state said of it: "verletzt" for the "Person" of "keine Person verletzt"."""
    has_none: bool = False
    """Whether "kein" stands before it."""
    phase: Phase = ""
    counts: list["Term"] = field(default_factory=list)
    """Of an amount: the words after it that it may count."""
    labels: "Term | None" = None
    """Of an amount: the word before it that it may belong to, as in "Gleis 4"."""

    def __str__(self) -> str:
        """Such as "nicht verletzt". A minor term stands in brackets, an unknown one has a "?"."""
        if self.amount:
            unit = self.amount.unit.name if self.amount.unit else ""
            text = f"{'/'.join(self.amount.quantity.groups)} {unit}".strip()
        else:
            names = sorted(("" if holds else "nicht ") + concept for concept, holds in self.meant)
            text = "|".join(names) + ("" if self.is_known else "?")
        return f"({text})" if self.is_minor else text

    @property
    def meant(self) -> frozenset[Sense]:
        """Its senses after any negation."""
        if self.is_negated:
            return frozenset(sense.opposite for sense in self.senses)
        return self.senses

    @property
    def is_noun(self) -> bool:
        return self.kind in NOUNS

    @property
    def is_predicate(self) -> bool:
        return self.kind in ("state", "action")

    def is_about(self, concept: str) -> bool:
        return any(sense.concept == concept for sense in self.senses)
