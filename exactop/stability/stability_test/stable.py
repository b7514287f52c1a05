"""Whether a polynomial, or the determinant of a matrix of them, vanishes on the closed bidisk."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from flint import arb, fmpq

from exactop.errors import InputError, UndecidedError, WrongTypeError
from exactop.expressions.parser import parse
from exactop.expressions.tree import INFINITY, Relation, Symbol
from exactop.fields.fallback import DEFAULT_DIGITS, bits_for, watching
from exactop.fields.working_precision import working_precision
from exactop.notes import keeps_notes, note
from exactop.orthogonal.level import Family
from exactop.polynomials.laurent import Exponents, Polynomial, nonzero_terms
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.printing.values import check_digits
from exactop.regions.simple_fractions import ends
from exactop.results import Answer, Known
from exactop.scalars.scalar import ONE, ZERO, I, Scalar
from exactop.stability.coefficient_checks import is_algebraic, require_numbers, symbols_of
from exactop.stability.coefficient_tables import from_coefficients
from exactop.stability.reading import (
    decided_by_both_readings,
    read_analytic,
)
from exactop.stability.reciprocal_moments.stable_moments import stable_moments
from exactop.stability.schur_cohn import value_at
from exactop.stability.slices import Grid
from exactop.stability.stability_test.rouche import is_within_margin
from exactop.stability.stability_test.stability_radius import StabilityMargin, stability_margin
from exactop.stability.stability_test.witness_points import (
    Point,
    PointPair,
    point,
    zero_inside,
)
from exactop.stability.stability_test.zero_search import (
    nonpositive_point,
    zero_in_bidisk,
    zero_off_the_axes,
)
from exactop.stability.sum_of_squares import SumOfSquares, sum_of_squares
from exactop.stability.variables import Variables

MARGIN_DIGITS = 10
# How closely coefficients that are only balls are approached by fractions, in bits.
_APPROXIMATIONS = (12, 48, 192)
# Where a variable is held, to look for a zero that the symbols do not move.
_SLICES = (ZERO, ONE, -ONE, I, -I)


@dataclass(frozen=True, repr=False)
class Stability(Answer):
    """The answer of `xo.stable`. In an `if` it is true for a stable polynomial.

    Attributes
    ----------
    p
        The polynomial, or the matrix of them, as it was read: z and w stand for the user's
        variables, or for their inverses if it was written in delays.
    stable
        True, False, or None if it could not be decided.
    known
        `exact` for algebraic coefficients, `certified` if balls were needed, `proved` for all
        values of symbols, and `numeric` if it is undecided.
    zero
        A zero in the user's own variables, or None. For delays it lies outside the open discs, and
        is None if only one at infinity was found.
    witness
        The same zero as a point of the closed bidisk, in the form in which it is printed.
    variables
        Their `names`, and whether the polynomial was written in `delays`.
    margin
        If it was asked for, the largest r for which `p` has no zero with |z| < r and |w| < r.
    certificate
        If it was asked for and `p` is stable, the SumOfSquares (7.1) that shows it.
    reason
        Why it is undecided, or None.
    status
        0 for stable, 1 for not stable, and 3 for undecided.

    Examples
    --------
    >>> import exactop as xo
    >>> answer = xo.stable("1 - 2*z*w")
    >>> bool(answer), answer.zero, answer.status
    (False, (1, 1/2), 1)
    """

    p: Polynomial
    stable: bool | None
    known: Known
    witness: PointPair | None = None
    reason: str | None = None
    variables: Variables = Variables()  # noqa: RUF009
    margin: StabilityMargin | None = None
    certificate: SumOfSquares | None = None

    @property
    def zero(self) -> tuple[Scalar, Scalar] | None:
        """The zero in the user's variables. Only a coordinate off the circle may be a ball."""
        first, second = self._own_zero or (None, None)
        return (first.value, second.value) if first and second else None

    @property
    def _own_zero(self) -> tuple[Point | None, ...] | None:
        """None for a coordinate stands for infinity."""
        if self.witness is None or not self.variables.delays:
            return self.witness
        return tuple(None if _is_origin(x) else x.inverse() for x in self.witness)

    @property
    def _truth(self) -> bool | None:
        return self.stable

    def facts(self) -> dict[str, object]:
        zero = tuple(x or INFINITY for x in self._own_zero or ())
        more = {"zero": zero, "reason": self.reason, "margin": self.margin}
        given: dict[str, object] = {key: value for key, value in more.items() if value}
        given |= {} if self.certificate is None else {"certificate": self.certificate}
        return {"stable": self.stable, "known": self.known, **given, **self.variables.facts()}

    def blocks(self) -> list[Block]:
        squares = [] if self.certificate is None else self.certificate.blocks()
        return [*self._verdict(), *self._margin_blocks(), *squares]

    def _margin_blocks(self) -> list[Block]:
        if self.margin is None:
            return []
        first, second = (
            Relation(parse(f"Abs({x})"), "<", Symbol("r")) for x in self.variables.meanings
        )
        opening = f"The margin ({self.margin.known}) is the largest "
        meaning = Paragraph(
            opening, Symbol("r"), " with no zero where ", first, " and ", second, ":"
        )
        return [meaning, Equation(Symbol("r"), self.margin)]

    def _verdict(self) -> list[Block]:
        subject = "the polynomial" if len(self.p) == 1 else "the determinant"
        if self.stable is None:
            return [Paragraph(f"Undecided. {self.reason}")]
        if self.known is Known.PROVED:
            subject = f"for all values of the symbols, {subject}"
        where = "with its delays " * self.variables.delays + "in the closed bidisk"
        if self._own_zero is None:
            return [Paragraph(f"Stable ({self.known}): {subject} has no zero {where}.")]
        coordinates = zip(self.variables.names, self._own_zero, strict=True)
        return [
            Paragraph(f"Not stable ({self.known}): {subject} vanishes {where}, at"),
            *(Equation(Symbol(name), x or INFINITY) for name, x in coordinates),
        ]


