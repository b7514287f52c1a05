"""Whether a polynomial, or the determinant of a matrix of them, vanishes on the closed bidisk."""

from __future__ import annotations

from dataclasses import replace

from flint import arb, fmpq

from exactop.errors import InputError, TooLargeError, UndecidedError, WrongTypeError
from exactop.fields.fallback import DEFAULT_DIGITS, bits_for, fallback_reason, watching
from exactop.fields.working_precision import working_precision
from exactop.moments.constraints import Constraints, read_constraints
from exactop.notes import keeps_notes, note
from exactop.orthogonal.level import Family
from exactop.polynomials.laurent import Polynomial, nonzero_terms
from exactop.printing.values import check_digits
from exactop.regions.assumptions import (
    Assumptions,
    read_assumptions,
    with_ordered,
)
from exactop.regions.domain import Domain
from exactop.regions.false_poles import without_false_poles
from exactop.regions.region import Region, region_where
from exactop.regions.simple_fractions import ends
from exactop.results import Known
from exactop.runtime.wording import either
from exactop.scalars.reading import RealSymbols
from exactop.scalars.scalar import ONE, ZERO, Scalar
from exactop.stability.coefficient_checks import is_algebraic, symbols_of
from exactop.stability.coefficient_tables import from_coefficients
from exactop.stability.reading import (
    decided_by_both_readings,
    read_analytic,
    under_constraints,
)
from exactop.stability.reciprocal_moments.stable_moments import stable_moments
from exactop.stability.slices import Grid
from exactop.stability.stability_test.rouche import is_within_margin
from exactop.stability.stability_test.stability_answer import Stability
from exactop.stability.stability_test.stability_radius import StabilityMargin, stability_margin
from exactop.stability.stability_test.witness_points import (
    PointPair,
    point,
    zero_inside,
)
from exactop.stability.stability_test.zero_search import (
    nonpositive_point,
    zero_in_bidisk,
    zero_off_the_axes,
)
from exactop.stability.stable_regions.common_zeros import common_zeros
from exactop.stability.stable_regions.stable_region import necessary_region, stable_region
from exactop.stability.sum_of_squares import SumOfSquares, sum_of_squares
from exactop.stability.variables import Variables

MARGIN_DIGITS = 10
# How closely coefficients that are only balls are approached by fractions, in bits.
_APPROXIMATIONS = (12, 48, 192)


