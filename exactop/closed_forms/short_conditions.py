"""The derived conditions, made short by `regions` as far as they can be multiplied out."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import prod
from typing import NamedTuple

from exactop.closed_forms.evaluation import AlgebraicEvaluator
from exactop.closed_forms.flint_polynomials import is_plain, is_polynomial, length
from exactop.closed_forms.forms import Forms
from exactop.closed_forms.formula import Formula, FormulaScalar
from exactop.closed_forms.products import Atom, AtomProduct
from exactop.closed_forms.substitution import Expansion
from exactop.closed_forms.writer import FormulaWriter
from exactop.errors import TooLargeError, UndecidedError
from exactop.moments.given import MOMENT, Given
from exactop.orthogonal.level import Family
from exactop.parameters.sylvester import positive_region
from exactop.printing.blocks import Block
from exactop.regions.domain import Domain
from exactop.regions.pruning import is_prunable
from exactop.regions.region import Region, region_where
from exactop.regions.region_text import bound_blocks
from exactop.scalars.scalar import Scalar

# A condition with more symbols than this, written out, is left as it is.
_SIZE_OF_A_SHORT_CONDITION = 400
# The same in one symbol, where the expansion grows slowly.
_SIZE_IN_ONE_SYMBOL = 4000
_TERMS_OF_A_PRODUCT = 200


class ShortConditions(NamedTuple):
    """The region, and its conditions as formulas. `expanded` has None for one that is too long."""

    region: Region
    formulas: list[Formula]
    expanded: Sequence[Scalar | None]

    def blocks(self, writer: FormulaWriter) -> list[Block]:
        if self.region.real_set is not None:
            return self.region.blocks()
        return bound_blocks(self.expanded, lambda k: self.formulas[k].written(writer))


def has_moment_region(given: Given) -> bool:
    """Whether these are moments in so few symbols that their matrix gives the shortest region."""
    if not given.symbols or any(entry.letter != MOMENT for entry in given.entries.values()):
        return False
    return given.domain.has_few_real_symbols or len(given.domain.symbols) == 1


def of_moments(given: Given, forms: Forms) -> ShortConditions:
    region = positive_region(Family(given.moments), given.level, given.domain)
    values = () if region.is_empty else region.conditions
    return ShortConditions(region, [as_formula(value, forms) for value in values], values)


def shortened(
    conditions: Sequence[Formula], forms: Forms, domain: Domain, whole: bool
) -> ShortConditions:
    """Unless these are the `whole` list, they rest on others, and are only held to the domain."""
    expansion = Expansion()
    expanded: dict[Formula, Scalar] = {}
    for each in conditions if whole and domain.symbols else ():
        if _is_worth_expanding(each, domain):
            with suppress(TooLargeError, UndecidedError):
                expanded[each] = expansion.sum(each.terms)
    rest = [each for each in conditions if each not in expanded]
    if rest and len(domain.symbols) == 1:
        # Intervals from a part of the list would be too wide.
        expanded, rest = {}, list(conditions)
    region = (
        region_where(list(expanded.values()), domain) if expanded or not rest else Region(((),))
    )
    if region.is_empty:
        return ShortConditions(region, [], [])
    pairs: list[tuple[Formula, Scalar | None]] = []
    originals = [
        next((each for each, known in expanded.items() if not (known - value).terms), None)
        for value in region.conditions
    ]
    is_unchanged = len({id(each) for each in originals if each is not None}) == len(expanded)
    for value, original in zip(region.conditions, originals, strict=True):
        if original is None or (not is_unchanged and any(map(_divides, original.terms))):
            original = as_formula(value, forms)
        pairs.append((original, value))
    if not rest:
        return ShortConditions(region, [each for each, _ in pairs], region.conditions)
    if domain.assumed:
        rest = [x for x in rest if not (_is_short(x) and domain.implies(x.expression()))]
    pairs += [(each, None) for each in rest]
    places = {each: k for k, each in enumerate(conditions)}
    if len(pairs) == len(conditions) and all(each in places for each, _ in pairs):
        pairs.sort(key=lambda pair: places[pair[0]])
    formulas = [each for each, _ in pairs]
    short = (each.expression() for each in formulas if _is_short(each))
    if domain.assumed and whole and domain.excludes(list(short)):
        return ShortConditions(Region(()), [], [])
    region = Region((tuple(map(FormulaScalar, formulas)),))
    return ShortConditions(region, formulas, [value for _, value in pairs])


def as_formula(value: Scalar, forms: Forms) -> Formula:
    algebra = forms.algebra
    product = AlgebraicEvaluator(algebra, algebra.symbol)(value.expression())
    # A factor may be known as a quotient, whose divisor only the dropped conditions kept from 0.
    # One that is known with the other sign would print as -(b - a).
    is_negated = (product.constant.as_rational() or 0) < 0
    if (is_negated or _divides(product)) and is_prunable(value) and is_polynomial(value):
        product = algebra.as_it_stands(value)
    return Formula(forms, (product,))


def _divides(value: AtomProduct) -> bool:
    return any(e < 0 or any(map(_divides, atom.terms)) for atom, e in value.powers.items())


def _size(condition: Formula) -> int:
    return sum(term.size for term in condition.terms)


def _is_short(condition: Formula) -> bool:
    return _size(condition) <= _SIZE_OF_A_SHORT_CONDITION


def _is_worth_expanding(condition: Formula, domain: Domain) -> bool:
    atoms = [atom for term in condition.terms for atom in term.powers]
    polynomials = [atom.polynomial for atom in atoms if atom.polynomial is not None]
    if len(domain.symbols) == 1:
        is_expanded = len(polynomials) == len(atoms) and all(map(is_plain, polynomials))
        return is_expanded or _size(condition) <= _SIZE_IN_ONE_SYMBOL
    if any(map(_has_root, condition.terms)):
        return False
    if domain.has_few_real_symbols:
        return _is_short(condition)
    return len(polynomials) == len(atoms) and prod(map(length, polynomials)) <= _TERMS_OF_A_PRODUCT


def _has_root(value: AtomProduct, seen: set[Atom] | None = None) -> bool:
    seen = set() if seen is None else seen
    for atom in value.powers.keys() - seen:
        seen.add(atom)
        if atom.polynomial is not None:
            if any(root.radicand.symbols for root in atom.polynomial.roots):
                return True
        elif atom.square or any(_has_root(term, seen) for term in atom.terms):
            return True
    return False
