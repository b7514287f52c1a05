"""How an answer is known."""

from __future__ import annotations

from enum import StrEnum

from exactop.pickling import Storable


class Known(Storable, StrEnum):
    """From the strongest to the weakest."""

    PROVED = "proved"
    EXACT = "exact"
    CERTIFIED = "certified"
    NUMERIC = "numeric"

    @property
    def meaning(self) -> str:
        return _MEANINGS[self]

    @staticmethod
    def weakest(*ways: Known) -> Known:
        """How an answer is known that rests on all of `ways`.

        >>> Known.weakest(Known.EXACT, Known.CERTIFIED, Known.PROVED).value
        'certified'
        """
        return max(ways, key=list(Known).index)


_MEANINGS = {
    Known.PROVED: "for all values of the symbols",
    Known.EXACT: "for these numbers, in exact arithmetic",
    Known.CERTIFIED: "by interval arithmetic",
    Known.NUMERIC: "in floating point, without proof",
}
