"""Theorem 7.3: is f = |p|² on the torus for a stable p?"""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import prod

from flint import acb, arb

from exactop.errors import UndecidedError
from exactop.expressions.parser import parse
from exactop.fields.fallback import DEFAULT_DIGITS, announce, bits_for, notices, watching
from exactop.fields.working_precision import rising_precisions, working_precision
from exactop.notes import keeps_notes
from exactop.polynomials.laurent import Exponents, Polynomial, nonzero_terms
from exactop.printing.blocks import Block, Equation
from exactop.printing.values import check_digits
from exactop.regions.simple_fractions import rounded_up
from exactop.results import Answer, Known
from exactop.runtime.wording import either
from exactop.scalars.named_root import definitions
from exactop.scalars.rounding import enclosure
from exactop.scalars.scalar import ONE, Scalar
from exactop.scalars.transcendental import ball
from exactop.stability import schur_cohn as schur
from exactop.stability.algebraic_recognition import STAGES, field_basis, scaled_columns
from exactop.stability.coefficient_checks import height_bits
from exactop.stability.fejer_riesz.positive_factors import line_of, positive_parts
from exactop.stability.fejer_riesz.slice_interpolation import (
    BallTerms,
    interpolated_factor,
    residual,
    with_positive_origin,
)
from exactop.stability.matrix_fejer_riesz.outer_factor import negative_direction
from exactop.stability.narration import prose
from exactop.stability.reading import (
    decided_by_both_readings,
    only_scalar,
    read_trigonometric,
)
from exactop.stability.slices import Grid, compressed, regraded
from exactop.stability.stability_test.torus_positivity import NonpositiveValue, nonpositive_value
from exactop.stability.stability_test.witness_points import point_blocks, values
from exactop.stability.variables import Variables

_BOUND_DIGITS = 6
_REFUTED = (
    "f is positive but has no stable factor. Its slices in one variable leave only one candidate "
    "p, and the square of its modulus is not f."
)
_NO_EXACT_FORM = "the factor has no exact form within reach"
_OPEN = (
    "The only candidate p fits f to the residual shown, but it was not found exactly, so f is "
    "neither proved nor refuted to have a stable factor."
)


@dataclass(frozen=True)
class Refutation:
    """A coefficient of |p|² - f that is not 0, for the only p that could be a stable factor.

    Attributes
    ----------
    exponents
        The (i, j) of its term z^i w^j.
    value
        A ball that holds it, and does not hold 0.
    """

    exponents: Exponents
    value: Scalar