def _is_origin(x: Point) -> bool:
    return x.value.field.exact and x.value.is_zero()


@keeps_notes
def stable(
    p: object = None,
    digits: int = DEFAULT_DIGITS,
    *,
    coefficients: object = None,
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
        With a zero if p is not stable. For algebraic coefficients it is never undecided.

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
    """
    if (p is None) == (coefficients is None):
        raise InputError("Give a polynomial p, or its coefficients, but not both.")
    digits = check_digits(digits, optional=False)
    margin_digits = check_digits(margin_digits, optional=False)
    if not isinstance(margin, bool):
        raise WrongTypeError("margin is True or False. For its accuracy, use margin_digits.")

    def read(value: object) -> tuple[Polynomial, Variables]:
        return (from_coefficients(value), Variables()) if p is None else read_analytic(value)

    def decide(given: Polynomial, variables: Variables) -> Stability:
        variables.announce()
        answer = stability_in(given, variables, digits)
        if certificate and answer.stable:
            answer = replace(answer, certificate=_certificate(given.det(), variables))
        return replace(answer, margin=_margin(given.det(), margin_digits)) if margin else answer

    value = coefficients if p is None else p
    return decided_by_both_readings(value, read, decide, "stable", _status_beside)


def stability_in(p: Polynomial, variables: Variables, digits: int = DEFAULT_DIGITS) -> Stability:
    """The answer for a polynomial that has been read, told in the user's variables."""
    answer = replace(_stability(p, digits), variables=variables)
    if variables.delays and answer.witness and any(map(_is_origin, answer.witness)):
        return replace(answer, witness=_finite_zero(p.det(), answer.witness, digits))
    return answer


def _finite_zero(p: Polynomial, witness: PointPair, digits: int) -> PointPair:
    """A delay of 0 is a variable at infinity, so another zero is preferred."""
    if is_algebraic(p) and not symbols_of(p):
        return zero_off_the_axes(p, digits) or witness
    z, w = (x if degree else point(1) for x, degree in zip(witness, p.degree, strict=True))
    return z, w


def _certificate(p: Polynomial, variables: Variables) -> SumOfSquares:
    if variables != Variables():
        note("In the sum of squares, z and w stand for {} and {}.".format(*variables.meanings))
    moments = stable_moments(p, p.degree)
    return sum_of_squares(p, moments, Family(moments).level)


def _margin(p: Polynomial, digits: int) -> StabilityMargin:
    if names := symbols_of(p):
        raise UndecidedError(f"The margin depends on {', '.join(names)}. Give values instead.")
    return stability_margin(p, digits, lambda q: bool(_decide(q, q, MARGIN_DIGITS)))


def _status_beside(q: Polynomial, first: Stability) -> int:
    """The status of q, which lies near the polynomial of `first`."""
    if first.stable and len(q) == 1 and 0 not in q.degree and is_within_margin(first.p, q):
        return first.status
    return _stability(q, DEFAULT_DIGITS).status


def _stability(given: Polynomial, digits: int) -> Stability:
    try:
        p = given.det()
        if symbols_of(given):
            return _decide_for_all_values(given, p, digits)
        return _decide(given, p, digits)
    except UndecidedError as error:
        return Stability(given, None, Known.NUMERIC, reason=str(error))


def _decide_for_all_values(given: Polynomial, p: Polynomial, digits: int) -> Stability:
    """Settled if the symbols cancel, or if one zero serves for all their values."""
    if not symbols_of(p):
        found = _decide(given, p, digits)
        return replace(found, known=Known.PROVED) if found.known is Known.EXACT else found
    witness = next(_common_zeros(p, digits), None) if is_algebraic(p) else None
    if witness is None:
        require_numbers(p)
    return Stability(given, False, Known.PROVED, witness)


def _common_zeros(p: Polynomial, digits: int) -> Iterator[PointPair]:
    """Zeros of p that are free of its symbols, as far as simple slices and factors show them."""
    terms = nonzero_terms(p)
    multiple = _without_symbols(terms)
    if multiple is not None and (found := zero_in_bidisk(multiple, digits)):
        yield found
    grid = Grid.of(p)
    for fixed in _SLICES:
        for swapped in (False, True):
            slice_in_w = (grid.swapped() if swapped else grid).slice(fixed)
            q = _without_symbols({(0, j): c for j, c in enumerate(slice_in_w)})
            free = [Point(x) for x in _SLICES if value_at(slice_in_w, x).is_zero()]
            if not free and q is not None and (found := zero_in_bidisk(q, digits)):
                free = [found[1]]
            yield from ((x, Point(fixed)) if swapped else (Point(fixed), x) for x in free)


def _without_symbols(terms: Mapping[Exponents, Scalar]) -> Polynomial | None:
    """The polynomial of numbers of which this one is a multiple, if there is one."""
    kept = {key: c for key, c in terms.items() if not c.is_zero()}
    lead = next(iter(kept.values()), ONE)
    ratios = {key: (c / lead).narrowed() for key, c in kept.items()}
    if not ratios or any(c.symbols for c in ratios.values()):
        return None
    return Polynomial.from_terms(ratios)


def _decide(given: Polynomial, p: Polynomial, digits: int) -> Stability:
    if not is_algebraic(p):
        return _decide_nearby(given, p, digits)
    # A common irrational factor, as in an orthonormal polynomial, would only enlarge the field.
    terms = list(nonzero_terms(p).values()) or [ONE]
    with watching() as fallbacks:
        witness = zero_in_bidisk(p * terms[-1].inverse(), digits)
    return Stability(given, witness is None, Known.CERTIFIED if fallbacks else Known.EXACT, witness)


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
