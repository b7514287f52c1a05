"""A list of conditions, factored, and without those that the rest imply.

Each step is proved, by z3 within a count of its steps. Sample points only spare it the questions
whose answer is no. What is not settled stays in the list.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from math import prod
from random import Random

from flint import fmpq, fmpq_mpoly

from exactop.fields.rational_functions import RationalFunctions, primitive
from exactop.regions.boundaries import as_quotient
from exactop.regions.domain import Domain
from exactop.regions.implication import COMPARISONS, Inequality, satisfiable
from exactop.regions.open_cells import has_solution
from exactop.scalars.scalar import ONE, Scalar
from exactop.scalars.square_roots import Root, all_roots
from exactop.scalars.writing import scalar_expression

_SAMPLES = 240
# After so many questions that z3 could not settle, it is asked no more.
_MOST_FAILURES = 6
_MOST_QUESTIONS = 400
# Longer polynomials are neither factored nor handed to the prover.
_TERMS_FACTORED = 20_000
_TERMS_PROVED = 400
# z3 counts a step on huge algebraic numbers as one. So the more variables, the lower the degree.
_DEGREES = {0: 0, 1: 200, 2: 14, 3: 6, 4: 2, 5: 2, 6: 2}
_BITS = 24
_MOST_CELL_VARIABLES = 3


class _SignedFactor:
    """A real polynomial in the symbols. `form` is it in the prover's variables, if it has one."""

    def __init__(self, value: Scalar, form: fmpq_mpoly | None, signs: list[int] | None) -> None:
        self.value, self.form, self.signs = value, form, signs
        quotient = as_quotient(value)
        top = quotient.numerator if quotient else form
        self.size = (int(top.total_degree()), len(top)) if top else (_TERMS_PROVED, 0)


class _Condition:
    """sign · Π factor^exponent > 0, with exponents of 1 and 2."""

    def __init__(self, sign: int, powers: dict[_SignedFactor, int]) -> None:
        self.sign, self.powers = sign, powers

    @property
    def value(self) -> Scalar:
        return prod((f.value**e for f, e in self.powers.items()), start=ONE * self.sign)

    @property
    def size(self) -> tuple[int, int]:
        sizes = [(e * f.size[0], f.size[1]) for f, e in self.powers.items()]
        return sum(degree for degree, _ in sizes), sum(terms for _, terms in sizes)

    def inequality(self) -> Inequality | None:
        forms = [f.form**e for f, e in self.powers.items() if f.form is not None]
        if len(forms) < len(self.powers):
            return None
        return Inequality(prod(forms[1:], start=forms[0] * self.sign), ">")

    def samples(self, count: int) -> set[int] | None:
        """Those at which it holds, if they can be told."""
        columns = [[s**e for s in f.signs] for f, e in self.powers.items() if f.signs is not None]
        if len(columns) < len(self.powers):
            return None
        return {k for k in range(count) if self.sign * prod(column[k] for column in columns) > 0}


def is_prunable(value: Scalar) -> bool:
    """Whether it is exact, and has no root of symbols, which only other conditions make real."""
    return value.field.exact and not any(root.radicand.symbols for root in all_roots([value]))


def pruned(
    conditions: Sequence[Scalar], domain: Domain, convex: bool = False
) -> tuple[Scalar, ...] | None:
    """Short conditions for the same points of the domain, or None if there are proved to be none.

    All must be `is_prunable`. `convex` says that the set on which they all hold is, whatever the
    domain, so that no factor changes its sign on it.

    >>> from exactop.scalars.reading import scalar
    >>> given = [scalar(x, real=True) for x in ("1 - a^2", "(1 - b)*(1 + b - 2*a^2)")]
    >>> pruned(given, Domain.of(given, ()))
    (1 - b, 1 + b - 2*a**2)
    """
    found = _Pruner(conditions, domain).run(convex)
    if found is None:
        return None
    if domain.has_few_real_symbols:
        found.sort(key=lambda condition: condition.size)
    return tuple(condition.value for condition in found)


def _variables(inequality: Inequality) -> set[int]:
    return {k for k, degree in enumerate(inequality.polynomial.degrees()) if degree > 0}


