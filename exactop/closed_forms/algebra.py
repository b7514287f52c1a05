"""Sums and roots of factored values.

A small sum is expanded and factored again, which finds what cancels. A large one stays as it is
and becomes a new atom, so that the work and the formulas grow slowly with the level.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import prod

from exactop.closed_forms import products
from exactop.closed_forms.atom_signs import AtomSigns
from exactop.closed_forms.flint_polynomials import (
    degrees,
    is_over_rationals,
    is_polynomial,
    length,
)
from exactop.closed_forms.products import Atom, AtomProduct, clearing_factor, common_factor, product
from exactop.errors import InputError, TooLargeError, UndecidedError
from exactop.expressions.tree import Symbol
from exactop.fields.bounded_products import too_large
from exactop.fields.rational_functions import primitive
from exactop.fields.rationals import RATIONALS
from exactop.runtime import limits
from exactop.scalars.flint_polynomial import FlintPolynomial
from exactop.scalars.scalar import ONE, ZERO, I, Scalar
from exactop.scalars.square_roots import Root

_TERMS_EXPANDED = 1500
_ROOTS_EXPANDED = 4
_TERMS_UNDER_A_ROOT = 12
_ROOT_TERMS_OF_A_NUMBER = 32


class Algebra:
    """The atoms of one problem, and what is known of their signs."""

    def __init__(self) -> None:
        self.signs = AtomSigns()
        self.named: list[Atom] = []
        self._count = 0
        # A Root serves as the hashable name of a Scalar.
        self._polynomials: dict[Root, AtomProduct] = {}
        self._sums: dict[object, AtomProduct] = {}
        self._roots: dict[object, Atom] = {}

    def number(self, value: Scalar) -> AtomProduct:
        return AtomProduct(value)

    def symbol(self, symbol: Symbol) -> AtomProduct:
        return self._interned(Scalar.symbol(symbol))

    @property
    def _symbol_count(self) -> int:
        return len({symbol for key in self._polynomials for symbol in key.radicand.symbols})

    @property
    def roots(self) -> frozenset[Atom]:
        """Those taken so far."""
        return frozenset(self._roots.values())

    def as_it_stands(self, polynomial: Scalar) -> AtomProduct:
        """A real polynomial as a new atom, which knows nothing of how it arose."""
        return self._atom(length(polynomial), polynomial) ** 1

    def atom_of(self, root: Root) -> Atom:
        (atom,) = self._polynomials[Root(Scalar.of_roots([root]))].powers
        return atom

    def sum(self, terms: Iterable[AtomProduct]) -> AtomProduct:
        merged = _merged(terms)
        if len(merged) < 2:
            return merged[0] if merged else products.ZERO
        outside = clearing_factor(merged)
        cleared = [term / outside for term in merged]
        if not _is_small(cleared):
            return self.unexpanded(merged)
        total = sum(map(expanded, cleared), ZERO)
        suspects = {atom: 1 for term in cleared for atom in term.powers}
        suspects |= {atom: -e for atom, e in outside.powers.items() if e < 0}
        first_new = self._count
        found = self.factored(total, suspects)
        return outside * self._with_recipe(found, cleared, first_new)

    def unexpanded(self, terms: Sequence[AtomProduct], name: str | None = None) -> AtomProduct:
        """The sum as one atom, with the common factor outside it unless it has a name."""
        outside = products.ONE if name else common_factor(terms)
        if not name and (terms[0].constant.as_rational() or 0) < 0:
            outside = -outside
        inner = tuple(term / outside for term in terms)
        key, lead = _key(inner)
        if name or key not in self._sums:
            size = sum(term.size for term in inner)
            if size > limits.current().terms:
                raise too_large(
                    f"Written out, a formula would have over {size} symbols", self._symbol_count
                )
            atom = self._atom(size, terms=inner, name=name)
            mirrored = tuple(term.conjugate() for term in inner)
            mirror_key, mirror_lead = _key(mirrored)
            if mirror_key != key or mirror_lead != lead:
                _pair(atom, self._atom(size, terms=mirrored, name=name))
            if name:
                self.named += dict.fromkeys((atom, atom.mirror))
                return atom**1
            self._sums[mirror_key] = atom.mirror**1 / AtomProduct(mirror_lead)
            self._sums[key] = atom**1 / AtomProduct(lead)
        return outside * AtomProduct(lead) * self._sums[key]

    def sqrt(self, value: AtomProduct) -> AtomProduct:
        """The root of a value that is not negative."""
        if value.is_zero:
            return value
        groups, rest = self.signs.split(value)
        half = AtomProduct.of(ONE, {a: e // 2 for a, e in rest.powers.items() if e // 2})
        sign = self.signs.proved_sign(half) if half.shape == half.conjugate().shape else None
        outside = half * AtomProduct(Scalar.rational(sign)) if sign else products.ONE
        rest /= outside**2
        constant = rest.constant
        if not constant.imag.may_be_zero():
            groups.append(rest)
        else:
            size = constant.real * constant.real.sign()
            outside *= AtomProduct(size.sqrt())
            if rest.powers:
                groups.append(rest / AtomProduct(size))
            elif constant.real.sign() < 0:
                outside *= AtomProduct(I)
        return outside * product(map(self._root, groups))

    def _root(self, square: AtomProduct) -> AtomProduct:
        if not square.powers:
            raise InputError(f"The square root of {square.constant} needs a real value under it.")
        key = square.shape, Root(square.constant)
        if key not in self._roots:
            atom = self._roots[key] = self._atom(square.size, square=square)
            if min(square.powers.values()) > 0 and _is_small([square], _TERMS_UNDER_A_ROOT):
                atom.polynomial = Scalar.of_roots([Root(expanded(square))])
                self._polynomials.setdefault(Root(atom.polynomial), atom**1)
        return self._roots[key] ** 1

    def _atom(
        self,
        size: int,
        polynomial: Scalar | None = None,
        terms: tuple[AtomProduct, ...] = (),
        square: AtomProduct | None = None,
        name: str | None = None,
    ) -> Atom:
        self._count += 1
        return Atom(self._count, size, polynomial, terms, square, name)

    def factored(self, value: Scalar, suspects: Mapping[Atom, int] = {}) -> AtomProduct:
        """FLINT factors with the roots as variables. What needs their squares is found by trial."""
        value = value.narrowed()
        if not value.symbols:
            return AtomProduct(value)
        found = products.ONE
        if not is_over_rationals(value):
            own = {self.atom_of(root): 1 for root in value.roots if root.radicand.symbols}
            for atom in sorted({*suspects, *own}, key=lambda atom: -atom.order):
                for _ in range(suspects.get(atom, 1)):
                    if (quotient := _quotient(value, atom)) is None:
                        break
                    value, found = quotient, found * atom**1
        flat = FlintPolynomial(value)
        content, factors = flat.polynomial.factor()
        found *= AtomProduct(Scalar.rational(content))
        for factor, exponent in factors:
            scale, rest = primitive(factor)
            piece = AtomProduct(Scalar.rational(scale)) * self._interned(flat.scalar(rest))
            found *= piece ** int(exponent)
        return found

    def _interned(self, value: Scalar) -> AtomProduct:
        if not value.symbols:
            return AtomProduct(value)
        if (known := self._polynomials.get(Root(value))) is not None:
            return known
        if (known := self._polynomials.get(Root(-value))) is not None:
            return -known
        conjugate = value.conjugate()
        if not (value + conjugate).terms:
            return AtomProduct(I) * self._interned((value * -I).narrowed())
        size = length(value) * max(len(value.symbols) // 2, 1)
        atom = self._atom(size, value)
        if (value - conjugate).terms:
            _pair(atom, self._atom(size, conjugate))
        self._polynomials[Root(conjugate)] = atom.mirror**1
        self._polynomials[Root(value)] = atom**1
        if atom.is_real and FlintPolynomial(value).is_plainly_positive():
            self.signs.assume(atom**1)
        return atom**1

    def _with_recipe(
        self, total: AtomProduct, terms: list[AtomProduct], first_new: int
    ) -> AtomProduct:
        """Let the largest new factor of a sum remember the terms, for they often read better."""
        new = [a for a, e in total.powers.items() if a.order > first_new and e == 1]
        if not new:
            return total
        atom = max(new, key=lambda atom: atom.size)
        cofactor = total / atom**1
        recipe = tuple(term / cofactor for term in terms)
        below = (a for term in recipe for a, e in term.powers.items() if e < 0)
        if atom.mirror not in cofactor.powers and all(map(self.signs.is_nonzero, below)):
            atom.mirror.terms = tuple(term.conjugate() for term in recipe)
            atom.terms = recipe
        return total


def expanded(value: AtomProduct) -> Scalar:
    """A product without denominators, all of whose atoms are expanded."""
    total = value.constant
    for atom, exponent in value.powers.items():
        assert atom.polynomial is not None
        total *= atom.polynomial**exponent
    return total


def _pair(atom: Atom, mirror: Atom) -> None:
    atom.mirror, mirror.mirror = mirror, atom


def _merged(terms: Iterable[AtomProduct]) -> list[AtomProduct]:
    alike: dict[object, AtomProduct] = {}
    for term in terms:
        earlier = alike.get(term.shape, products.ZERO)
        alike[term.shape] = AtomProduct(earlier.constant + term.constant, term.powers)
        if len(alike[term.shape].constant.terms) > _ROOT_TERMS_OF_A_NUMBER:
            raise TooLargeError(
                "The numbers would hold too many square roots, one for each level that is given "
                "by u[n,m]. Give uhat[n,m] or moments there, or choose a lower level."
            )
    return [term for term in alike.values() if not term.is_zero]


def _key(terms: Sequence[AtomProduct]) -> tuple[object, Scalar]:
    """What a sum shares with its constant multiples, and the constant."""
    lead = min(terms, key=lambda term: term.shape).constant
    return frozenset((term.shape, Root(term.constant / lead)) for term in terms), lead


def _is_small(terms: Sequence[AtomProduct], most: int = _TERMS_EXPANDED) -> bool:
    roots: set[Root] = set()
    for term in terms:
        if term.constant.narrowed().field.without_i is not RATIONALS:
            # FLINT does not factor over number fields.
            return False
        sparse = len(term.constant.terms)
        highest: dict[object, int] = {}
        for atom, exponent in term.powers.items():
            if atom.polynomial is None:
                return False
            roots |= {root for root in atom.polynomial.roots if root.radicand.symbols}
            sparse *= length(atom.polynomial) ** min(exponent, most.bit_length())
            for variable, degree in degrees(atom.polynomial).items():
                highest[variable] = highest.get(variable, 0) + degree * exponent
        dense = prod(degree + 1 for degree in highest.values()) * 2 ** len(roots)
        if min(sparse, dense) > most or len(roots) > _ROOTS_EXPANDED:
            return False
    return True


def _quotient(value: Scalar, atom: Atom) -> Scalar | None:
    """value / atom, if that is a polynomial and no longer than the value."""
    divisor = atom.polynomial
    if divisor is None or is_over_rationals(divisor) or length(divisor) > length(value):
        return None
    try:
        quotient = (value / divisor).narrowed()
    except (UndecidedError, ZeroDivisionError):
        return None
    return quotient if is_polynomial(quotient) and length(quotient) <= length(value) else None
