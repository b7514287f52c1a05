"""Factored values as expression trees. Each tree is evaluated again, and must give its value."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import combinations
from math import lcm, prod

from flint import fmpq

from exactop.closed_forms.evaluation import AlgebraicEvaluator
from exactop.closed_forms.flint_polynomials import is_over_rationals, length
from exactop.closed_forms.forms import (
    Forms,
    Summands,
    TidyingError,
    atoms_of,
    displayed_powers,
    pulled_out,
)
from exactop.closed_forms.naming import core_names, letter_for, numbered, parts_to_name
from exactop.closed_forms.products import Atom, AtomProduct, product
from exactop.closed_forms.substitution import expanded_if_small, has_unexpanded_part
from exactop.expressions.tidying import HALF, modulus_squared, negated, product_of, signed_sum
from exactop.expressions.tree import (
    ZERO,
    Call,
    Expression,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    multiply,
    power,
    substituted,
    walk,
)
from exactop.scalars.polish import cost
from exactop.scalars.scalar import ONE, Scalar
from exactop.scalars.writing import with_joined_roots

Definition = tuple[Symbol, Expression]

_TIE = 0.5


class FormulaWriter:
    """The atoms in `named` are written by name, and all others in place."""

    def __init__(self, forms: Forms, named: Collection[Atom] = ()) -> None:
        self.forms = forms
        self.named = named
        self.definitions: list[Definition] = []
        self._told = 0
        self._references: dict[Atom, Expression] = {}
        self._names: dict[Atom, Symbol] = {}
        self._value = AlgebraicEvaluator(forms.algebra, forms.algebra.symbol)

    @staticmethod
    def naming(forms: Forms, formulas: Iterable[Summands]) -> FormulaWriter:
        """A writer that names the large and the repeated parts of these formulas."""
        built = [terms for terms in formulas if FormulaWriter(forms).plain(terms) is None]
        return FormulaWriter(forms, parts_to_name(forms, built))

    def introduce(self, label: str, formulas: Iterable[Summands]) -> None:
        """Name the parts that are new in these formulas after the output that they belong to."""
        if any(atom not in core_names(self.forms) and not atom.name for atom in self.named):
            for atom, name in numbered(self.forms, formulas, label).items():
                if self._names.keys().isdisjoint((atom, atom.mirror)):
                    self._names[atom] = name

    def defined(self, name: Symbol, form: Expression) -> Symbol:
        """A name of the caller's own, which is defined once."""
        if all(name != known for known, _ in self.definitions):
            self.definitions.append((name, form))
        return name

    def new_definitions(self) -> list[Definition]:
        """Those made since the last call. Each uses earlier ones only."""
        new, self._told = self.definitions[self._told :], len(self.definitions)
        own = {name for name, _ in self.definitions}
        first = [each for each in new if own.isdisjoint(_symbols(each[1])) and _is_root(each[1])]
        first.sort(key=lambda each: (len(each[0].name), each[0].name))
        return [*first, *(each for each in new if each not in first)]

    def sum(self, terms: Summands) -> Expression:
        """A whole formula."""
        plain = self.plain(terms)
        return self._sum(terms) if plain is None else plain.expression()

    def plain(self, terms: Summands) -> Scalar | None:
        """The formula as one Scalar, if that reads no longer than what it is built from."""
        chosen = self.forms.shortest
        if terms not in chosen:
            value = expanded_if_small(terms, self.forms.expansion)
            value = None if value is None else with_joined_roots(value)
            chosen[terms] = (
                value if value is not None and self._reads_better(value, terms) else None
            )
        return chosen[terms]

    def _reads_better(self, value: Scalar, terms: Summands) -> bool:
        plain = value.expression()
        if has_unexpanded_part(terms):
            # Written with names, each part stands once.
            return cost(plain) <= sum(map(self.forms.cost, self._all_parts(terms)))
        built = FormulaWriter(self.forms)._sum(terms)
        gain = len(repr(built)) - len(repr(plain))
        if len(value.symbols) > 1 and isinstance(plain, Sum):
            # What is built shows how it depends on the newest symbol, which is worth a tie.
            return gain > 0 and cost(plain) < cost(built) - _TIE
        # A Scalar has its symbols in the order of the alphabet, and not by their age.
        return gain >= (list(self.forms.age) != sorted(self.forms.age))

    def _all_parts(self, terms: Summands) -> set[Atom]:
        found, pending = set[Atom](), list(atoms_of(terms))
        while pending:
            if (atom := pending.pop().primary) not in found:
                found.add(atom)
                pending += self.forms.parts(atom)
        return found

    def _sum(self, terms: Summands) -> Expression:
        if len(terms) < 2:
            return self.product(terms[0]) if terms else ZERO
        outside, inner = pulled_out(terms)
        if not outside.powers:
            return signed_sum([self.product(term) for term in inner])
        scale = AtomProduct(Scalar.rational(self._denominator(inner)))
        total = signed_sum([self.product(term * scale) for term in inner])
        return multiply(self.product(outside / scale), total)

    def _denominator(self, terms: Summands) -> int:
        """The least integer that clears the numbers in front of the written terms."""
        shown = map(displayed_powers, terms)
        numbers = (term.constant * self.forms.content(term) for term in shown)
        return lcm(*(_denominator_of(number.expression()) for number in numbers))

    def product(self, value: AtomProduct) -> Expression:
        if not value.powers:
            return value.constant.expression()
        shown = displayed_powers(value)
        powers = dict(sorted(shown.powers.items(), key=lambda item: self.forms.rank(item[0])))
        roots = self._merged_roots(powers)
        moduli, binomials = self._moduli(powers), self._merged_binomials(powers)
        plain = [power(self.reference(atom), exponent) for atom, exponent in powers.items()]
        factors = sorted([*moduli, *plain, *binomials], key=_is_bracketed, reverse=True) + roots
        constant = shown.constant * self.forms.content(shown)
        expression = product_of([constant.expression()] * (constant != ONE) + factors)
        ratio = self._value(expression) / value
        if ratio.powers or ratio.constant != ONE:
            raise TidyingError("A product was tidied wrongly.")
        return expression

    def reference(self, atom: Atom) -> Expression:
        """The name of the atom if it has one, and otherwise its form."""
        if atom not in self._references:
            if atom.primary not in self.named:
                expression = self._form(atom)
            elif atom is self._bearer(atom):
                form = self._form(atom)
                expression = self._new_name(atom)
                self.definitions.append((expression, form))
            else:
                expression = Call("conjugate", (self.reference(atom.mirror),))
            self._references[atom] = expression
            self._value.learn(expression, atom**1 / AtomProduct(self.forms.content(atom**1)))
        return self._references[atom]

    def _bearer(self, atom: Atom) -> Atom:
        """The one of a conjugate pair that has the name."""
        if atom.name or atom.is_real:
            return atom.primary
        other = atom.primary.mirror
        has_name = other in core_names(self.forms) or other in self._names
        return other if has_name else atom.primary

    def _form(self, atom: Atom) -> Expression:
        if atom.square:
            return _root(self.product(atom.square), 1)
        if not (polished := self.forms.polished(atom)):
            content = AtomProduct(self.forms.content(atom**1))
            write = self.sum if atom.name else self._sum
            return write(tuple(term / content for term in atom.terms))
        roots = {name: self.reference(root) for name, root in polished.roots.items()}
        return substituted(polished.expression, roots)

    def _new_name(self, atom: Atom) -> Symbol:
        if atom.name:
            return Symbol(atom.name)
        if known := core_names(self.forms).get(atom) or self._names.get(atom):
            return known
        others = self.forms.other_names
        return others.setdefault(
            atom, Symbol(f"{letter_for(self.forms, atom)}_0_{len(others) + 1}")
        )

    def _merged_roots(self, powers: dict[Atom, int]) -> list[Expression]:
        """Take out the roots that have no name: one sign for those above the bar, one below."""
        written = []
        for side in (1, -1):
            roots = [a for a, e in powers.items() if a.square and e == side and a not in self.named]
            if roots:
                radicand = product(root.square for root in roots if root.square)
                written.append(_root(self.product(radicand), side))
                self._value.learn(written[-1], product(a ** powers.pop(a) for a in roots))
        return written

    def _moduli(self, powers: dict[Atom, int]) -> list[Expression]:
        """Take out the conjugate pairs. Those of plain symbols share their bars."""
        written = []
        symbols: dict[int, Expression] = {}
        for atom in [atom for atom in powers if not atom.is_real and atom is atom.primary]:
            if powers[atom] == powers.get(atom.mirror):
                exponent = powers.pop(atom)
                del powers[atom.mirror]
                inside = self.reference(self._with_fewer_bars(atom))
                if isinstance(inside, Symbol):
                    symbols[exponent] = multiply(symbols.get(exponent, Number(fmpq(1))), inside)
                else:
                    written.append(modulus_squared(inside, exponent))
        return [*(modulus_squared(inside, e) for e, inside in symbols.items()), *written]

    def _with_fewer_bars(self, atom: Atom) -> Atom:
        """The atom or its conjugate."""
        if atom in self.named:
            return self._bearer(atom)
        if not self.forms.polished(atom):
            return atom
        return min(atom, atom.mirror, key=self.forms.cost)

    def _merged_binomials(self, powers: dict[Atom, int]) -> list[Expression]:
        """Take out the pairs such as (1 - t)(1 + t), whose product is no longer than either."""
        written = []
        candidates = {
            atom: atom.polynomial
            for atom in powers
            if atom.polynomial is not None
            and 1 < length(atom.polynomial) <= 4
            and is_over_rationals(atom.polynomial)
            and atom.primary not in self.named
        }
        for (first, f), (second, g) in combinations(candidates.items(), 2):
            alike = first in powers and powers[first] == powers.get(second)
            if alike and length(f * g) <= min(length(f), length(g)):
                written.append(power(self.forms.polish(f * g).expression, powers.pop(first)))
                del powers[second]
        return written


def _symbols(expression: Expression) -> list[Symbol]:
    return [node for node in walk(expression) if isinstance(node, Symbol)]


def _is_root(expression: Expression) -> bool:
    return isinstance(expression, Power) and expression.exponent == HALF


def _root(radicand: Expression, side: int) -> Expression:
    match radicand:
        case Power(Call("Abs") as modulus, Number(exponent)) if exponent == 2:
            return power(modulus, side)
        case Product((Number(sign), Sum(terms))) if sign == -1:
            radicand = signed_sum([negated(term) for term in terms])
    return power(radicand, fmpq(side, 2))


def _denominator_of(number: Expression) -> int:
    factors = number.factors if isinstance(number, Product) else (number,)
    return prod(int(factor.value.q) for factor in factors if isinstance(factor, Number))


def _is_bracketed(factor: Expression) -> bool:
    return isinstance(factor.base if isinstance(factor, Power) else factor, Sum | Product)
