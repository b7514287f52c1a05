"""A polynomial in z and w whose coefficients are polynomials over Q(i) in real parameters."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from flint import fmpq, fmpq_mpoly

from exactop.errors import UndecidedError
from exactop.expressions.evaluator import Evaluator
from exactop.expressions.tree import Expression, Number, Symbol
from exactop.fields.quotient import Quotient, common_denominator
from exactop.fields.rational_functions import rational_functions
from exactop.polynomials.laurent import Exponents, Polynomial, nonzero_terms
from exactop.regions.boundaries import as_quotient
from exactop.regions.real_points import evaluated
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import ZERO, I, Scalar


class RealParameters(Evaluator[Scalar]):
    """They stand for the real and imaginary parts of the symbols and roots in p.

    `meanings` has their values, in the order of the generators of `ring`. `whole` is p without its
    denominators, in those generators and then z, w and i.
    """

    def __init__(self, p: Polynomial) -> None:
        self._known: dict[Expression, Scalar] = {}
        self._meanings: dict[Symbol, Scalar] = {}
        terms = {key: self(c.expression()) for key, c in nonzero_terms(p).items()}
        self._field = rational_functions(self._meanings)
        self.ring = self._field.ring
        self.meanings = [self._meanings[symbol] for symbol in self._field.variables]
        places = [(*key, k) for key in terms for k in (0, 1)]
        parts = [self._quotient(part) for c in terms.values() for part in (c.real, c.imag)]
        cleared, _ = common_denominator(parts, self.ring.constant(1))
        wider = self.ring.append_gens("z").append_gens("w").append_gens("i")
        self.whole = wider.from_dict(
            {
                (*exponents, *place): c
                for place, part in zip(places, cleared, strict=True)
                for exponents, c in part.terms()
            }
        )

    def factors(self) -> Iterator[tuple[fmpq_mpoly, Polynomial]]:
        """Those of `whole`, each also as a Polynomial with the parameters as its symbols."""
        for factor, _ in self.whole.factor()[1]:
            parts: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = defaultdict(dict)
            for exponents, c in factor.terms():
                parts[tuple(map(int, exponents[-3:]))][exponents[:-3]] = c
            terms: dict[Exponents, Scalar] = defaultdict(lambda: ZERO)
            for (j, k, power), part in parts.items():
                quotient = self._field.from_polynomial(self.ring.from_dict(part))
                terms[j, k] += I**power * Scalar.of(self._field, quotient)
            yield factor, Polynomial.from_terms(terms)

    def polynomial(self, value: Scalar) -> fmpq_mpoly:
        """One with the sign of a real value in the parameters."""
        quotient = self._quotient(value.real)
        return quotient.numerator * quotient.denominator

    def of_own(self, value: Scalar) -> fmpq_mpoly | None:
        """As `polynomial`, for a value in the user's symbols, if the parameters suffice."""
        meanings, known = dict(self._meanings), dict(self._known)
        found = self(value.expression())
        if len(self._meanings) == len(meanings):
            return self.polynomial(found)
        self._meanings, self._known = meanings, known
        return None

    def meaning(self, polynomial: fmpq_mpoly) -> Scalar:
        """In the user's symbols."""
        value: Scalar = evaluated(polynomial, self.meanings, ZERO)
        return value.real.narrowed()

    def _quotient(self, value: Scalar) -> Quotient:
        if (number := value.as_rational()) is not None:
            return self._field.from_rational(number)
        if (quotient := as_quotient(value)) is None:
            raise UndecidedError("A coefficient is out of reach.")
        return self._field.lift(quotient, value.narrowed().field)

    def number(self, value: fmpq) -> Scalar:
        return Scalar.rational(value)

    def conjugate(self, value: Scalar) -> Scalar:
        return value.conjugate()

    def power(self, base: Expression, exponent: Expression) -> Scalar | None:
        if isinstance(exponent, Number) and exponent.value.q == 1:
            return self(base) ** int(exponent.value.p)
        return None

    def other(self, node: Expression) -> Scalar:
        if node not in self._known:
            value = scalar(node)
            self._known[node] = self._parameter(value.real) + I * self._parameter(value.imag)
        return self._known[node]

    def _parameter(self, value: Scalar) -> Scalar:
        if value.as_rational() is not None:
            return value
        for symbol, meaning in self._meanings.items():
            # Whether a equals |a| cannot be asked, and two parameters for one value do no harm.
            if meaning.expression() == value.narrowed().expression():
                return Scalar.symbol(symbol)
        symbol = Symbol(f"x{len(self._meanings)}", real=True)
        self._meanings[symbol] = value.narrowed()
        return Scalar.symbol(symbol)
