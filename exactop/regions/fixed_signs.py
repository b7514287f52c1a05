"""The sign that a factor has wherever some others are positive, which lets |f| be written ±f."""

from __future__ import annotations

from collections.abc import Sequence

from exactop.expressions.tree import ZERO, Relation, walk
from exactop.regions.assumptions import Assumptions
from exactop.regions.domain import Domain
from exactop.scalars.scalar import Scalar
from exactop.scalars.writing import scalar_expression

_MOST_SYMBOLS = 3
_MOST_FACTS = 12
_MOST_NODES = 300


def fixed_sign(value: Scalar, positive: Sequence[Scalar], assumed: Assumptions = ()) -> int | None:
    """1 or -1, if the real value is proved never to have the other sign. It may be zero.

    >>> t = Scalar.symbol("t", real=True)
    >>> fixed_sign(2 + t, [1 + 2 * t]), fixed_sign(t, [1 + 2 * t])
    (1, None)
    """
    near = [fact for fact in positive if fact.symbols & value.symbols and _is_short(fact)]
    near = [fact for fact in near if len(fact.symbols | value.symbols) <= _MOST_SYMBOLS]
    if len(value.symbols) > _MOST_SYMBOLS or not _is_short(value) or not (near or assumed):
        return None
    near = near[:_MOST_FACTS]
    facts = [Relation(scalar_expression(fact, factor=False), ">", ZERO) for fact in near]
    domain, written = Domain((value, *near), assumed), scalar_expression(value, factor=False)
    real = [s.name for s, is_real in domain.real_but_for_phase(domain.values).items() if is_real]
    for sign, opposite in ((1, "<"), (-1, ">")):
        if domain.refutes([*facts, Relation(written, opposite, ZERO)], real):
            return sign
    return None


def not_yet_assumed(radicands: Sequence[Scalar], assumed: Assumptions) -> tuple[Scalar, ...]:
    """Those that the assumptions are not proved to make ≥ 0."""

    def follows(radicand: Scalar) -> bool:
        is_real = not radicand.roots and radicand == radicand.conjugate()
        return is_real and fixed_sign(radicand, (), assumed) == 1

    return tuple(x for x in radicands if not (assumed and follows(x)))


def _is_short(value: Scalar) -> bool:
    return sum(1 for _ in walk(scalar_expression(value, factor=False))) <= _MOST_NODES