@dataclass(frozen=True, repr=False)
class Factorisation(Answer):
    """The answer of `xo.factor`. In an `if` it is true if f has a stable factor.

    Attributes
    ----------
    f
        The trigonometric polynomial, as it was read.
    factorable
        True, False, or None if neither could be proved.
    known
        `exact`, `certified` if it rests on balls, or `numeric` if it is undecided.
    p
        The stable factor with p(0,0) > 0, or None. If it is undecided, the only p that could be.
    reason
        Why there is no factor, or why it is undecided.
    point
        A (z, w) on the torus where f is not real or not strictly positive, or None.
    flaw
        That point, with the value of f there as `flaw.value`.
    refutation
        For an f > 0 with no stable factor, a coefficient of |p|² - f that is not 0.
    residual
        If it is undecided, a bound on | |p|² - f | on the torus.
    outer_in
        If f ≥ 0 has zeros and is a function of one monomial z^a w^b, that (a, b). f then has an
        outer factor, which `xo.outer_factor` finds. Otherwise None.
    variables
        The `names` that the user gave z and w. The answer is printed in them.
    status
        0 for factorable, 1 for not, and 3 for undecided.

    Examples
    --------
    >>> import exactop as xo
    >>> answer = xo.factor("1 + 2*cos(theta)")
    >>> bool(answer), answer.point, answer.flaw.value
    (False, (-1, 1), -1)
    """

    f: Polynomial
    factorable: bool | None
    known: Known
    p: Polynomial | None = None
    reason: str | None = None
    flaw: NonpositiveValue | None = None
    refutation: Refutation | None = None
    residual: Scalar | None = None
    outer_in: Exponents | None = None
    variables: Variables = Variables()  # noqa: RUF009

    @property
    def point(self) -> tuple[Scalar, Scalar] | None:
        """Where f is not real or not strictly positive, if that is the reason."""
        return values(self.flaw.point) if self.flaw else None

    @property
    def _truth(self) -> bool | None:
        return self.factorable

    def facts(self) -> dict[str, object]:
        facts: dict[str, object] = {"factorable": self.factorable, "known": self.known}
        if self.p is not None:
            facts["p"] = self.variables.written(self.p)
        if self.reason:
            facts["reason"] = self.reason
        if self.flaw:
            facts |= {"point": self.flaw.point, "value": self.flaw.value}
        if self.refutation:
            value = enclosure(self.refutation.value, _BOUND_DIGITS)
            facts["witness"] = {"power": self.refutation.exponents, "coefficient": value}
        if self.residual is not None:
            facts["residual"] = self.residual.rounded(2)
        if self.outer_in:
            facts["has_outer_factor"] = True
        return facts | self.variables.facts()

    def blocks(self) -> list[Block]:
        if self.factorable and self.p is not None:
            opening = f"Factorable ({self.known}): p is stable, and "
            notice = notices(_NO_EXACT_FORM if self.known is Known.CERTIFIED else None)
            found = definitions([("p", self.variables.written(self.p))])
            return [prose(opening, parse("Abs(p)**2"), " is f."), *found, *notice]
        verdict = "Undecided" if self.factorable is None else "Not factorable"
        how = "" if self.factorable is None and self.p is None else f" ({self.known})"
        blocks: list[Block] = [prose(f"{verdict}{how}: {self.reason}")]
        if self.flaw:
            blocks += [
                *point_blocks(self.flaw.point, self.variables.names),
                Equation("f", self.flaw.value),
            ]
        if self.outer_in:
            blocks.append(self._way_to_outer_factor(self.outer_in))
        if self.refutation:
            difference = parse("Abs(p)**2 - f")
            monomial = self._monomial(self.refutation.exponents)
            blocks += [
                prose("In ", difference, " the coefficient of ", monomial, " is not zero:"),
                Equation(None, enclosure(self.refutation.value, _BOUND_DIGITS)),
            ]
        if self.residual is not None and self.p is not None:
            blocks += [
                Equation("p", self.variables.written(self.p)),
                Equation("residual", self.residual.rounded(2), "<="),
            ]
        return blocks

    def _monomial(self, exponents: Exponents) -> object:
        return self.variables.written(Polynomial.from_terms({exponents: ONE}))

    def _way_to_outer_factor(self, exponents: Exponents) -> Block:
        way = either("exactop outer-factor", "xo.outer_factor")
        opening = "But f is nowhere negative, so it has an outer factor, with zeros on the circle."
        if not exponents[1]:
            return prose(f"{opening} To find it, give f to {way}.")
        return prose(
            f"{opening} To find it, write z for ",
            self._monomial(exponents),
            f" and give f to {way}.",
        )


