"""The weight of maximum entropy (2.26) for given block moments C_0, …, C_n."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import acb, arb

from exactop.errors import DivisionByZeroError, InputError, NotPositiveError, WrongTypeError
from exactop.fields.fallback import (
    DEFAULT_DIGITS,
    bits_for,
    capped_precisions,
    fallback_reason,
    notices,
    undecided,
)
from exactop.fields.working_precision import working_precision
from exactop.functional import Functional
from exactop.linalg.cholesky import upper_cholesky
from exactop.linalg.inertia import classify
from exactop.linalg.matrix import Matrix
from exactop.moments.sources import moment_matrix
from exactop.moments.table import Index, takes_n_m
from exactop.notes import keeps_notes
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block, Equation
from exactop.printing.values import check_digits
from exactop.results import Known, Result
from exactop.runtime.limits import check_level
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import enclosed
from exactop.scalars.transcendental import ball
from exactop.stability.ball_polynomials import enclosed_blocks
from exactop.stability.coefficient_checks import require_numbers, vanishes
from exactop.stability.graeffe import inverse_coefficients, log_determinant_mean
from exactop.stability.narration import prose
from exactop.stability.stability_test.stable import stable
from exactop.stability.yule_walker import block, predictor
from exactop.toeplitz.structure import block_toeplitz


@dataclass(frozen=True, repr=False)
class MaximumEntropy(Result):
    """The weight W of greatest entropy, from `xo.maximum_entropy`.

    Attributes
    ----------
    given
        The blocks C_0, …, C_n.
    M, D
        W = (M D⁻¹ M†)⁻¹ with M(0) = 1: the predictor and its error. They need no square root.
    factor, inverse_weight
        ←L_n, and W⁻¹ = ←L_n ←L_n†, as in (2.26).
    determinant
        det D, the exponential of the entropy.
    stable, matches
        Whether (2.25) and (2.27) hold, by exact checks. None if symbols or balls leave it open.
    known
        `exact`, `proved` with symbols, or `certified` with balls.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.maximum_entropy([[[1]], [["3/5"]]])
    >>> found.factor, found.determinant, found.matches
    ([[-3*z/4 + 5/4]], 16/25, True)
    """

    given: tuple[Matrix, ...]
    M: Polynomial
    D: Matrix
    known: Known

    @cached_property
    def factor(self) -> Polynomial:
        """←L_n, with W = (←L_n ←L_n†)⁻¹."""
        return self.M @ upper_cholesky(self.D).inv().H

    @cached_property
    def inverse_weight(self) -> Polynomial:
        """W⁻¹, a matrix trigonometric polynomial."""
        return self.M @ self.D.inv() @ self.M.H

    def weight(self, z: object) -> Matrix:
        """The weight W at a point.

        Parameters
        ----------
        z
            A point of the circle, or a symbol.

        Returns
        -------
        Matrix

        Raises
        ------
        InputError
            If z is not a number or a formula, or is a pole of W.

        Examples
        --------
        >>> import exactop as xo
        >>> found = xo.maximum_entropy([[[1]], [["3/5"]]])
        >>> found.weight(1)
        [[4]]
        """
        try:
            inverse: Matrix = self.inverse_weight(scalar(z), 1)
            return inverse.inv()
        except ZeroDivisionError:
            raise DivisionByZeroError(f"W has a pole at z = {scalar(z)}.") from None

    @cached_property
    def determinant(self) -> Scalar:
        """The exponential of the entropy, by (2.29)."""
        return self.D.det().real

    def entropy(self, digits: int = DEFAULT_DIGITS) -> Scalar:
        """The mean of log det W on the circle, as the logarithm of `determinant`: (2.29).

        Parameters
        ----------
        digits
            Radii are below 10^-digits.

        Returns
        -------
        Scalar
            A ball.

        Raises
        ------
        UndecidedError
            If the moments have symbols, or are too inexact for so many digits.

        Examples
        --------
        >>> import exactop as xo
        >>> found = xo.maximum_entropy([[[1]], [["3/5"]]])
        >>> found.entropy().rounded(6).text
        '-0.446287'
        """
        require_numbers(Polynomial.of(self.determinant))
        return _to_digits(lambda: [enclosed(self.determinant).real.log()], digits)[0]

    @cached_property
    def stable(self) -> bool | None:
        """(2.25), by the exact test on det M."""
        return stable(self.M).stable

    @cached_property
    def matches(self) -> bool | None:
        """(2.27), exactly.

        For stable M, W·M is D plus negative powers of z. So the coefficients of W solve these
        linear equations, and nothing else does.
        """
        places = range(len(self.given))
        M = [self.M.coefficient(k, 0) for k in places]
        rows = [
            sum((block(self.given, j - k) @ M[k] for k in places[1:]), block(self.given, j))
            for j in places
        ]
        rows[0] -= self.D
        return vanishes(Matrix.blocks([rows])) and self.stable

    def moments(self, digits: int = DEFAULT_DIGITS) -> list[Matrix]:
        """The Fourier coefficients C_0, …, C_n of W, by integration. They check (2.27).

        Parameters
        ----------
        digits
            Radii are below 10^-digits.

        Returns
        -------
        list of Matrix
            The entries are balls.

        Raises
        ------
        UndecidedError
            If the moments have symbols, or are too inexact for so many digits.

        Examples
        --------
        >>> import exactop as xo
        >>> found = xo.maximum_entropy([[[1]], [["3/5"]]])
        >>> complex(found.moments()[1][0, 0]).real
        0.6
        """
        size, count = self.D.shape[0], len(self.given)

        def integrate() -> list[acb] | None:
            blocks = inverse_coefficients(enclosed_blocks(self.inverse_weight), range(count))
            return None if blocks is None else [c for block in blocks for c in block.entries()]

        require_numbers(self.inverse_weight)
        entries = _to_digits(integrate, digits)
        return [
            Matrix((size, size), entries[k * size**2 : (k + 1) * size**2]) for k in range(count)
        ]

    def entropy_integral(self, digits: int = DEFAULT_DIGITS) -> Scalar:
        """The mean of log det W on the circle, by integration. It checks `entropy`.

        Parameters
        ----------
        digits
            Radii are below 10^-digits.

        Returns
        -------
        Scalar
            A ball.

        Raises
        ------
        UndecidedError
            If the moments have symbols, or are too inexact for so many digits.

        Examples
        --------
        >>> import exactop as xo
        >>> found = xo.maximum_entropy([[[1]], [["3/5"]]])
        >>> found.entropy_integral().rounded(6).text
        '-0.446287'
        """

        def integrate() -> list[arb] | None:
            mean = log_determinant_mean(enclosed_blocks(self.inverse_weight))
            return None if mean is None else [-mean]

        require_numbers(self.inverse_weight)
        return _to_digits(integrate, digits)[0]

    def facts(self) -> dict[str, object]:
        names = ("factor", "inverse_weight", "determinant", "stable", "matches", "known")
        return {name: getattr(self, name) for name in names}

    def blocks(self) -> list[Block]:
        if self.matches:
            checked = "is stable and matches the moments"
        else:
            checked = "is stable" if self.stable else "has not been checked"
        return [
            prose(f"The weight of maximum entropy is the inverse of Q ({self.known})."),
            Equation("Q", self.inverse_weight),
            prose(f"Q is P times its adjoint, and P {checked}."),
            Equation("P", self.factor),
            prose("The entropy is the logarithm of ", self.determinant, "."),
            *notices(fallback_reason([self.determinant])),
        ]


@keeps_notes
@takes_n_m
def maximum_entropy(
    source: Functional | Sequence[object], level: Index | None = None
) -> MaximumEntropy:
    """The weight W of greatest entropy whose Fourier coefficients begin C_0, …, C_n.

    Parameters
    ----------
    source
        A Functional, or the blocks as a list of square matrices of one size.
    level
        (n, m), as a pair or as two integers. It picks a functional's blocks: n + 1 of them, of
        order m + 1. The default is its degree.

    Returns
    -------
    MaximumEntropy

    Raises
    ------
    NotPositiveError
        If the block Toeplitz matrix is not positive definite.
    InputError
        If the blocks are not square and of one size, C_0 is not Hermitian, or a list has a level.
    UndecidedError
        If a list of blocks has symbols.

    References
    ----------
    (2.25) to (2.29).

    Examples
    --------
    >>> import exactop as xo
    >>> xo.maximum_entropy([[[1]], [["3/5"]]]).determinant
    16/25
    """
    if isinstance(source, Functional):
        level = source.degree if level is None else check_level(level)
        source.level(*level)
        blocks, known = source.moments.restricted(level).blocks_of_width(level[1]), source.known
    elif level is None:
        blocks = _positive_blocks(source)
        exact = all(c.field.exact for matrix in blocks for c in matrix.entries())
        known = Known.EXACT if exact else Known.CERTIFIED
    else:
        raise InputError("A level goes with a Functional. Of a list of blocks, pass those wanted.")
    M, D = predictor(blocks)
    polynomial = Polynomial.from_terms({(k, 0): matrix for k, matrix in enumerate(M)})
    return MaximumEntropy(tuple(blocks), polynomial, D, known)


def _positive_blocks(source: Any) -> list[Matrix]:
    try:
        given = list(source)
        blocks = [Matrix.from_rows(rows) for rows in given]
    except TypeError:
        raise WrongTypeError("Give a Functional, or a list of matrices C_0, …, C_n.") from None
    size = blocks[0].shape[0] if blocks else 0
    if not size or any(matrix.shape != (size, size) for matrix in blocks):
        raise InputError("The blocks C_0, …, C_n must be square matrices of one size.")
    check_level((len(blocks) - 1, size - 1))
    blocks[0] = moment_matrix(given[0])
    if blocks[0] != blocks[0].H:
        raise InputError("C_0 must be Hermitian.")
    toeplitz = block_toeplitz(blocks)
    require_numbers(Polynomial.of(toeplitz))
    if (x := classify(toeplitz).witness) is not None:
        raise NotPositiveError(
            f"The block Toeplitz matrix C is not positive definite: the row x = {x.entries()} "
            f"gives x C x† = {(x @ toeplitz @ x.H)[0, 0]}."
        )
    return blocks


def _to_digits(enclose: Callable[[], Sequence[acb | arb] | None], digits: int) -> list[Scalar]:
    """With radii below 10^-digits."""
    digits = check_digits(digits, optional=False)
    for bits in capped_precisions(digits + 10):
        with working_precision(bits):
            balls = enclose()
            if balls and all(c.rad() < arb(2) ** -bits_for(digits + 5) for c in balls):
                return [ball(c) for c in balls]
    raise undecided("The balls are still too wide")
