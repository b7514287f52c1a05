"""The answer of `xo.stable`, and how it is told."""

from __future__ import annotations

from dataclasses import dataclass

from exactop.expressions.parser import parse
from exactop.expressions.tree import INFINITY, Relation, Symbol
from exactop.fields.fallback import notices
from exactop.polynomials.laurent import Polynomial
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.printing.equivalence import exactly_when
from exactop.regions.assumption_text import assumption_blocks
from exactop.regions.assumptions import (
    Assumptions,
    assumption_facts,
)
from exactop.regions.region import Region, WithIntervals
from exactop.results import Answer, Known
from exactop.scalars.scalar import Scalar
from exactop.stability.stability_test.stability_radius import StabilityMargin
from exactop.stability.stability_test.witness_points import (
    Point,
    PointPair,
)
from exactop.stability.sum_of_squares import SumOfSquares
from exactop.stability.variables import Variables


@dataclass(frozen=True, repr=False)
class Stability(WithIntervals, Answer):
    """The answer of `xo.stable`. In an `if` it is true for a stable polynomial.

    Attributes
    ----------
    p
        The polynomial, or the matrix of them, as it was read: z and w stand for the user's
        variables, or for their inverses if it was written in delays.
    stable
        True, False, or None if it depends on the symbols or could not be decided.
    known
        `exact` for algebraic coefficients, `certified` if balls were needed, `proved` for an
        answer in symbols, and `numeric` if it is undecided.
    region
        With symbols, a list of lists: p is stable exactly when all values of some list are > 0.
        It is None if the region was not found.
    necessary
        If the region was not found, values that are all > 0 wherever p is stable.
    assumed
        The inequalities on the symbols under which the answer holds.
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
        Why the answer is neither yes nor no, or None.
    fallback
        Why exact arithmetic gave out for the verdict, or None. A certificate has its own.
    status
        0 for stable, 1 for not stable, and 3 for a region or undecided.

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
    assumed: Assumptions = ()
    _where: Region | None = None
    _within: Region | None = None
    fallback: str | None = None

    @property
    def _region(self) -> Region | None:
        return self._where

    @property
    def region(self) -> list[list[Scalar]] | None:
        """p is stable exactly when all the values of some one list are > 0."""
        return None if self._where is None else [list(part) for part in self._where.parts]

    @property
    def necessary(self) -> list[Scalar]:
        """Where the region is out of reach, values that are all > 0 on it."""
        return [] if self._within is None else list(self._within.conditions)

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
        return tuple(None if x.is_origin else x.inverse() for x in self.witness)

    @property
    def _truth(self) -> bool | None:
        return self.stable

    def facts(self) -> dict[str, object]:
        zero = tuple(x or INFINITY for x in self._own_zero or ())
        more = {"zero": zero, "reason": self.reason, "margin": self.margin}
        given: dict[str, object] = {key: value for key, value in more.items() if value}
        given |= {} if self.certificate is None else {"certificate": self.certificate}
        given |= {} if self.region is None else {"region": self.region}
        given |= {"necessary": self.necessary} if self.necessary else {}
        given |= self._interval_facts() | assumption_facts(self.assumed)
        return {"stable": self.stable, "known": self.known, **given, **self.variables.facts()}

    def blocks(self) -> list[Block]:
        squares = [] if self.certificate is None else self.certificate.blocks()
        assumed = assumption_blocks(self.assumed)
        is_told = self.certificate is not None and self.certificate.fallback
        notice = [] if is_told else notices(self.fallback)
        return [*self._verdict(), *assumed, *self._margin_blocks(), *squares, *notice]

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
        if self.stable is None and self._where is not None:
            claim = exactly_when("Stable", self.known, f"{subject} is stable")
            return [Paragraph(claim), *self._where.blocks()]
        if self.stable is None:
            bounds = [] if self._within is None else self._within.blocks()
            only = " It is proved to be stable only if:" * bool(bounds)
            return [Paragraph(f"Undecided. {self.reason}{only}"), *bounds]
        where = "with its delays " * self.variables.delays + "in the closed bidisk"
        verdict = "Stable" if self.stable else "Not stable"
        if self.known is Known.PROVED:
            verdict = f"Stable for {'all' if self.stable else 'no'} values of the symbols"
        opening = f"{verdict} ({self.known}): {subject}"
        if self._own_zero is None:
            return [Paragraph(f"{opening} has {'no' if self.stable else 'a'} zero {where}.")]
        coordinates = zip(self.variables.names, self._own_zero, strict=True)
        return [
            Paragraph(f"{opening} vanishes {where}, at"),
            *(Equation(Symbol(name), x or INFINITY) for name, x in coordinates),
        ]
