"""A rational function as a product of polynomials, and the shortest way to write that product.

The effort is bounded by the size of each polynomial, so the same value is always written alike.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from flint import fmpq, fmpq_mpoly

from exactop.expressions.tidying import (
    as_power,
    modulus_squared,
    signed_sum,
    split_sign,
    terms_of,
    with_moduli,
)
from exactop.expressions.tree import Expression, Number, Sum, add, multiply, power
from exactop.fields.rational_functions import RationalFunctions, primitive
from exactop.printing.formula_text import text
from exactop.scalars.flint_polynomial import FlintPolynomial, complex_parts
from exactop.scalars.polish import Polisher
from exactop.scalars.square_roots import NO_ROOTS, Root, RootSum

# A Root serves as the hashable name of a polynomial, which here is over Q or Q(i).
Base = Root

_TERMS_FACTORED = 2000
_DEGREE_SEARCHED_FOR_POWERS = 5000
_DEGREE_FACTORED = 300
_DEGREE_IN_SEVERAL_SYMBOLS = 150
_BITS_FACTORED = 1000
_TERMS_WITH_MODULI = 500
_TERMS_POLISHED = 30
_DEGREE_POLISHED = 40
_TERMS_MERGED = 16
_FACTORS_MERGED = 40


@dataclass(frozen=True)
class FactoredForm:
    """number · Π factor^exponent. Each factor has coprime integers, and a positive lowest term."""

    number: fmpq
    powers: Mapping[Base, int] = field(default_factory=dict)

    def __mul__(self, other: FactoredForm) -> FactoredForm:
        powers = dict(self.powers)
        for factor, exponent in other.powers.items():
            powers[factor] = powers.get(factor, 0) + exponent
        return FactoredForm(self.number * other.number, {f: e for f, e in powers.items() if e})

    def __pow__(self, exponent: int) -> FactoredForm:
        powers = {factor: e * exponent for factor, e in self.powers.items() if exponent}
        return FactoredForm(self.number**exponent, powers)

    def __truediv__(self, other: FactoredForm) -> FactoredForm:
        return self * other**-1

    def expression(self, alone: bool = True) -> Expression:
        """With a·ā as |a|², and (1 - q)(1 + q) as 1 - q² unless that makes the whole longer.

        Unless it stands `alone`, its fraction is not taken into a sum.
        """
        moduli, left = _moduli(self.powers)
        merged = _merged(left)
        ways = [merged, left] if merged != left else [left]
        return shortest(x for powers in ways for x in _products(self.number, moduli, powers, alone))


def shortest(ways: Iterable[Expression]) -> Expression:
    """The first of those with the shortest text."""
    first, *others = ways
    return min(first, *others, key=lambda way: len(text(way))) if others else first


def factored(value: RootSum) -> FactoredForm | None:
    """None unless the value is a nonzero rational function over Q or Q(i)."""
    value = value.narrowed()
    ground = value.field.without_i
    if not (value.terms and value.is_ground):
        return None
    if (rational := value.as_rational()) is not None:
        return FactoredForm(rational)
    return _factored(Base(value)) if type(ground) is RationalFunctions else None


@lru_cache(maxsize=4096)
def _factored(name: Base) -> FactoredForm:
    value: RootSum = name.radicand
    ground = value.field.without_i
    assert isinstance(ground, RationalFunctions)

    def whole(*parts: fmpq_mpoly) -> RootSum:
        re, *im = (value.of(ground, ground.from_polynomial(part)) for part in parts)
        return re + im[0] * value.gaussian(0, 1) if im else re

    parts = complex_parts(value, value.terms[NO_ROOTS])
    if len(parts) == 1:
        above, below = whole(parts[0].numerator), whole(parts[0].denominator)
    elif fraction := ground.complex_fraction(*parts):
        above, below = (whole(re.numerator, im.numerator) for re, im in fraction)
    else:
        first, second = (part.denominator for part in parts)
        below = whole(first / first.gcd(second) * second)
        above = value * below
    return _factored_polynomial(Base(above)) / _factored_polynomial(Base(below))


@lru_cache(maxsize=4096)
def _factored_polynomial(name: Base) -> FactoredForm:
    value: RootSum = name.radicand
    if (rational := value.as_rational()) is not None:
        return FactoredForm(rational)
    ground = value.field
    flat = None if isinstance(ground, RationalFunctions) else FlintPolynomial(value)
    polynomial = flat.polynomial if flat else value.terms[NO_ROOTS].numerator
    number, powers = polynomial.leading_coefficient(), dict[Base, int]()
    for found, exponent in _split(polynomial):
        part = primitive(found)[1]
        number /= part.leading_coefficient() ** exponent
        if flat:
            powers[Base(flat.scalar(part))] = exponent
        elif isinstance(ground, RationalFunctions):
            powers[Base(value.of(ground, ground.from_polynomial(part)))] = exponent
    form = FactoredForm(number)
    for factor, exponent in powers.items():
        form *= (_split_by_i(factor) or FactoredForm(fmpq(1), {factor: 1})) ** exponent
    return form


def _split_by_i(factor: Base) -> FactoredForm | None:
    """What needs i² = -1 to split. Each factor over Q(i) divides a factor of re² + im²."""
    value: RootSum = factor.radicand
    ground, parts = value.field.without_i, _polynomials(factor)
    if len(parts) < 2 or _terms(factor) > _TERMS_POLISHED or _degree(factor) > _DEGREE_POLISHED:
        return None
    assert isinstance(ground, RationalFunctions)
    norms = list(_split(parts[0] ** 2 + parts[1] ** 2))
    if sum(exponent for _, exponent in norms) < 2:
        return None
    form = FactoredForm(fmpq(1))
    for norm in (norm for norm, exponent in norms for _ in range(exponent)):
        # In lowest terms, value/norm has below the bar the factor of the norm that it lacks.
        quotient = value / value.of(ground, ground.from_polynomial(norm))
        pair = complex_parts(quotient, quotient.terms[NO_ROOTS])
        if len(pair) < 2 or not (fraction := ground.complex_fraction(*pair)):
            return None
        re, im = (value.of(ground, part) for part in fraction[1])
        divisor = re - im * value.gaussian(0, 1)
        form, value = form * _factored_polynomial(Base(divisor)), value / divisor
    return None if value.symbols else form * _factored_polynomial(Base(value))


def _split(polynomial: fmpq_mpoly) -> Iterator[tuple[fmpq_mpoly, int]]:
    """The factors up to a constant. They are irreducible, unless that would take long."""
    monomial = polynomial.term_content()
    generators = zip(polynomial.context().gens(), monomial.degrees(), strict=True)
    yield from ((generator, int(degree)) for generator, degree in generators if degree)
    if (rest := polynomial / monomial).is_constant():
        return
    if not _is_small(rest, _DEGREE_SEARCHED_FOR_POWERS):
        yield rest, 1
        return
    for part, exponent in rest.factor_squarefree()[1]:
        pieces = part.factor()[1] if _is_small(part, _DEGREE_FACTORED) else [(part, 1)]
        yield from ((piece, int(exponent * e)) for piece, e in pieces)


def _is_small(polynomial: fmpq_mpoly, degree: int) -> bool:
    variables = sum(d > 0 for d in polynomial.degrees())
    return (
        len(polynomial) <= _TERMS_FACTORED
        and polynomial.total_degree() <= (degree if variables == 1 else _DEGREE_IN_SEVERAL_SYMBOLS)
        and all(c.height_bits() <= _BITS_FACTORED for c in polynomial.coeffs())
    )


def _polynomials(factor: Base) -> list[fmpq_mpoly]:
    value = factor.radicand
    if not value.field.symbols:
        return []
    return [part.numerator for part in complex_parts(value, value.terms[NO_ROOTS])]


def _terms(factor: Base) -> int:
    return sum(map(len, _polynomials(factor))) or 1


def _degree(factor: Base) -> int:
    return max((int(part.total_degree()) for part in _polynomials(factor)), default=0)


@lru_cache(maxsize=4096)
def _written(factor: Base) -> Expression:
    value: RootSum = factor.radicand
    if _terms(factor) <= _TERMS_POLISHED and 0 < _degree(factor) <= _DEGREE_POLISHED:
        flat = FlintPolynomial(value)
        polisher = Polisher(flat, (), [symbol.name for symbol in flat.field.symbols])
        termwise = polisher.termwise(flat.polynomial)
        if len(flat.field.generators) == 1 and flat.polynomial.coeffs()[-1] < 0:
            # In one symbol the degrees rise or fall, whichever way starts without a minus sign.
            rising = terms_of(_plain(value))
            termwise = add(*(rising if split_sign(rising[-1])[0] else reversed(rising)))
        return shortest([termwise, polisher.polished(flat.polynomial)])
    plain = _plain(value)
    if not isinstance(plain, Sum) or len(plain.terms) > _TERMS_WITH_MODULI:
        return plain
    return signed_sum([multiply(*with_moduli([*getattr(t, "factors", [t])])) for t in plain.terms])


def _plain(value: RootSum) -> Expression:
    return value.field.expression(value.terms[NO_ROOTS])


def _moduli(powers: Mapping[Base, int]) -> tuple[list[Expression], dict[Base, int]]:
    """The pairs f·conj f of sums, and the factors that are left."""
    moduli, left = [], dict(powers)
    for factor in sorted(powers, key=_place):
        if 1 < _terms(factor) <= _TERMS_WITH_MODULI and left[factor]:
            conjugate = factor.radicand.conjugate()
            mirror = Base(conjugate)
            if mirror != factor and left.get(mirror, 0) * left[factor] > 0:
                both = min(left[factor], left[mirror], key=abs)
                left[factor], left[mirror] = left[factor] - both, left[mirror] - both
                moduli.append(modulus_squared(shortest(map(_written, (factor, mirror))), both))
    return moduli, {factor: exponent for factor, exponent in left.items() if exponent}


def _merged(powers: Mapping[Base, int]) -> dict[Base, int]:
    """Multiply out the pairs whose product has no more terms than either, highest degree first."""
    left = dict(powers)
    short = _short_sums(left)
    if len(short) > _FACTORS_MERGED:
        return left
    while short:
        first = short[-1]
        partners = [f for f in short[:-1] if left[f] * left[first] > 0]
        products = [(p, f) for f in partners if (p := _short_product(first, f))]
        if not products:
            short.pop()
            continue
        product, second = min(products, key=lambda pair: (_terms(pair[0]), -_degree(pair[0])))
        both = min(left[first], left[second], key=abs)
        left[first], left[second] = left[first] - both, left[second] - both
        left[product] = left.get(product, 0) + both
        short = _short_sums(left)
    return {factor: exponent for factor, exponent in left.items() if exponent}


def _short_sums(powers: Mapping[Base, int]) -> list[Base]:
    return sorted(
        (f for f, e in powers.items() if e and 1 < _terms(f) <= _TERMS_MERGED), key=_place
    )


@lru_cache(maxsize=4096)
def _short_product(first: Base, second: Base) -> Base | None:
    if first.radicand.field != second.radicand.field:
        return None
    product = Base(first.radicand * second.radicand)
    return product if _terms(product) <= min(_terms(first), _terms(second)) else None


@lru_cache(maxsize=4096)
def _place(factor: Base) -> tuple[object, ...]:
    """Low degrees first, then by the names of the symbols, and 1 - q before 1 + q."""
    names = [symbol.name for symbol in factor.radicand.field.symbols]
    written = text(_written(factor)) if _terms(factor) <= _TERMS_WITH_MODULI else ""
    return _degree(factor), _terms(factor), names, len(written), written.replace("+", "~")


def _products(
    number: fmpq, moduli: list[Expression], powers: Mapping[Base, int], is_whole: bool
) -> Iterator[Expression]:
    """The product, and then the same with its number or its sign taken into a sum."""
    sums = sorted((factor for factor in powers if _terms(factor) > 1), key=_place)
    singles = {factor: e for factor, e in powers.items() if factor not in sums}
    front = [_monomial(singles, 1), _monomial(singles, -1)]

    def product(number: fmpq, changed: Base | None = None, scale: fmpq | int = 1) -> Expression:
        bases = (_written(Base(f.radicand * scale) if f is changed else f) for f in sums)
        raised = (power(base, powers[f]) for base, f in zip(bases, sums, strict=True))
        return multiply(Number(number), *front, *raised, *moduli)

    lone = len(powers) == 1 and not moduli and sums and powers[sums[0]] == 1
    if lone and number != 1 and number.q == 1:
        yield product(fmpq(1), sums[0], number)
    yield product(number)
    if lone and number.q != 1 and is_whole:
        yield product(fmpq(1), sums[0], number)
    if number < 0:
        above = [factor for factor in sums if powers[factor] > 0]
        alone = sum(exponent > 0 for exponent in powers.values()) == 1
        for factor in sorted((f for f in sums if powers[f] % 2), key=lambda f: powers[f] < 0):
            if _may_turn(factor, powers[factor] > 0 and len(above) == 1, alone):
                yield product(-number, factor, -1)


def _may_turn(factor: Base, only_sum_above: bool, alone: bool) -> bool:
    """Whether it may take a minus sign in. A reader expects 1 - q², and (1 - q)(2 - q)."""
    if _terms(factor) > _TERMS_POLISHED:
        return False
    has_constant = any(not any(part.monoms()[-1]) for part in _polynomials(factor) if part)
    if not isinstance(terms_of(_written(factor))[0], Number):
        # In several symbols the constant term stays positive, wherever it is written.
        return not (has_constant and len(factor.radicand.symbols) > 1)
    return only_sum_above and _terms(factor) == 2 and (alone or _degree(factor) == 1)


def _monomial(powers: Mapping[Base, int], side: int) -> Expression:
    """The single terms above the bar, or those below it."""
    chosen = [factor.radicand ** (e * side) for factor, e in powers.items() if e * side > 0]
    if not chosen:
        return Number(fmpq(1))
    whole = chosen[0]
    for other in chosen[1:]:
        whole *= other
    flat = FlintPolynomial(whole)
    written = Polisher(flat, (), [s.name for s in flat.field.symbols]).termwise(flat.polynomial)
    if side > 0:
        return written
    return multiply(*(_inverted(part) for part in getattr(written, "factors", [written])))


def _inverted(part: Expression) -> Expression:
    base, exponent = as_power(part)
    return power(base, -exponent)
