"""Which functionals in symbols are within reach of a proof, and their quickest form for one."""

from __future__ import annotations

from collections.abc import Collection

from exactop.expressions.symbols import real_unknowns
from exactop.expressions.tree import Symbol
from exactop.fields.factored_functions import FactoredFunctions
from exactop.fields.rational_functions import rational_functions
from exactop.functional import Functional
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.moments.table import Index, Moments, levels_up_to, order_of
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import common_field

# The determinant of the generic C[1,2] has 318 terms, and that of C[2,2] has 71,631.
_LARGEST_GENERIC_ORDER = 6
_FEW_UNKNOWNS = 4


def within_reach(level: Index, symbols: Collection[Symbol] | None, plain: bool) -> bool:
    """`symbols` is None for generic moments. Those that are not `plain` give out a level sooner."""
    order = order_of(level)
    if symbols is None:
        return order <= _LARGEST_GENERIC_ORDER
    unknowns = real_unknowns(symbols)
    if order <= _LARGEST_GENERIC_ORDER:
        return plain or max(level) <= 1 or unknowns <= 2 * _FEW_UNKNOWNS
    return unknowns <= _FEW_UNKNOWNS


def are_plain(moments: Moments) -> bool:
    """Whether they are rational functions over Q."""
    field = common_field(c.field for c in moments.values())
    return field == rational_functions(moments.symbols) and all(
        c.is_ground for c in moments.values()
    )


def symbolic_evaluator(functional: Functional) -> IdentityEvaluator:
    """An evaluator on moments in symbols, with their denominators kept in factors if plain."""
    moments = functional.moments
    if are_plain(moments):
        field = FactoredFunctions(moments.symbols)
        factored = moments.map(lambda c: Scalar.of(field, c.element_of(field)))
        functional = Functional(factored, moments.level)
    for level in levels_up_to(functional.degree):
        # Computing these teaches the functional's square roots that the pivots are positive.
        _ = functional.level(*level).Phi, functional.level(*level).Phit
    return IdentityEvaluator(functional)
