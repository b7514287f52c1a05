"""The moments c[k,0] as a functional in one variable, in the conventions of other fields."""

from __future__ import annotations

from dataclasses import dataclass

from exactop.errors import WrongTypeError
from exactop.expressions.symbols import fresh_name
from exactop.fields.fallback import notices
from exactop.functional.functional import Functional, with_digits
from exactop.notes import keeps_notes
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.results import Known, Result
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import symbol_names


@dataclass(frozen=True, repr=False)
class Verblunsky(Result):
    """The result of `verblunsky`.

    Attributes
    ----------
    alpha : tuple of Scalar
        α[0], α[1], …, with Φ[k+1] = z Φ[k] - conj(α[k]) Φ*[k] for the monic Φ.
    known : Known
        How the values are known.
    fallback : str or None
        Why exact arithmetic gave out, or None if it did not.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.verblunsky(xo.Functional.from_data([2, 1], (1, 0))).alpha
    (2/5,)
    """

    alpha: tuple[Scalar, ...]
    known: Known
    fallback: str | None = None

    def facts(self) -> dict[str, object]:
        return {"alpha": self.alpha, "known": self.known}

    def blocks(self) -> list[Block]:
        letter = fresh_name("alpha gamma", symbol_names(self.alpha))
        return [
            Paragraph(f"The Verblunsky coefficients, in Simon's convention ({self.known})."),
            *(Equation(f"{letter}[{k}]", value) for k, value in enumerate(self.alpha)),
            *notices(self.fallback),
        ]


@dataclass(frozen=True, repr=False)
class Levinson(Result):
    """The result of `levinson`.

    Attributes
    ----------
    a : tuple of Scalar
        The prediction error filter, which starts with 1.
    e : Scalar
        The prediction error.
    k : tuple of Scalar
        The reflection coefficients.
    known : Known
        How the values are known.
    fallback : str or None
        Why exact arithmetic gave out, or None if it did not.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.levinson(xo.Functional.from_data([2, 1], (1, 0))).e
    21/5
    """

    a: tuple[Scalar, ...]
    e: Scalar
    k: tuple[Scalar, ...]
    known: Known
    fallback: str | None = None

    def facts(self) -> dict[str, object]:
        return {"a": self.a, "e": self.e, "k": self.k, "known": self.known}

    def blocks(self) -> list[Block]:
        taken = symbol_names([*self.a, self.e, *self.k])
        a, e, k = (fresh_name(wanted, taken) for wanted in ("a b", "e epsilon", "k kappa"))
        return [
            Paragraph(f"The prediction filter, its error and the reflections ({self.known})."),
            *(Equation(f"{a}[{i}]", value) for i, value in enumerate(self.a)),
            Equation(e, self.e),
            *(Equation(f"{k}[{i}]", value) for i, value in enumerate(self.k, 1)),
            *notices(self.fallback),
        ]


@keeps_notes
def verblunsky(functional: Functional) -> Verblunsky:
    """The Verblunsky coefficients α[i-1] = conj u[i,0].

    The convention is that of B. Simon, Orthogonal Polynomials on the Unit Circle, Section 1.5.

    Parameters
    ----------
    functional : Functional
        Its moments c[i,0] are used. For the variable w, pass `functional.swapped()`.

    Returns
    -------
    Verblunsky
        With the tuple `alpha`.

    Raises
    ------
    NotPositiveError
        If these moments are not positive definite.
    WrongTypeError
        If the argument is no Functional.

    Examples
    --------
    >>> import exactop as xo
    >>> L = xo.Functional.from_moments({(0, 0): 2, (1, 0): "I"})
    >>> xo.verblunsky(L).alpha
    (I/2,)
    """
    in_z = _in_z(functional)
    u = in_z.parameters()
    alpha = tuple(u[i, 0].conjugate() for i in range(1, in_z.degree[0] + 1))
    return Verblunsky(alpha, in_z.known, in_z.fallback)


@keeps_notes
def levinson(functional: Functional) -> Levinson:
    """What MATLAB's `[a, e, k] = levinson(r)` gives for r[i] = c[i,0], exactly.

    k[i] is -conj u[i,0], and a holds the conjugates of the monic polynomial's coefficients.

    Parameters
    ----------
    functional : Functional
        Its moments c[i,0] are used. For the variable w, pass `functional.swapped()`.

    Returns
    -------
    Levinson
        With the filter `a`, its error `e`, and the reflection coefficients `k`.

    Raises
    ------
    NotPositiveError
        If these moments are not positive definite.
    WrongTypeError
        If the argument is no Functional.

    Examples
    --------
    >>> import exactop as xo
    >>> L = xo.Functional.from_moments({(0, 0): 2, (1, 0): "I"})
    >>> xo.levinson(L).a
    (1, -I/2)
    """
    in_z = _in_z(functional)
    n = in_z.degree[0]
    k = tuple(-alpha for alpha in verblunsky(in_z).alpha)
    level = in_z.level(n, 0)
    a = tuple(level.monic.coefficient(n - i, 0)[0, 0].conjugate() for i in range(n + 1))
    return Levinson(a, level.pivots[0], k, in_z.known, in_z.fallback)


def _in_z(functional: Functional) -> Functional:
    if not isinstance(functional, Functional):
        raise WrongTypeError("This needs a Functional, as from Functional.from_moments.")
    n, m = functional.degree
    if not m:
        return functional
    in_z = Functional.from_moments(functional.moments.restricted((n, 0)))
    return with_digits(in_z, functional._digits)
