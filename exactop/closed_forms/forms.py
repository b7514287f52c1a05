"""For each atom, the way to write it: polished from its expansion, or as the sum it came from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

from flint import fmpq

from exactop.closed_forms.algebra import Algebra, expanded
from exactop.closed_forms.evaluation import AlgebraicEvaluator, Exact
from exactop.closed_forms.flint_polynomials import is_plain, length
from exactop.closed_forms.products import Atom, AtomProduct, clearing_factor, common_factor
from exactop.closed_forms.substitution import Expansion
from exactop.expressions.tree import Expression, Symbol, walk
from exactop.scalars.flint_polynomial import FlintPolynomial
from exactop.scalars.polish import Polisher, cost
from exactop.scalars.scalar import ONE, ZERO, Scalar
from exactop.scalars.square_roots import Root

Summands = tuple[AtomProduct, ...]

_TERMS_POLISHED = 20
_ALWAYS_POLISHED = 6.0
_COST_OF_A_PART = 6.0


class TidyingError(AssertionError):
    """A tidied form is not the value that it was made from. This is a bug in exactop."""


@dataclass(frozen=True)
class Polished:
    """A polynomial, with a placeholder for each root."""

    expression: Expression
    roots: dict[str, Atom]


class Forms:
    """`age` lists the names of the symbols from the oldest.

    `core` holds the conditions, û and the discs, and `moments` names the parts that are moments.
    """

    core: Sequence[Summands] = ()
    moments: Mapping[Atom, Symbol] = {}
    core_names: dict[Atom, Symbol] | None = None

    def __init__(
        self,
        algebra: Algebra,
        age: Sequence[str],
        core: Sequence[Summands] = (),
        moments: Mapping[Atom, Symbol] = {},
    ) -> None:
        self.algebra = algebra
        self.age = age
        self.core = core
        self.moments = moments
        self._chosen: dict[Atom, tuple[Polished | None, float]] = {}

    @cached_property
    def other_names(self) -> dict[Atom, Symbol]:
        """Of the parts that only a user's own arithmetic brings."""
        return {}

    @cached_property
    def shortest(self) -> dict[Summands, Scalar | None]:
        """For each formula met, its plain value if that is the shorter way to write it."""
        return {}

    @cached_property
    def expansion(self) -> Expansion:
        """It keeps the parts that were multiplied out for `shortest`."""
        return Expansion()

    def polished(self, atom: Atom) -> Polished | None:
        """None if the atom is written as a root, or from its terms."""
        return self._choice(atom)[0]

    def rank(self, atom: Atom) -> tuple[int, int, int, int]:
        """The place in a product: roots, longer atoms, then symbols, each by its newest symbol."""
        kind = 0 if atom.square else 1 if atom.size > 1 else 2
        names = [] if atom.polynomial is None else [s.name for s in atom.polynomial.symbols]
        newest = max((k for k, name in enumerate(self.age) if name in names), default=len(self.age))
        return kind, newest, atom.primary.order, atom.order

    def cost(self, atom: Atom) -> float:
        return self._choice(atom)[1]

    def parts(self, atom: Atom) -> list[Atom]:
        """The atoms in its form, each as often as it stands there."""
        if polished := self.polished(atom):
            names = (node.name for node in walk(polished.expression) if isinstance(node, Symbol))
            return [polished.roots[name] for name in names if name in polished.roots]
        return list(atoms_of((atom.square,) if atom.square else atom.terms))

    def content(self, value: AtomProduct) -> Scalar:
        """The positive number by which the written atoms of a product fall short of their values.

        The terms of a sum are written with coprime integers in front, where they have rationals.
        """
        content = fmpq(1)
        for atom, exponent in value.powers.items():
            rationals = [term.constant.as_rational() for term in atom.terms]
            common = reduce(fmpq.gcd, filter(None, rationals), fmpq(0))
            if all(rationals) and common not in (0, 1) and not (atom.name or self.polished(atom)):
                content *= common**exponent
        return Scalar.rational(content)

    def _choice(self, atom: Atom) -> tuple[Polished | None, float]:
        if atom not in self._chosen:
            self._chosen[atom] = self._choose(atom)
        return self._chosen[atom]

    def _choose(self, atom: Atom) -> tuple[Polished | None, float]:
        polynomial = atom.polynomial
        if atom.square:
            return None, 1
        if polynomial is None:
            return None, _COST_OF_A_PART
        polished = None
        if not atom.terms or length(polynomial) <= _TERMS_POLISHED or is_plain(polynomial):
            polished = self.polish(polynomial)
            price = cost(polished.expression)
            if not atom.terms or price <= _ALWAYS_POLISHED or is_plain(polynomial):
                return polished, price
        by_terms = 1 + sum(min(self.cost(a), _COST_OF_A_PART) for a in atoms_of(atom.terms))
        if polished and price <= by_terms:
            return polished, price
        _require_zero([*atom.terms, -(atom**1)])
        return None, by_terms

    def _root_rank(self, root: Root) -> tuple[tuple[int, ...], str]:
        radicand = root.radicand
        return (
            (self.rank(self.algebra.atom_of(root)), "")
            if radicand.symbols
            else ((), repr(radicand))
        )

    def polish(self, polynomial: Scalar) -> Polished:
        flat = FlintPolynomial(polynomial, self._root_rank)
        leaves: list[Expression] = []
        roots: dict[str, Atom] = {}
        for root in flat.roots:
            if root.radicand.symbols:
                # No name that can be typed holds a line break.
                leaves.append(Symbol(name := f"\nroot {len(roots)}", real=True))
                roots[name] = self.algebra.atom_of(root)
            else:
                leaves.append(Scalar.of_roots([root]).expression())
        expression = Polisher(flat, leaves, self.age).polished(flat.polynomial)

        def value_of(symbol: Symbol) -> Scalar | None:
            root = roots.get(symbol.name)
            return root.polynomial if root else Scalar.symbol(symbol)

        if AlgebraicEvaluator(Exact(), value_of)(expression) != polynomial:
            raise TidyingError(f"{polynomial} was tidied wrongly.")
        return Polished(expression, roots)


