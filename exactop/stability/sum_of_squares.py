"""The sum of squares (7.1), which shows at a glance that a polynomial is stable."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from exactop.expressions.parser import parse
from exactop.expressions.symbols import fresh_name
from exactop.expressions.tree import Expression, Relation, add, multiply
from exactop.fields.fallback import notices
from exactop.linalg.matrix import Matrix
from exactop.moments.table import Moments, stable_polynomial
from exactop.orthogonal.level import Level
from exactop.polynomials.laurent import Exponents, Polynomial, monomials
from exactop.polynomials.monic_form import reverse_of
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.printing.paper_prose import about_the_paper
from exactop.results import Answer, Known
from exactop.scalars.named_root import definitions
from exactop.scalars.square_roots import symbol_names
from exactop.stability.coefficient_checks import vanishes


@dataclass(frozen=True, repr=False)
class SumOfSquares(Answer):
    """(7.1): |p|² - |q|² = (1 - |w|²) Σ|a_k|² + (1 - |z|²) Σ|b_k|² for all complex z and w.

    It comes from `xo.bernstein_szego(L).certificate()`, or `xo.stable(p, certificate=True)`. In an
    `if` it is true if it holds.

    Attributes
    ----------
    level
        The degree (n, m) of p.
    p, q
        The stable polynomial, and its reverse.
    a, b
        The entries of ←Φ[n,m-1], and those of Φ~[n-1,m].
    holds
        Whether the two sides agree when they are expanded. None if balls cannot tell, unless they
        were computed from a stable p: then Lemma 7.1 proves it of the numbers that they enclose.
    known
        As for the functional.
    fallback
        Why exact arithmetic gave out, or None if it did not.
    status
        0 if it holds, 1 if it fails, and 3 if balls cannot tell.

    Examples
    --------
    >>> import exactop as xo
    >>> L = xo.Functional.from_parameters({(1, 0): "3/5", (0, 1): "4/5"}, level=(1, 1))
    >>> squares = xo.bernstein_szego(L).certificate()
    >>> bool(squares), len(squares.a), len(squares.b)
    (True, 1, 1)
    """

    level: Exponents
    p: Polynomial
    a: tuple[Polynomial, ...]
    b: tuple[Polynomial, ...]
    known: Known
    # Whether 𝒦 = 0 is known, so that Lemma 7.1 vouches for what balls cannot show.
    _by_lemma: bool = False
    fallback: str | None = None

    @property
    def q(self) -> Polynomial:
        """The reverse of p at `level`."""
        return reverse_of(self.p, self.level)

    @cached_property
    def holds(self) -> bool | None:
        """Whether the two sides agree, coefficient by coefficient. None if balls cannot tell."""
        if self._by_lemma:
            return True
        left = self._square(self.p) - self._square(self.q)
        terms = [self._square(a) - self._square(a.shifted(0, 1)) for a in self.a]
        terms += [self._square(b) - self._square(b.shifted(1, 0)) for b in self.b]
        return vanishes(sum(terms, -left))

    def _square(self, polynomial: Polynomial) -> Matrix:
        row = polynomial.coefficients(monomials(self.level))
        return row.H @ row

    @property
    def _truth(self) -> bool | None:
        return self.holds

    def facts(self) -> dict[str, object]:
        parts = {"p": self.p, "q": self.q, "a": self.a, "b": self.b}
        return {**parts, "holds": self.holds, "known": self.known}

    def blocks(self) -> list[Block]:
        p, q, a, b = letters_of(self)
        named = [(p, self.p), (q, self.q)]
        named += [(f"{a}_{k}", part) for k, part in enumerate(self.a, 1)]
        named += [(f"{b}_{k}", part) for k, part in enumerate(self.b, 1)]
        outcome = {True: "holds", False: "fails", None: "is within the balls' error"}[self.holds]
        how = "Lemma 7.1" if self._by_lemma else "expansion"
        return [
            Paragraph(
                about_the_paper(
                    f"By {how}, (7.1) {outcome} for all complex z and w ({self.known}):"
                )
            ),
            Equation(None, self._identity(p, q, a, b)),
            *definitions([(parse(name), value) for name, value in named]),
            *notices(self.fallback),
        ]

    def _identity(self, p: str, q: str, a: str, b: str) -> Expression:
        sides = [
            multiply(
                parse(f"1 - Abs({variable})**2"),
                add(*(parse(f"Abs({letter}_{k + 1})**2") for k in range(count))),
            )
            for variable, letter, count in (("w", a, len(self.a)), ("z", b, len(self.b)))
        ]
        return Relation(parse(f"Abs({p})**2 - Abs({q})**2"), "==", add(*sides))


def sum_of_squares(
    p: Polynomial, moments: Moments, level: Callable[[int, int], Level]
) -> SumOfSquares:
    """(7.1) for a stable p, from the moments and the levels of the functional of 1/|p|²."""
    n, m = degree = p.degree
    a = [reverse_of(entry, (n, m - 1)) for entry in level(n, m - 1).Phi] if m else ()
    b = level(n - 1, m).Phit if n else ()
    by_lemma = bool(moments.fallback) and stable_polynomial(moments) is not None
    known = level(n, m).known
    return SumOfSquares(degree, p, tuple(a), tuple(b), known, by_lemma, moments.fallback)


def letters_of(certificate: SumOfSquares) -> list[str]:
    """How p, q, a and b are printed, which is otherwise if the moments use those letters."""
    polynomials = (certificate.p, *certificate.a, *certificate.b)
    taken = symbol_names(c for x in polynomials for c in x.stacked.entries())
    return [fresh_name(wanted, taken) for wanted in ("p P", "q Q", "a f A", "b g B")]
