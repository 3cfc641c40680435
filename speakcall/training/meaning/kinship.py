"""What two words have in common by their form, where the vocabulary lacks one of them."""

from speakcall.training.meaning import grammar
from speakcall.training.meaning.term import Term

_SHORTEST_ROOT = 4
_SHORTEST_PART = 5


def _split(word: str) -> tuple[str, str]:
    """The prefix of a stem, if it has one, and the rest."""
    for prefix in grammar.PREFIXES:
        if word.startswith(prefix) and len(word) - len(prefix) >= _SHORTEST_ROOT - 1:
            return prefix, word.removeprefix(prefix)
    return "", word


def are_opposed(one: Term, other: Term) -> bool:
    """Whether they are like "aufrollen" and "abrollen"."""
    if (one.is_known and other.is_known) or one.is_noun or other.is_noun:
        return False
    (mine, root), (theirs, other_root) = _split(one.stem), _split(other.stem)
    return root == other_root and frozenset((mine, theirs)) in grammar.OPPOSED_PARTICLES


def are_kin(one: Term, other: Term) -> bool:
    """Whether they are like "eingefroren" and "zugefroren", or "Notruf" and "Notrufannahme"."""
    if (one.is_known and other.is_known) or one.is_negated != other.is_negated:
        return False
    if one.stem.startswith(grammar.NEGATING_PREFIX) or one.stem == other.stem:
        return one.stem == other.stem
    root, other_root = _split(one.stem)[1], _split(other.stem)[1]
    if root == other_root and len(root) >= _SHORTEST_ROOT and "name" not in (one.kind, other.kind):
        return not are_opposed(one, other)
    short, long = sorted((one.stem, other.stem), key=len)
    return len(short) >= _SHORTEST_PART and long.startswith(short)
