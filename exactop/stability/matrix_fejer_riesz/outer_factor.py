"""Lemma 2.6 and Theorem 2.7: Q = P P† on the circle, with P outer."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import reduce
from itertools import combinations

from exactop.errors import InputError, NotPositiveError, TooLargeError
from exactop.fields.fallback import DEFAULT_DIGITS, announce, bits_for, notices
from exactop.fields.working_precision import working_precision
from exactop.linalg.inertia import classify
from exactop.linalg.matrix import Matrix
from exactop.notes import keeps_notes
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block, Equation
from exactop.printing.values import check_digits
from exactop.regions.simple_fractions import rounded_up
from exactop.results import Known, Result
from exactop.scalars.named_root import definitions
from exactop.scalars.scalar import ONE, ZERO, Scalar
from exactop.scalars.transcendental import ball
from exactop.stability import schur_cohn as schur
from exactop.stability.algebraic_recognition import STAGES, field_basis, scaled_columns
from exactop.stability.coefficient_checks import height_bits, require_algebraic
from exactop.stability.coefficient_tables import from_centred_blocks, holds_coefficients
from exactop.stability.matrix_fejer_riesz.deflation import deflated
from exactop.stability.matrix_fejer_riesz.enclosures import (
    BallColumns,
    enclosures,
    limit_estimates,
    residual_bound,
)
from exactop.stability.narration import prose
from exactop.stability.reading import read_trigonometric
from exactop.stability.slices import Grid
from exactop.stability.stability_test.witness_points import between_zeros
from exactop.stability.variables import Variables

# Through the limit, each bit of P costs several of Graeffe's steps.
_CHEAP_STAGES: tuple[tuple[int, int], ...] = ((1, 4),)
_NO_EXACT_FORM = "the outer factor has no exact form within reach"


@dataclass(frozen=True, repr=False)
class OuterFactor(Result):
    """The factorisation Q = P P† on the circle, from `xo.outer_factor`.

    Attributes
    ----------
    Q
        The matrix, as it was read.
    P
        Its outer factor. P(0) is lower triangular, with a diagonal that is not negative.
    definite
        Whether Q is positive definite on the whole circle. Then P is stable.
    known
        `exact`; `certified` if P is enclosed in balls; `numeric` if its digits are estimated.
    residual
        A proved bound on the entries of P P† - Q on the circle.
    variables
        The `names` that the user gave z and w. The answer is printed in them.
    status
        3 if `known` is `numeric`, and otherwise 0.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.outer_factor("2 + 2*cos(theta)")
    >>> found.P, found.definite, found.residual
    (z + 1, False, 0)
    """

    Q: Polynomial
    P: Polynomial
    definite: bool
    known: Known
    residual: Scalar = ZERO
    variables: Variables = Variables()  # noqa: RUF009

    @property
    def status(self) -> int:
        """3 if the digits of P are only estimated, and otherwise 0."""
        return 3 if self.known is Known.NUMERIC else 0

    def facts(self) -> dict[str, object]:
        residual = self.residual.rounded(2)
        found = {"P": self.variables.written(self.P), "definite": self.definite}
        return {**found, "residual": residual, "known": self.known, **self.variables.facts()}

    def blocks(self) -> list[Block]:
        kind = "definite, and its stable" if self.definite else "semidefinite, and its outer"
        blocks: list[Block] = [
            prose(f"Q is positive {kind} factor ({self.known}) is"),
            *definitions([("P", self.variables.written(self.P))]),
        ]
        if self.known is not Known.EXACT:
            blocks.append(Equation("residual", self.residual.rounded(2), "<="))
        return blocks + notices(_NO_EXACT_FORM if self.known is Known.CERTIFIED else None)


@keeps_notes
def outer_factor(Q: object, digits: int = DEFAULT_DIGITS) -> OuterFactor:
    """The outer P with P P† = Q, for a matrix Q ≥ 0 of trigonometric polynomials in z.

    Parameters
    ----------
    Q
        A list of rows, or one polynomial. The entries are as for `xo.factor`, in z or theta alone.
        A NumPy array, or a table from `xo.read_coefficients`, holds the coefficients of z^-n to
        z^n: numbers, or square blocks along the first axis or one below the other.
    digits
        The accuracy, relative to its largest entry, of a P that has no exact form within reach.

    Returns
    -------
    OuterFactor
        Exact where that can be proved, and otherwise certified. It is numeric if det Q is 0
        throughout or at points of high algebraic degree, and no exact P is found.

    Raises
    ------
    NotPositiveError
        If Q is not positive semidefinite. The message gives a point and a vector.
    InputError
        If Q is not square, is not Hermitian on the circle, or depends on w.
    UndecidedError
        If it has symbols or transcendental coefficients.
    TooLargeError
        If Q is singular on the circle and so many digits are out of reach.

    References
    ----------
    Lemma 2.6 and Theorem 2.7, the matrix Fejér–Riesz theorem.

    Examples
    --------
    >>> import exactop as xo
    >>> Q = [["5 + 2*z + 2/z", "1 + 2/z"], ["1 + 2*z", 2]]
    >>> xo.outer_factor(Q).P.coefficient(1, 0).rows()
    [[1, 0], [1, 0]]
    """
    digits = check_digits(digits, optional=False)
    is_table = holds_coefficients(Q)
    given, variables = (from_centred_blocks(Q), Variables()) if is_table else read_trigonometric(Q)
    require_algebraic(given)
    if given.degree[1]:
        raise InputError(
            f"Q may depend on {variables.names[0]} or theta only. For two variables, use factor."
        )
    if given != given.H:
        raise InputError(
            "Q is not Hermitian on the circle: z^-k must have the adjoint of z^k's term."
        )
    if given.is_zero():
        return OuterFactor(given, given, False, Known.EXACT)
    if found := negative_direction(given):
        z, x = found
        raise NotPositiveError(
            f"Q is not positive semidefinite: at {variables.names[0]} = {z}, the row "
            f"x = {x.entries()} gives x Q x† = {(x @ given(z, 1) @ x.H)[0, 0]}."
        )
    return replace(_factor(given, bits_for(digits) + 16), variables=variables)


def _factor(Q: Polynomial, wanted: int) -> OuterFactor:
    split, start = deflated(Q), 128 + 2 * height_bits(Q)
    definite = split is not None and split[0].degree == (0, 0)
    if split is None:
        known, stages, approximations = Known.NUMERIC, _CHEAP_STAGES, limit_estimates(Q)
    else:
        known, stages = Known.CERTIFIED, STAGES
        approximations = enclosures(*split, Q.degree[0], start)
    for columns, accuracy in approximations:
        while stages and stages[0][0] * start <= accuracy:
            if (P := _exact_factor(Q, columns, accuracy, stages[0][1])) is not None:
                return OuterFactor(Q, P, definite, Known.EXACT)
            stages = stages[1:]
        if not stages and accuracy >= wanted:
            break
    if accuracy < wanted:
        raise TooLargeError("Q is singular on the circle, and so many digits are out of reach.")
    announce(_NO_EXACT_FORM)
    with working_precision(accuracy + 64):
        residual = rounded_up(residual_bound(Q, columns))
    balls = [[ZERO if c.is_zero() else ball(c) for c in column] for column in columns]
    return OuterFactor(Q, _like(Q, _polynomial(balls)), definite, known, residual)


def negative_direction(Q: Polynomial) -> tuple[Scalar, Matrix] | None:
    """A z on the circle and a row x with x Q(z) x† < 0, or None if Q ≥ 0. A few z are enough.

    The last coefficient of det(Q + λ) that is not 0 is the product of those eigenvalues that are
    not always 0. Between its zeros on the circle, no eigenvalue changes sign.
    """
    size, degree = Q.shape[0], Q.degree[0]
    shift = Polynomial.from_terms({(0, 1): Matrix.identity(size)})
    by_powers = Grid.of((Q + shift).shifted(degree, 0).det()).swapped().rows
    lowest = next(filter(None, map(schur.trimmed, by_powers)))
    for z in between_zeros(lowest):
        if (x := classify(Q(z.value, 1)).negative) is not None:
            return z.value, x
    return None


def _exact_factor(Q: Polynomial, columns: BallColumns, bits: int, degree: int) -> Polynomial | None:
    with working_precision(bits):
        guess = scaled_columns(columns, field_basis(Q), degree)
    if guess is None or any(weight.sign() < 0 for weight, _ in guess):
        return None
    weights = [weight for weight, _ in guess]
    V = _polynomial([column for _, column in guess])
    if V @ Matrix.diagonal(weights) @ V.H != Q:
        return None
    if not _is_outer(V, [k for k, weight in enumerate(weights) if weight]):
        return None
    return _like(Q, _polynomial([[c * d.sqrt() for c in column] for d, column in guess]))


def _is_outer(V: Polynomial, used: list[int]) -> bool:
    """Whether these columns are independent at every point of the open disc."""
    minors = []
    for rows in combinations(range(V.shape[0]), len(used)):
        terms = {exponents: block[rows, used] for exponents, block in V.terms().items()}
        minors.append(Grid.of(Polynomial.from_terms(terms).det()).swapped().slice(ONE))
    return schur.is_outer(reduce(schur.gcd, minors))


def _polynomial(columns: list[list[Scalar]]) -> Polynomial:
    size = len(columns)
    stacked = Matrix.from_rows(columns).T
    return Polynomial.from_terms(
        {(k, 0): stacked[k * size : (k + 1) * size, :] for k in range(len(columns[0]) // size)}
    )


def _like(Q: Polynomial, P: Polynomial) -> Polynomial:
    return P[0] if Q.is_scalar else P
