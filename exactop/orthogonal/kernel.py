"""Section 4: the reproducing kernel, as a polynomial in z, w and the conjugates of z1 and w1."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from exactop.errors import InputError
from exactop.expressions.symbols import fresh_name
from exactop.expressions.tree import Call, Expression, Symbol, add, multiply, power
from exactop.linalg.matrix import Matrix
from exactop.orthogonal.level import Level
from exactop.polynomials.laurent import Exponents, Polynomial, monomials
from exactop.printing.rounded import as_rounded
from exactop.results import Displayable
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import symbol_names


@dataclass(frozen=True, repr=False, eq=False)
class Kernel(Displayable):
    """Σ coefficients[a, b] · x_a(z, w) · conj x_b(z1, w1), over the monomials x of `degree`."""

    degree: Exponents
    coefficients: Matrix

    def section(self, z1: object, w1: object) -> Polynomial:
        """The polynomial k in z and w with ⟨p, k⟩ = p(z1, w1), for every p of the degree."""
        support = monomials(self.degree)
        at_z, at_w = scalar(z1), scalar(w1)
        point = Matrix((len(support), 1), [at_z**i * at_w**j for i, j in support])
        return Polynomial.column(support, (self.coefficients @ point.conj()).T)[0]

    def __call__(self, z: object, w: object, z1: object, w1: object) -> Scalar:
        return self.section(z1, w1)(z, w)[0, 0]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Kernel):
            return NotImplemented
        return self.degree == other.degree and self.coefficients == other.coefficients

    def expression(self) -> Expression:
        return self._written(Scalar.expression)

    def rounded(self, digits: int) -> Expression:
        return as_rounded(self._written(lambda coefficient: coefficient.rounded(digits)))

    def _written(self, write: Callable[[Scalar], Expression]) -> Expression:
        z, w = Symbol("z"), Symbol("w")
        taken = symbol_names(self.coefficients.entries())
        second = fresh_name("z1 zeta", taken), fresh_name("w1 omega", taken)
        z1, w1 = (Call("conjugate", (Symbol(name),)) for name in second)
        support = monomials(self.degree)
        return add(
            *(
                multiply(write(entry), power(z, i), power(w, j), power(z1, k), power(w1, l))
                for (i, j), row in zip(support, self.coefficients.rows(), strict=True)
                for (k, l), entry in zip(support, row, strict=True)
            )
        )


def reproducing_kernel(level: Level) -> Kernel:
    """The kernel of the polynomials of degree (n,m), from Φ[n,m] alone, by Theorem 4.2.

    >>> from exactop.functional import Functional
    >>> kernel = reproducing_kernel(Functional.from_moments({(0, 0): 2, (1, 0): 1}).level(1, 0))
    >>> kernel
    2*z*conjugate(z1)/3 - z/3 - conjugate(z1)/3 + 2/3
    >>> kernel(1, 0, 1, 0)
    2/3
    """
    if not isinstance(level, Level):
        raise InputError("A kernel belongs to a level: give L.level(n, m).")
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