def _require_zero(terms: list[AtomProduct]) -> None:
    outside = clearing_factor(terms)
    if sum((expanded(term / outside) for term in terms), ZERO).terms:
        raise TidyingError("A polynomial is not the sum that it was made from.")


def displayed_powers(value: AtomProduct) -> AtomProduct:
    """With √d/d as 1/√d. The result is for printing only, since roots may stand below the bar."""
    constant, powers = value.constant, dict(value.powers)
    for root in value.powers:
        square = root.square
        if square and all(powers.get(a, 0) * e < 0 for a, e in square.powers.items()):
            constant, powers[root] = constant * square.constant, -1
            for atom, exponent in square.powers.items():
                powers[atom] += exponent
    return AtomProduct(constant, {atom: e for atom, e in powers.items() if e})


def is_fraction(value: AtomProduct) -> bool:
    return any(exponent < 0 for exponent in value.powers.values())


def pulled_out(terms: Summands) -> tuple[AtomProduct, Summands]:
    """A sum as a common factor and what is left of each term, with no fraction in a fraction."""
    shown = [displayed_powers(term) for term in terms]
    outside = common_factor(shown)
    if any(is_fraction(term / outside) for term in terms):
        above = [{a: e for a, e in term.powers.items() if e > 0} for term in shown]
        outside = common_factor([AtomProduct(ONE, powers) for powers in above])
    return outside, tuple(term / outside for term in terms)


def atoms_of(terms: Summands) -> Iterator[Atom]:
    """The atoms in the written sum. A conjugate pair in one product is written once, as |f|²."""
    if len(terms) > 1:
        outside, inner = pulled_out(terms)
        terms = (outside, *inner)
    for term in terms:
        powers = displayed_powers(term).powers
        for atom, exponent in powers.items():
            if atom is atom.primary or powers.get(atom.mirror) != exponent:
                yield atom