@keeps_notes
def factor(f: object, digits: int = DEFAULT_DIGITS) -> Factorisation:
    """Find the stable p with p(0,0) > 0 and |p|² = f on the torus, or prove that there is none.

    Parameters
    ----------
    f
        A text or a SymPy expression in z, w and their inverses, or in cosines and sines of theta
        and phi. Or a Polynomial, or a mapping from (i, j) to the coefficient of z^i w^j. A NumPy
        array, or a table from `xo.read_coefficients`, is centred: of 2n+1 rows and 2m+1 columns,
        entry [n+i][m+j] goes with z^i w^j. The variables may be called z1 and z2.
    digits
        The accuracy of a p that has no exact form within reach.

    Returns
    -------
    Factorisation
        It is undecided if f has symbols or transcendental coefficients, or if a p fits f but was
        not found exactly.

    Raises
    ------
    InputError
        If f is not one trigonometric polynomial. For a matrix, see `xo.outer_factor`.
    TooLargeError
        If it passes one of `xo.limits`.

    References
    ----------
    Theorem 7.3, the Fejér–Riesz theorem in two variables.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.factor("2*Abs(3 + z + w)**2").p
    sqrt(2)*(z + w + 3)
    >>> xo.factor("5 + 2*cos(theta) + 2*cos(phi)").factorable
    False
    """
    digits = check_digits(digits, optional=False)

    def decide(given: Polynomial, variables: Variables) -> Factorisation:
        answer = _factorisation(given, digits)
        touches_zero = answer.flaw is not None and answer.flaw.value.is_zero()
        outer_in = _line_of_outer_factor(given) if touches_zero else None
        return replace(answer, outer_in=outer_in, variables=variables)

    return decided_by_both_readings(f, _read, decide, "factorable", _status)


def _read(value: object) -> tuple[Polynomial, Variables]:
    f, variables = read_trigonometric(value)
    return only_scalar(f, "f"), variables


