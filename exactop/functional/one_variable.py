"""The moments c[k,0] as a functional in one variable, in the conventions of other fields."""

from __future__ import annotations

from dataclasses import dataclass

from exactop.errors import WrongTypeError
from exactop.expressions.symbols import fresh_name
from exactop.functional.functional import Functional
from exactop.known import Known
from exactop.notes import keeps_notes
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.results import Result
from exactop.scalars.scalar import Scalar
from exactop.scalars.square_roots import symbol_names


@dataclass(frozen=True, repr=False)
class Verblunsky(Result):
    """α[0], α[1], ... in Simon's convention: Φ[k+1] = z Φ[k] - conj(α[k]) Φ*[k], Φ monic."""

    alpha: tuple[Scalar, ...]
    known: Known

    def facts(self) -> dict[str, object]:
        return {"alpha": self.alpha, "known": self.known}

    def blocks(self) -> list[Block]:
        letter = fresh_name("alpha gamma", symbol_names(self.alpha))
        return [
            Paragraph(f"The Verblunsky coefficients, in Simon's convention ({self.known})."),
            *(Equation(f"{letter}[{k}]", value) for k, value in enumerate(self.alpha)),
        ]


@dataclass(frozen=True, repr=False)
class Levinson(Result):
    """What `[a, e, k] = levinson(r)` gives for r[i] = c[i,0]. `a` starts with 1."""

    a: tuple[Scalar, ...]
    e: Scalar
    k: tuple[Scalar, ...]
    known: Known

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
        ]


@keeps_notes
def verblunsky(functional: Functional) -> Verblunsky:
    """α[i-1] = conj u[i,0]. For the variable w, pass `functional.swapped()`.

    >>> verblunsky(Functional.from_moments({(0, 0): 2, (1, 0): "I"})).alpha
    (I/2,)
    """
    in_z = _in_z(functional)
    u = in_z.parameters()
    return Verblunsky(tuple(u[i, 0].conjugate() for i in range(1, in_z.degree[0] + 1)), in_z.known)


@keeps_notes
def levinson(functional: Functional) -> Levinson:
    """k[i] = -conj u[i,0], and a holds the conjugates of the monic polynomial's coefficients.

    >>> levinson(Functional.from_moments({(0, 0): 2, (1, 0): "I"})).a
    (1, -I/2)
    """
    in_z = _in_z(functional)
    n = in_z.degree[0]
    k = tuple(-alpha for alpha in verblunsky(in_z).alpha)
    monic = in_z.level(n, 0).monic
    a = tuple(monic.coefficient(n - i, 0)[0, 0].conjugate() for i in range(n + 1))
    e = in_z.moments[0, 0]
    for reflection in k:
        e *= 1 - reflection.abs2()
    return Levinson(a, e, k, in_z.known)


def _in_z(functional: Functional) -> Functional:
    if not isinstance(functional, Functional):
        raise WrongTypeError("This needs a Functional, as from Functional.from_moments.")
    n, m = functional.degree
    return Functional.from_moments(functional.moments.restricted((n, 0))) if m else functional