@keeps_notes
def stable(
    p: object = None,
    digits: int = DEFAULT_DIGITS,
    *,
    coefficients: object = None,
    constraints: Constraints = (),
    real: RealSymbols = False,
    assume: object = None,
    margin: bool = False,
    margin_digits: int = MARGIN_DIGITS,
    certificate: bool = False,
) -> Stability:
    """Decide whether p(z, w) ≠ 0 for |z| ≤ 1 and |w| ≤ 1. For a square matrix, its determinant.

    Parameters
    ----------
    p
        A text, a SymPy expression, a Polynomial, or a mapping from (i, j) to the coefficient of
        z^i w^j. A list of rows of those is a matrix. A NumPy array, or a table from
        `xo.read_coefficients`, holds coefficients. The variables may be called z1 and z2. With
        negative powers only, it is a polynomial in the delays 1/z and 1/w.
    digits
        The accuracy of a zero that has no short exact form.
    coefficients
        In place of `p`, a table whose entry [i][j] goes with z^i w^j.
    constraints
        Values for symbols, as texts such as "a=1/2" and "b=2*a", or as a mapping.
    real
        True if all symbols are real, or the names of those that are.
    assume
        What is known of the symbols: an inequality such as "0 < a < 1", or a list of them.
    margin
        Also find the largest r for which there is no zero with |z| < r and |w| < r.
    margin_digits
        The significant digits of that r, where it is not found exactly.
    certificate
        For a stable p, also find the sum of squares (7.1). It is exact where the moments of
        `Functional.from_polynomial` are, and otherwise has certified balls as coefficients.

    Returns
    -------
    Stability
        With a zero if p is not stable. For algebraic coefficients it is never undecided. With
        symbols, it has the `region` in which p is stable, and for one symbol its `intervals`.

    Raises
    ------
    InputError
        If p is not a polynomial, mixes positive and negative powers, mixes z with z1, or is a
        matrix but not square.
    UndecidedError
        If the margin is asked for, and depends on symbols or on the radii of balls.
    TooLargeError
        If it passes one of `xo.limits`.

    References
    ----------
    Section 7 of the paper. The test, on two slices and the torus, is that of DeCarlo, Murray and
    Saeks, "Multivariable Nyquist theory", International Journal of Control 25 (1977).

    Examples
    --------
    >>> import exactop as xo
    >>> xo.stable("2.000000000001 - z - w").stable
    True
    >>> xo.stable("2 - z - I*w").zero
    (1, -I)
    >>> xo.stable(coefficients=[[3, 1], [1, 0]]).p
    z + w + 3
    >>> xo.stable("1 - 2*z1^-1*z2^-1").zero
    (1, 2)
    >>> xo.stable("1 + (K - 1)*z + K*z^2/2", real=True).intervals
    [(0, 2)]
    """
    if (p is None) == (coefficients is None):
        raise InputError("Give a polynomial p, or its coefficients, but not both.")
    digits = check_digits(digits, optional=False)
    margin_digits = check_digits(margin_digits, optional=False)
    if not isinstance(margin, bool):
        raise WrongTypeError("margin is True or False. For its accuracy, use margin_digits.")

    stated, settings = read_assumptions(assume), read_constraints(constraints)
    real = with_ordered(real, stated)
    left = list(stated)

    def read(value: object) -> tuple[Polynomial, Variables]:
        if p is None:
            return from_coefficients(value, real), Variables()
        return read_analytic(value, real)

    def read_and_set(value: object) -> tuple[Polynomial, Variables]:
        given, variables = read(value)
        found, left[:] = under_constraints(given, settings, real, stated)
        return found, variables

    def decide(given: Polynomial, variables: Variables) -> Stability:
        variables.announce()
        answer = stability_in(given, variables, digits, tuple(left))
        if certificate and answer.stable:
            answer = replace(answer, certificate=_certificate(given.det(), variables))
        elif certificate and answer.region and answer.stable is None:
            narrow = either("--assume", "assume=")
            note(f"There is no certificate, as it is not always stable. Narrow it with {narrow}.")
        return replace(answer, margin=_margin(given.det(), margin_digits)) if margin else answer

    value = coefficients if p is None else p
    return decided_by_both_readings(value, read_and_set, decide, "stable", _status_beside)


def stability_in(
    p: Polynomial, variables: Variables, digits: int = DEFAULT_DIGITS, stated: Assumptions = ()
) -> Stability:
    """The answer for a polynomial that has been read, told in the user's variables."""
    domain = without_false_poles(Domain.of(p.stacked.entries(), stated))
    answer = replace(_stability(p, digits, domain), variables=variables, assumed=domain.assumed)
    if variables.delays and answer.witness and any(x.is_origin for x in answer.witness):
        return replace(answer, witness=_finite_zero(p.det(), answer.witness, digits))
    return answer


def _finite_zero(p: Polynomial, witness: PointPair, digits: int) -> PointPair:
    """A delay of 0 is a variable at infinity, so another zero is preferred."""
    if is_algebraic(p) and not symbols_of(p):
        return zero_off_the_axes(p, digits) or witness
    z, w = (x if degree else point(1) for x, degree in zip(witness, p.degree, strict=True))
    return z, w


def _certificate(p: Polynomial, variables: Variables) -> SumOfSquares | None:
    try:
        moments = stable_moments(p, p.degree)
    except InputError as refusal:
        if not symbols_of(p):
            raise
        note(f"There is no certificate. {refusal}")
        return None
    if variables != Variables():
        note("In the sum of squares, z and w stand for {} and {}.".format(*variables.meanings))
    return sum_of_squares(p, moments, Family(moments).level)


def _margin(p: Polynomial, digits: int) -> StabilityMargin:
    if names := symbols_of(p):
        raise UndecidedError(f"The margin depends on {', '.join(names)}. Give values instead.")
    return stability_margin(p, digits, lambda q: bool(_decide(q, q, MARGIN_DIGITS)))


def _status_beside(q: Polynomial, first: Stability) -> int:
    """The status of q, which lies near the polynomial of `first`."""
    if first.stable and len(q) == 1 and 0 not in q.degree and is_within_margin(first.p, q):
        return first.status
    return _stability(q, DEFAULT_DIGITS, Domain(())).status


def _stability(given: Polynomial, digits: int, domain: Domain) -> Stability:
    try:
        p = given.det()
        if symbols_of(given):
            return _decide_in_symbols(given, p, digits, domain)
        return _decide(given, p, digits)
    except UndecidedError as error:
        return Stability(given, None, Known.NUMERIC, reason=str(error))


