"""The sentence that opens a list of necessary and sufficient conditions."""

from __future__ import annotations

from exactop.printing.blocks import MathSentence


def exactly_when(claim: str, known: str, clause: str | None = None) -> MathSentence:
    """Text keeps a label before the colon. In LaTeX the sentence runs on into the display.

    `clause` is the claim as it reads after "that", if a small first letter is not enough.
    """
    clause = clause or claim[0].lower() + claim[1:]
    opening = "It is proved that" if known == "proved" else f"It is found ({known}) that"
    return MathSentence.of(f"{claim} exactly when ({known}):", f"{opening} {clause} if and only if")
