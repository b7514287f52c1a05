"""Whether a polynomial, or the determinant of a matrix of them, vanishes on the closed bidisk."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from flint import arb, fmpq

from exactop.errors import InputError, UndecidedError
from exactop.fields.fallback import DEFAULT_DIGITS, bits_for, watching
from exactop.fields.working_precision import working_precision
from exactop.notes import keeps_notes
from exactop.polynomials.laurent import Exponents, Polynomial, nonzero_terms
from exactop.printing.blocks import Block, Paragraph
from exactop.printing.values import check_digits
from exactop.regions.simple_fractions import ends
from exactop.results import Answer, Known
from exactop.scalars.scalar import ONE, ZERO, I, Scalar
from exactop.stability.coefficient_checks import is_algebraic, require_numbers, symbols_of
from exactop.stability.reading import (
    analytic,
    decided_by_both_readings,
    from_coefficients,
)
from exactop.stability.schur_cohn import value_at
from exactop.stability.slices import Grid
from exactop.stability.stability_test.rouche import is_within_margin
from exactop.stability.stability_test.witness_points import (
    Point,
    PointPair,
    point,
    point_blocks,
    values,
    zero_inside,
)
from exactop.stability.stability_test.zero_search import nonpositive_point, zero_in_bidisk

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
        The polynomial, or the matrix of them, as it was read.
    stable
        True, False, or None if it could not be decided.
    known
        `exact` for algebraic coefficients, `certified` if balls were needed, `proved` for all
        values of symbols, and `numeric` if it is undecided.
    zero
        A zero (z, w) in the closed bidisk, or None.
    witness
        The same zero, in the form in which it is printed.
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

    @property
    def zero(self) -> tuple[Scalar, Scalar] | None:
        """(z, w) in the closed bidisk. Only a coordinate inside the circle may be a ball."""
        return values(self.witness) if self.witness else None

    @property
    def _truth(self) -> bool | None:
        return self.stable

    def facts(self) -> dict[str, object]:
        more = {"zero": self.witness, "reason": self.reason}
        given = {key: value for key, value in more.items() if value}
        return {"stable": self.stable, "known": self.known, **given}

    def blocks(self) -> list[Block]:
        subject = "the polynomial" if len(self.p) == 1 else "the determinant"
        if self.stable is None:
            return [Paragraph(f"Undecided. {self.reason}")]
        if self.known is Known.PROVED:
            subject = f"for all values of the symbols, {subject}"
        if self.witness is None:
            return [
                Paragraph(f"Stable ({self.known}): {subject} has no zero in the closed bidisk.")
            ]
        return [
            Paragraph(f"Not stable ({self.known}): {subject} vanishes in the closed bidisk, at"),
            *point_blocks(self.witness),
        ]


@keeps_notes
def stable(
    p: object = None, digits: int = DEFAULT_DIGITS, *, coefficients: object = None
) -> Stability:
    """Decide whether p(z, w) ≠ 0 for |z| ≤ 1 and |w| ≤ 1. For a square matrix, its determinant.

    Parameters
    ----------
    p
        A text, a SymPy expression, a Polynomial, or a mapping from (i, j) to the coefficient of
        z^i w^j. A list of rows of those is a matrix. A NumPy array holds coefficients.
    digits
        The accuracy of a zero that has no short exact form.
    coefficients
        In place of `p`, a table whose entry [i][j] goes with z^i w^j.

    Returns
    -------
    Stability
        With a zero if p is not stable. For algebraic coefficients it is never undecided.

    Raises
    ------
    InputError
        If p is not a polynomial in z and w, has a negative power, or is a matrix but not square.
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
    """
    if (p is None) == (coefficients is None):
        raise InputError("Give a polynomial p, or its coefficients, but not both.")
    value, read = (coefficients, from_coefficients) if p is None else (p, analytic)
    check_digits(digits, optional=False)
    decide = partial(_stability, digits=digits)
    return decided_by_both_readings(value, read, decide, "stable", _status_beside)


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
