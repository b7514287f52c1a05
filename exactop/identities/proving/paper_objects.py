"""The paper's polynomials and matrices at a level, as frames and their inner products."""

from __future__ import annotations

from functools import lru_cache

from exactop.identities.proving.boxes import (
    NOUGHT,
    ORIGIN,
    UNIT,
    BoxCorner,
    LevelRange,
    with_coordinate,
)
from exactop.identities.proving.framed import Framed
from exactop.identities.proving.frames import End, Evaluation, Frame, Rearrangement, dimension


@lru_cache(maxsize=512)
def paper_object(levels: LevelRange, name: str, level: BoxCorner, tilde: bool) -> Framed | None:
    """The object by its definition, or None if it is not one of those here."""
    along, across = int(not tilde), int(tilde)

    def less(axis: int) -> BoxCorner:
        return with_coordinate(level, axis, level[axis] - 1)

    Phi, Phit = Frame.orthonormal(level, along), Frame.orthonormal(level, across)
    Z = Frame.monomials(level, along)
    before = Frame.orthonormal(less(across), along)  # Φ[n-1,m]
    raised = before.shifted(with_coordinate(ORIGIN, across, UNIT))  # z Φ[n-1,m]
    below = Frame.orthonormal(less(along), along)  # Φ[n,m-1]
    lifted = below.shifted(with_coordinate(ORIGIN, along, UNIT))  # w Φ[n,m-1]
    beside = Frame.orthonormal(less(across), across)  # Φ~[n-1,m]
    coefficients = Evaluation(0, along, level[along], Phi.length, -1)
    pairs: dict[str, tuple[Frame, End]] = {
        "Phi": (Phi, Evaluation()),
        "Z": (Z, Evaluation()),
        "L": (Phi, coefficients),
        "V": (Z, coefficients),
        "C": (Z, Z),
        "lead": (Phi, Frame("dual", along, level, Phi.length)),
        "E": (raised, _reverse(before)),
        "A": (raised, Phi),
        "K": (below, beside),
        "Gamma": (below, Phi),
        "K1": (lifted, _reverse(beside)),
        "Gamma1": (lifted, Phi),
        "I": (Phi, Phit),
        "I1": (_reverse(Phi), Phit),
    }
    if name in pairs:
        return Framed.between(levels, *pairs[name])
    if name == "R":
        # R† comes from Gram-Schmidt on the negative powers of z, with the rows in the other
        # order. That is the process for Φ, conjugated.
        flip = Rearrangement("reverse")
        frame, end = Phi.reflected().rearranged(flip), coefficients.reflected().rearranged(flip)
        return Framed.between(levels, frame, end).H
    blocks, length = level[across] + 1, Phi.length
    whole = dimension(blocks, length)
    if name in ("first", "last"):
        pick = Rearrangement("pick", blocks, length, NOUGHT if name == "first" else blocks - 1)
        return Framed.of_moves(levels, dimension(length), whole, pick)
    if name == "P":
        return Framed.of_moves(levels, whole, whole, Rearrangement("transpose", blocks, length))
    return None


def _reverse(frame: Frame) -> Frame:
    return frame.reflected().shifted(frame.box.high)