def _line_of_outer_factor(f: Polynomial) -> Exponents | None:
    """(a, b), if the real f ≠ 0 is a function of z^a w^b that is nowhere negative."""
    if f.is_zero() or not (powers := line_of(f)) or len(powers) < 2:
        return None
    a, b = powers[1]
    in_z = regraded(f, lambda i, j: (i // a if a else j // b, 0))
    return (a, b) if negative_direction(in_z) is None else None


def _status(f: Polynomial, _first: Factorisation) -> int:
    """In one variable every positive f has a factor, which then need not be found."""
    if line_of(f):
        return 1 if nonpositive_value(f) else 0
    return _factorisation(f, DEFAULT_DIGITS).status


def _factorisation(given: Polynomial, digits: int) -> Factorisation:
    try:
        flaw = nonpositive_value(given)
    except UndecidedError as error:
        return Factorisation(given, None, Known.NUMERIC, reason=str(error))
    if flaw:
        reason = f"f is {flaw.finding} on the torus."
        return Factorisation(given, False, Known.EXACT, reason=reason, flaw=flaw)
    return factor_positive(given, digits)


def factor_positive(f: Polynomial, digits: int = DEFAULT_DIGITS) -> Factorisation:
    """If f is a function of z^a and w^b, so is its stable factor, as there is at most one."""
    small, (a, b) = compressed(f)
    result = _factor_compressed(small, digits)

    def stretched(i: int, j: int) -> Exponents:
        return a * i, b * j

    if refutation := result.refutation:
        refutation = replace(refutation, exponents=stretched(*refutation.exponents))
    if (p := result.p) is not None:
        p = replace(p, support=tuple(stretched(*exponents) for exponents in p.support))
    return replace(result, f=f, p=p, refutation=refutation)


def _factor_compressed(f: Polynomial, digits: int) -> Factorisation:
    """Raise the precision until p is refuted, or recognised part by part."""
    grid, parts = Grid.centred(f), positive_parts(f)
    found: list[Polynomial | None] = [None] * len(parts)
    start = 256 + 4 * height_bits(f)
    for multiple, degree in STAGES:
        _, errors = _enclosed_factor(grid, multiple * start)
        if refutation := _refutation(errors):
            return Factorisation(f, False, Known.CERTIFIED, reason=_REFUTED, refutation=refutation)
        found = [
            _exact_factor(part, multiple * start, degree) if q is None else q
            for part, q in zip(parts, found, strict=True)
        ]
        if all(q is not None for q in found):
            if (p := _product([q for q in found if q is not None], f)) is not None:
                return Factorisation(f, True, Known.EXACT, p)
            break
    supports = [
        line_of(part) if q is None else list(nonzero_terms(q))
        for part, q in zip(parts, found, strict=True)
    ]
    return _without_exact_form(f, supports, 2 * bits_for(digits) + start)


def _without_exact_form(
    f: Polynomial, supports: list[list[Exponents] | None], bits: int
) -> Factorisation:
    """`supports` has the terms of the stable factor of each part that is known to have one."""
    balls, errors = _enclosed_factor(Grid.centred(f), bits)
    if refutation := _refutation(errors):
        return Factorisation(f, False, Known.CERTIFIED, reason=_REFUTED, refutation=refutation)
    announce(_NO_EXACT_FORM)
    if None in supports:
        p = {key: ball(c) for key, c in balls.items() if not c.contains(acb(0))}
        bound = rounded_up(sum((abs(error) for error in errors.values()), arb(0)))
        return Factorisation(
            f, None, Known.NUMERIC, Polynomial.from_terms(p), _OPEN, residual=bound
        )
    support = {(0, 0)}
    for more in supports:
        support = {(i + k, j + l) for i, j in support for k, l in more or ()}
    p = {key: ball(c) for key, c in balls.items() if key in support}
    return Factorisation(f, True, Known.CERTIFIED, Polynomial.from_terms(p))


def _enclosed_factor(f: Grid, accuracy: int) -> tuple[BallTerms, BallTerms]:
    """The interpolated factor with p(0,0) > 0, to so many bits of p(0,0), and its residual."""
    for bits in rising_precisions(accuracy + accuracy // 4):
        with working_precision(bits):
            p = interpolated_factor(f)
            if p is None:
                continue
            errors = residual(p, f)
            sharp = max(c.rad() for c in p.values()) * arb(2) ** accuracy < abs(p[0, 0])
            if _refutation(errors):
                return p, errors
            if sharp:
                return with_positive_origin(p), errors
    raise AssertionError


def _refutation(errors: BallTerms) -> Refutation | None:
    """The largest coefficient, if it is not 0. Of a conjugate pair, that of the higher power."""
    upper = sorted((key for key in errors if key >= (0, 0)), reverse=True)
    exponents = max(upper, key=lambda key: errors[key].abs_lower())
    error = errors[exponents]
    return None if error.contains(acb(0)) else Refutation(exponents, ball(error))


def _exact_factor(f: Polynomial, bits: int, degree: int) -> Polynomial | None:
    """The stable q with q(0,0) = 1 and f a multiple of |q|², guessed and then proved."""
    balls, errors = _enclosed_factor(Grid.centred(f), bits)
    if _refutation(errors):
        return None
    with working_precision(bits):
        # The values at three corners show the first square roots that the coefficients need.
        corners = [
            sum((c * z**i * w**j for (i, j), c in balls.items()), acb(0))
            for z, w in ((1, 1), (-1, 1), (1, -1))
        ]
        guess = scaled_columns([corners, list(balls.values())], field_basis(f), degree)
    if guess is None:
        return None
    weight, coefficients = guess[-1]
    q = Polynomial.from_terms(dict(zip(balls, coefficients, strict=True)))
    if q * q.conj() * weight != f:
        return None
    # As f > 0, q has no zero on the torus, and two slices are the rest of the stability test.
    grid = Grid.of(q)
    is_stable = all(schur.is_stable(table.slice(ONE)) for table in (grid, grid.swapped()))
    return q if is_stable else None


def _product(factors: list[Polynomial], f: Polynomial) -> Polynomial | None:
    """The multiple of the factors' product whose mean square is f's; None past the field limit."""
    with watching() as fallbacks:
        q = prod(factors, start=Polynomial.of(ONE))
    if fallbacks:
        return None
    terms = nonzero_terms(q)
    scale = (f.coefficient(0, 0)[0, 0] / sum(c.abs2() for c in terms.values())).real.sqrt()
    p = Polynomial.from_terms(terms)
    # A lone root reads best in front of the bracket.
    return replace(p, stacked=p.stacked.scaled([scale])) if len(scale.terms) == 1 else p * scale
