"""Section 4: the reproducing kernel, as a polynomial in z, w and the conjugates of z1 and w1."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from exactop.errors import InputError, WrongTypeError
from exactop.expressions.symbols import fresh_name
from exactop.expressions.tree import Call, Expression, Symbol, add, multiply, power
from exactop.linalg.matrix import Matrix
from exactop.orthogonal.level import Level
from exactop.polynomials.laurent import Exponents, Polynomial, float_values, is_array, monomials
from exactop.printing.rounded import as_rounded
from exactop.results import Displayable
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import symbol_names


@dataclass(frozen=True, repr=False, eq=False)
class Kernel(Displayable):
    """The reproducing kernel of Section 4. Make one with `xo.reproducing_kernel`.

    It is Σ coefficients[a, b] · x_a(z, w) · conj x_b(z1, w1), over the monomials x of `degree`.
    With four variables it is no Polynomial, but each `section` is one.

    Attributes
    ----------
    degree
        The level (n, m).
    coefficients
        The Hermitian Matrix, for the order z^n w^m, z^n w^(m-1), …, 1.
    conjugated
        Whether the monomials x stand inverted, as they do after `conj`.

    Examples
    --------
    >>> import exactop as xo
    >>> L = xo.Functional.from_moments({(0, 0): 2, (1, 0): 1})
    >>> kernel = xo.reproducing_kernel(L.level(1, 0))
    >>> kernel.section(1, 0), kernel(1, 0, 1, 0)
    (z/3 + 1/3, 2/3)
    """

    degree: Exponents
    coefficients: Matrix
    conjugated: bool = False

    @property
    def _support(self) -> tuple[Exponents, ...]:
        return tuple((-i, -j) if self.conjugated else (i, j) for i, j in monomials(self.degree))

    def section(self, z1: object, w1: object) -> Polynomial:
        """The Polynomial k in z and w with ⟨p, k⟩ = p(z1, w1), for every p of the degree."""
        point = Polynomial.column(self._support, self.coefficients.conj())(scalar(z1), scalar(w1))
        return Polynomial.column(self._support, point.H)[0]

    def __call__(self, z: object, w: object, z1: object, w1: object) -> Any:
        """The Scalar at two points. NumPy arrays are broadcast, and give an array of doubles.

        Arrays raise `InputError` if they do not broadcast, or if the kernel has symbols.
        """
        if not any(map(is_array, (z, w, z1, w1))):
            return self.section(z1, w1)(z, w)[0, 0]
        first, second = (
            float_values(Polynomial.column(self._support, rows), *point)
            for rows, point in (
                (self.coefficients.T, (z, w)),
                (Matrix.identity(len(self._support)), (z1, w1)),
            )
        )
        try:
            return (first * second.conj()).sum(axis=(-2, -1))
        except ValueError:
            raise InputError("The arrays of the two points do not broadcast.") from None

    def substitute(self, values: Mapping[Any, object]) -> Kernel:
        """With `values` for the symbols in its coefficients, by name. `InputError` at a pole."""
        return replace(self, coefficients=self.coefficients.substitute(values))

    at = substitute

    def conj(self) -> Kernel:
        """The conjugate with both points on the torus, as for a Polynomial."""
        return Kernel(self.degree, self.coefficients.conj(), not self.conjugated)

    conjugate = conj

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Kernel):
            return NotImplemented
        return self._support == other._support and self.coefficients == other.coefficients

    def expression(self) -> Expression:
        return self._written(Scalar.expression)

    def rounded(self, digits: int) -> Expression:
        return as_rounded(self._written(lambda coefficient: coefficient.rounded(digits)))

    def _written(self, write: Callable[[Scalar], Expression]) -> Expression:
        z, w = Symbol("z"), Symbol("w")
        taken = symbol_names(self.coefficients.entries())
        second = fresh_name("z1 zeta", taken), fresh_name("w1 omega", taken)
        z1, w1 = (Call("conjugate", (Symbol(name),)) for name in second)
        support = self._support
        return add(
            *(
                multiply(write(entry), power(z, i), power(w, j), power(z1, k), power(w1, l))
                for (i, j), row in zip(support, self.coefficients.rows(), strict=True)
                for (k, l), entry in zip(support, row, strict=True)
            )
        )


def reproducing_kernel(level: Level) -> Kernel:
    """The kernel of the polynomials of degree (n,m), from Φ[n,m] alone, by Theorem 4.2.

    Parameters
    ----------
    level
        A level of a positive definite functional, `L.level(n, m)`.

    Returns
    -------
    Kernel

    Raises
    ------
    InputError
        If `level` is anything else.

    Examples
    --------
    >>> import exactop as xo
    >>> L = xo.Functional.from_moments({(0, 0): 2, (1, 0): 1})
    >>> kernel = xo.reproducing_kernel(L.level(1, 0))
    >>> kernel
    2*z*conjugate(z1)/3 - z/3 - conjugate(z1)/3 + 2/3
    >>> kernel(1, 0, 1, 0)
    2/3
    """
    if not isinstance(level, Level):
        raise WrongTypeError("A kernel belongs to a level: give L.level(n, m).")
    degree, size = (level.n, level.m), level.m + 1
    rows = level.Phi.coefficients(monomials(degree))
    plain = rows.T @ rows.conj()
    reverses = plain.conj()[::-1, ::-1]
    # Division by 1 - z·conj(z1) works up from the last block row, which holds the power z^0.
    order = plain.shape[0]
    bands = [reverses[order - size :, :]]
    for start in range(order - size, 0, -size):
        carried = (bands[0] - plain[start : start + size, :])[:, size:]
        moved = Matrix.blocks([[carried, Matrix.zeros(size, size)]])
        bands.insert(0, reverses[start - size : start, :] + moved)
    return Kernel(degree, Matrix.blocks([[band] for band in bands]))