def _decide_in_symbols(given: Polynomial, p: Polynomial, digits: int, domain: Domain) -> Stability:
    if not symbols_of(p):
        found = _decide(given, p, digits)
        if found.known is not Known.EXACT:
            return found
        return _on(given, region_where([] if found.stable else [ZERO], domain), found.witness)
    if not is_algebraic(p):
        raise UndecidedError(
            "A region needs rational or algebraic numbers beside the symbols, and one here is "
            "known only as an enclosure."
        )
    if witness := next(common_zeros(p, digits), None):
        return _on(given, region_where([ZERO], domain), witness)
    try:
        return _on(given, stable_region(p, domain))
    except (UndecidedError, TooLargeError) as error:
        if (within := necessary_region(p, domain)).is_empty:
            return _on(given, within)
        reason = f"The region of {', '.join(symbols_of(p))} was not found. {error}"
        if isinstance(error, UndecidedError) and not all(x.real for x in domain.symbols.values()):
            reason += f" If the symbols are real, say so with {either('--real', 'real=True')}."
        return Stability(given, None, Known.NUMERIC, reason=reason, _within=within)


def _on(given: Polynomial, region: Region, witness: PointPair | None = None) -> Stability:
    truth = False if region.is_empty else True if region.is_everything else None
    reason = f"It is stable exactly in the region of {', '.join(symbols_of(given.det()))}."
    return Stability(
        given, truth, Known.PROVED, witness, reason if truth is None else None, _where=region
    )


def _decide(given: Polynomial, p: Polynomial, digits: int) -> Stability:
    if not is_algebraic(p):
        reason = fallback_reason(p.stacked.entries())
        return replace(_decide_nearby(given, p, digits), fallback=reason)
    # A common irrational factor, as in an orthonormal polynomial, would only enlarge the field.
    terms = list(nonzero_terms(p).values()) or [ONE]
    with watching() as fallbacks:
        witness = zero_in_bidisk(p * terms[-1].inverse(), digits)
    known = Known.CERTIFIED if fallbacks else Known.EXACT
    return Stability(given, witness is None, known, witness, fallback=next(iter(fallbacks), None))


def _decide_nearby(given: Polynomial, p: Polynomial, digits: int) -> Stability:
    """For balls: decide a rational q near p, and carry the answer over if its margin allows."""
    grid = Grid.of(p)
    for bits in _APPROXIMATIONS:
        q, distance = _approximation(grid, bits)
        witness = zero_in_bidisk(q, digits)
        if witness is None:
            # By the maximum principle |q| is least on the torus.
            if nonpositive_point(q * q.conj() - distance**2) is None:
                return Stability(given, True, Known.CERTIFIED)
        elif found := _zero_near(grid, witness, digits):
            return Stability(given, False, Known.CERTIFIED, found)
    raise UndecidedError(
        "The coefficients are known only as enclosures, and the polynomial is too near the edge "
        "of stability for them to tell."
    )


def _approximation(grid: Grid, bits: int) -> tuple[Polynomial, fmpq]:
    """A rational polynomial, and a bound on its distance from the given one on the bidisk."""
    with working_precision(2 * bits):
        balls = {exponents: c.enclose(2 * bits) for exponents, c in grid.terms()}
        step = ends(max(abs(c).upper() for c in balls.values()))[1] / 2**bits
        terms = {
            key: Scalar.gaussian(*(_multiple_of(step, part) for part in (c.real, c.imag)))
            for key, c in balls.items()
        }
        errors = (abs(c - terms[key].enclose(2 * bits)) for key, c in balls.items())
        return Polynomial.from_terms(terms), sum((ends(error)[1] for error in errors), fmpq(0))


def _multiple_of(step: fmpq, near: arb) -> fmpq:
    return step * (ends(near.mid())[0] / step + fmpq(1, 2)).floor()


def _zero_near(grid: Grid, guess: PointPair, digits: int) -> PointPair | None:
    """Keep one exact coordinate of the guess, and enclose a root inside the disc in the other."""
    if not grid.rows[0][0].terms:
        return point(0), point(0)
    z, w = guess
    bits = 4 * bits_for(digits) + 2 * _APPROXIMATIONS[-1]
    if z.value.field.exact and (root := zero_inside(grid.slice(z.value), digits, bits)):
        return z, root
    if w.value.field.exact and (root := zero_inside(grid.swapped().slice(w.value), digits, bits)):
        return root, w
    return None
