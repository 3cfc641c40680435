"""Every permitted way to say a callsign, spelt out from its shapes."""

from itertools import product
from typing import NamedTuple

from speakcall.callsign.speech import NamePart, join_parts, paused
from speakcall.callsign.variants import shapes


class Variant(NamedTuple):
    parts: tuple
    omitted: frozenset
    remarks: tuple

    @property
    def words(self):
        return join_parts(self.parts)

    @property
    def for_voice(self):
        return paused(self.parts)


def variants(callsign):
    """The standard form comes first. Those with a locally settled function are left out."""
    for shape in shapes(callsign):
        if shape.has_any_function or (shape.remark and shape.remark.severity == "error"):
            continue
        choices = [[w for w in slot.wordings if w.permitted] for slot in shape.slots]
        for chosen in product(*choices):
            pairs = zip(shape.slots, chosen, strict=True)
            parts = tuple(NamePart(slot.role, slot.value, wording.words) for slot, wording in pairs)
            remarks = (shape.remark, *(wording.remark for wording in chosen))
            yield Variant(parts, shape.omitted, tuple(filter(None, remarks)))