def _linked(facts: Sequence[Inequality], claims: Sequence[Inequality]) -> Sequence[Inequality]:
    """Those that share variables with the claims, or with others that do."""
    used = set[int]().union(*map(_variables, claims or facts))
    linked: list[Inequality] = []
    while len(found := [fact for fact in facts if _variables(fact) & used]) > len(linked):
        used, linked = used.union(*map(_variables, found)), found
    return linked


def _is_tractable(system: Sequence[Inequality]) -> bool:
    count = len(set[int]().union(*map(_variables, system)))
    return all(
        p.total_degree() <= _DEGREES.get(count, 1)
        and (count < 2 or p.total_degree() < 2 or max(c.height_bits() for c in p.coeffs()) <= _BITS)
        for p, _ in system
    )


class _Pruner:
    def __init__(self, conditions: Sequence[Scalar], domain: Domain) -> None:
        is_real = domain.real_but_for_phase(conditions)
        self._form = domain.real_form({s.name for s in is_real if is_real[s]}, poles=False)
        for symbol in is_real:
            self._form.polynomial(symbol)
        self._conditions = conditions
        self._points = self._sample_points()
        self._factors: dict[Root, _SignedFactor] = {}
        self._failures = self._cell_failures = self._questions = 0

    def _sample_points(self) -> list[list[fmpq]]:
        """Points of the domain, at several scales. The first is the origin, if it is one."""
        random, form = Random(0), self._form

        def coordinate(below: int) -> fmpq:
            # In many variables, a point with few that are large is likelier to meet conditions.
            is_large = random.randrange(max(form.variables, 1)) < 3
            return fmpq(random.randint(-75, 75), below if is_large else 1024)

        points = [form.point(lambda: fmpq(0))]
        for k in range(_SAMPLES):
            below = (16, 48, 64, 96, 192)[k % 5]
            points.append(form.point(partial(coordinate, below)))
        self._variables = form.variables
        return [x for x in points if all(COMPARISONS[r](p(*x), 0) for p, r in form.system)]

    def _factor(self, value: Scalar) -> _SignedFactor:
        if (key := Root(value)) not in self._factors:
            quotient = as_quotient(value)
            is_long = quotient is not None and len(quotient.numerator) > _TERMS_PROVED
            form = (
                None if is_long else self._form.polynomial(scalar_expression(value, factor=False))
            )
            signs = None
            if form is not None and not any(d > 0 for d in form.degrees()[self._variables :]):
                signs = [(y > 0) - (y < 0) for y in (form(*x) for x in self._points)]
            self._factors[key] = _SignedFactor(value, form, signs)
        return self._factors[key]

    def _factored(self, value: Scalar) -> _Condition:
        """A quotient has the sign of the product, which is zero at a pole."""
        value = value.narrowed()
        quotient, field = as_quotient(value), value.field
        if not quotient or not isinstance(field, RationalFunctions):
            return _Condition(1, {self._factor(value): 1})
        whole = quotient.numerator, quotient.denominator
        if sum(map(len, whole)) > _TERMS_FACTORED:
            return _Condition(1, {self._factor(value): 1})
        sign, powers = 1, {}
        for part in whole:
            sign *= 1 if part.leading_coefficient() > 0 else -1
            for factor, exponent in part.factor()[1]:
                base = primitive(factor)[1]
                if (image := field.conjugate_polynomial(base)) != base:
                    # It comes with its conjugate, and the two are a squared modulus.
                    base = primitive(base * image if image != -base else base * base)[1]
                    exponent //= 1 if image != -primitive(factor)[1] else 2
                key = self._factor(Scalar.of(field, field.from_polynomial(base)).narrowed())
                if key not in powers:
                    powers[key] = 2 - int(exponent) % 2
                    sign *= -1 if exponent % 2 and base.leading_coefficient() < 0 else 1
        return _Condition(sign, powers)

    # Questions

    def _meeting(self, conditions: Iterable[_Condition]) -> set[int]:
        """The samples that are known to meet them all."""
        found = set(range(len(self._points)))
        for condition in conditions:
            found &= condition.samples(len(self._points)) or set()
        return found

    def _refuted(self, facts: Iterable[_Condition], *more: Inequality) -> bool:
        if self._failures >= _MOST_FAILURES or self._questions >= _MOST_QUESTIONS:
            return False
        system = list(more)
        if not _is_tractable(system):
            return False
        known = (fact.inequality() for fact in sorted(facts, key=lambda fact: fact.size))
        # Leaving a fact out can lose a proof, but cannot make a false one.
        for fact in _linked([*self._form.system, *filter(None, known)], more):
            if _is_tractable([*system, fact]):
                system.append(fact)
        found = satisfiable(system)
        self._questions += 1
        self._failures += found is None
        return found is False

    def _implied(self, facts: Sequence[_Condition], claim: _Condition) -> bool:
        if any((fact.sign, fact.powers) == (claim.sign, claim.powers) for fact in facts):
            return True
        inequality, holding = claim.inequality(), claim.samples(len(self._points))
        if inequality is None or (holding is not None and self._meeting(facts) - holding):
            return False
        return self._refuted(facts, inequality.negated())

    def _implied_in_convex(self, facts: Sequence[_Condition], claim: _Condition) -> bool:
        """An open convex set is the interior of its closure, so mere zeros do not matter."""
        if self._meeting(facts) - (claim.samples(len(self._points)) or set()):
            return False
        # The argument needs the whole convex set, so z3 may help only where nothing is assumed.
        if not self._form.system and self._implied(facts, claim):
            return True
        known = (each.inequality() for each in (claim, *sorted(facts, key=lambda x: x.size)))
        first, *others = (each.polynomial for each in known if each is not None)
        if self._variables > _MOST_CELL_VARIABLES or self._cell_failures >= _MOST_FAILURES:
            return False
        found = has_solution(-first, others)
        self._cell_failures += found is None
        return found is False

    def _sign(self, facts: Sequence[_Condition], factor: _SignedFactor) -> int | None:
        """The one that the factor is proved to have wherever the facts hold."""
        return next((s for s in (1, -1) if self._implied(facts, _Condition(s, {factor: 1}))), None)

    # Steps

    def run(self, convex: bool) -> list[_Condition] | None:
        factored = [self._factored(value) for value in self._conditions]
        if any(not each.powers and each.sign < 0 for each in factored):
            return None
        factored = [each for each in factored if each.powers]
        if convex and (inner := self._meeting(factored)):
            k = min(inner)
            signs = {f: f.signs[k] for each in factored for f in each.powers if f.signs}
            found = [_Condition(sign, {factor: 1}) for factor, sign in signs.items()]
            found = _irredundant(found, self._implied_in_convex)
            return _irredundant(found, self._implied) if self._form.system else found
        kept: list[_Condition] = []
        for condition in factored:
            kept += self._split(condition, kept)
            if any(not each.powers for each in kept):
                return None
        if not self._meeting(kept) and kept and self._refuted(kept):
            return None
        # A later condition may fix the signs of the factors of an earlier one.
        for condition in [each for each in kept if sum(each.powers.values()) > 1]:
            k = kept.index(condition)
            kept[k : k + 1] = self._split(condition, kept[:k] + kept[k + 1 :])
        return None if any(not each.powers for each in kept) else _irredundant(kept, self._implied)

    def _split(self, condition: _Condition, facts: Sequence[_Condition]) -> list[_Condition]:
        """Conditions that say the same beside the facts. One without factors is false."""
        sign, left = condition.sign, dict(condition.powers)
        known = {f: c.sign for c in facts for f in c.powers if list(c.powers.values()) == [1]}
        found: list[_Condition] = []
        for factor in sorted(left, key=lambda f: (f not in known, f.size)):
            if list(left.values()) == [1] and factor in left and factor not in known:
                break
            rest = _Condition(sign, dict(left))
            if side := known.get(factor) or self._sign([*facts, *found, rest], factor):
                sign *= side ** left.pop(factor)
                found += [_Condition(side, {factor: 1})] * (factor not in known)
        odd = {factor: 1 for factor, exponent in left.items() if exponent == 1}
        found += [_Condition(1, {factor: 2}) for factor in left if factor not in odd]
        return found + [_Condition(sign, odd)] * (bool(odd) or sign < 0)


def _irredundant(
    conditions: Sequence[_Condition], implied: Callable[[Sequence[_Condition], _Condition], bool]
) -> list[_Condition]:
    """Small ones first, so that most questions have few facts, and then the large ones go."""
    kept: list[_Condition] = []
    for condition in sorted(conditions, key=lambda each: each.size):
        if not implied(kept, condition):
            kept.append(condition)
    for condition in kept[-2::-1]:
        if implied(others := [each for each in kept if each is not condition], condition):
            kept = others
    return [each for each in conditions if each in kept]
