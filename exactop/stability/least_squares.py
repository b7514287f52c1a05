"""The planar least squares inverse, the problem of Genin and Kamp that opens the paper."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from exactop.errors import InputError
from exactop.expressions.symbols import fresh_name
from exactop.linalg.matrix import Matrix
from exactop.moments.autocorrelation import autocorrelation
from exactop.moments.table import takes_n_m
from exactop.notes import keeps_notes
from exactop.polynomials.laurent import Exponents, Polynomial, monomials
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.results import Known, Result
from exactop.runtime.limits import check_level
from exactop.scalars.scalar import ZERO, Scalar
from exactop.scalars.square_roots import symbol_names
from exactop.stability.reading import only_scalar, read_analytic
from exactop.stability.slices import Grid
from exactop.stability.stability_test.stability_answer import Stability
from exactop.stability.stability_test.stable import stability_in
from exactop.stability.variables import Variables


@dataclass(frozen=True, repr=False)
class LeastSquaresInverse(Result):
    """The planar least squares inverse of q, from `xo.least_squares_inverse`.

    Attributes
    ----------
    q
        The polynomial, as it was read.
    a
        The polynomial of the given degree that makes the mean of |1 - a q|² on the torus least.
    error
        That mean.
    stability
        The answer of `xo.stable` for `a`.
    variables
        The user's `names` for z and w, and whether q was in `delays`. `a` is printed so too.
    known
        `exact`, `proved` with symbols, or `certified` with balls.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.least_squares_inverse("2 - z", 1, 0)
    >>> found.error, bool(found.stability)
    (1/21, True)
    """

    q: Polynomial
    a: Polynomial
    error: Scalar
    known: Known
    variables: Variables = Variables()  # noqa: RUF009

    @cached_property
    def stability(self) -> Stability:
        """In one variable `a` is always stable. In two it need not be."""
        return stability_in(self.a, self.variables)

    def facts(self) -> dict[str, object]:
        found = {"a": self.variables.written(self.a), "error": self.error, "known": self.known}
        return {**found, "stability": self.stability, **self.variables.facts()}

    def blocks(self) -> list[Block]:
        taken = symbol_names([*self.a.stacked.entries(), self.error])
        return [
            Paragraph(f"The least squares inverse and its mean square error ({self.known}):"),
            Equation(fresh_name("a b", taken), self.variables.written(self.a)),
            Equation("error", self.error),
            *self.stability.blocks(),
        ]


@keeps_notes
@takes_n_m
def least_squares_inverse(q: object, degree: Exponents) -> LeastSquaresInverse:
    """The polynomial a of this degree for which a·q is nearest to 1 in the mean square.

    Parameters
    ----------
    q
        One polynomial, as for `xo.stable`.
    degree
        The degree of a: (n, m), as a pair or as two integers.

    Returns
    -------
    LeastSquaresInverse

    Raises
    ------
    InputError
        If q is not one polynomial, if q(0,0) is 0, or if the degree is not a pair of integers ≥ 0.

    References
    ----------
    Section 1. Genin and Kamp showed that in two variables a need not be stable: "Counterexample in
    the least-square inverse stabilisation of 2D recursive filters", Electronics Letters 11 (1975).

    Examples
    --------
    >>> import exactop as xo
    >>> xo.least_squares_inverse("2 - z", (1, 0)).a
    4*z/21 + 10/21
    """
    read, variables = read_analytic(q)
    variables.announce()
    given, degree = only_scalar(read, "q"), check_level(degree)
    grid = Grid.of(given)
    origin = grid.rows[0][0]
    if origin.is_zero():
        raise InputError("q(0,0) is 0, so no multiple of q comes nearer to 1 than 0 does.")
    moments, support = autocorrelation(grid.rows, degree), monomials(degree)
    # The normal equations: <a q, z^i w^j q> = <1, z^i w^j q>, which is 0 but for i = j = 0.
    right = Matrix.build(len(support), 1, lambda k, _: ZERO if any(support[k]) else origin)
    coefficients = moments.gram().solve(right).H
    a = Polynomial.column(support, coefficients)[0]
    error = (1 - coefficients[0, -1] * origin).real
    return LeastSquaresInverse(given, a, error, moments.known, variables)
