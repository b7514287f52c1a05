"""Whether the levels (n-1,m) and (n,m-1) extend to (n,m), and how.

Each new moment is the inner product of two monomials, and stands once in the Gram matrix. Such an
entry keeps the matrix positive definite exactly inside a disc.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from exactop.errors import InputError, NotPositiveError, UndecidedError
from exactop.fields.fallback import fallback_reason, notices
from exactop.linalg.cholesky import ldl, may_be_positive
from exactop.linalg.inertia import classify
from exactop.moments.table import Index, Moments
from exactop.parameters.ball_witness import shown, with_exact_coefficients, witness_blocks
from exactop.parameters.sylvester import sylvester_conditions
from exactop.polynomials.laurent import Exponents, Polynomial, monomials
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.printing.equivalence import exactly_when
from exactop.regions.assumption_text import assumption_blocks
from exactop.regions.assumptions import (
    Assumptions,
    assumption_facts,
)
from exactop.regions.domain import Domain
from exactop.regions.fixed_signs import not_yet_assumed
from exactop.regions.region import Region, WithIntervals, region_where
from exactop.results import Answer, Known, Result
from exactop.scalars.provisos import proviso_blocks, provisos
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import ZERO, Scalar


@dataclass(frozen=True, repr=False, eq=False)
class Disc(Result):
    """The open disc with this `centre` and this `radius`, both Scalars. See `Extension`."""

    centre: Scalar
    radius: Scalar

    def facts(self) -> dict[str, object]:
        return {"centre": self.centre, "radius": self.radius}

    def blocks(self) -> list[Block]:
        return [Paragraph("The open disc about ", self.centre, " of radius ", self.radius, ".")]


@dataclass(frozen=True, repr=False, eq=False)
class Extension(WithIntervals, Answer):
    """Whether two levels extend to a positive one. In an `if`, an open answer raises an error.

    Attributes
    ----------
    level
        The level (n, m) to reach.
    extendable
        None if it depends on `conditions`, or is undecided. `reason` then says why.
    known
        How that is known.
    moments
        Those of one extension.
    discs
        By index, the Disc of c[-n,m] and, for the c[-n,m] in `moments`, that of c[n,m].
    conditions
        With symbols, Scalars that are all > 0 exactly when there is an extension.
    intervals, closed_ends
        With one symbol, its values for which there is one, as for `Positivity`.
    witness, value
        A polynomial p ≠ 0, and L(|p|²) ≤ 0, which needs neither of the two corners.
    assumed
        The inequalities under which the answer holds.
    fallback
        Why the answer rests on balls, if it does.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.extend({(0, 0): 1, (1, 0): "3/5", (0, 1): 0}, (1, 1))
    >>> bool(found), found.discs[-1, 1].radius
    (True, 4/5)
    """

    level: Index
    extendable: bool | None
    known: Known
    moments: Moments | None = None
    discs: Mapping[Index, Disc] | None = None
    conditions: tuple[Scalar, ...] | None = None
    witness: Polynomial | None = None
    value: Scalar | None = None
    reason: str | None = None
    fallback: str | None = None
    assumed: Assumptions = ()
    _where: Region | None = None

    @property
    def _region(self) -> Region | None:
        return self._where

    @property
    def _truth(self) -> bool | None:
        return self.extendable

    @property
    def _provided(self) -> tuple[Scalar, ...]:
        radicands = provisos(self.moments.values()) if self.moments else ()
        return not_yet_assumed(radicands, self.assumed)

    def facts(self) -> dict[str, object]:
        details = {
            "moments": self.moments and self.moments.halved(),
            "discs": self.discs,
            "conditions": self.conditions,
            "provided": self._provided or None,
            "witness": shown(self.witness, self.fallback),
            "value": self.value,
            "reason": self.reason,
        }
        given = {key: value for key, value in details.items() if value is not None}
        more = self._interval_facts() | assumption_facts(self.assumed)
        return {"extendable": self.extendable, "known": self.known, **given, **more}

    def blocks(self) -> list[Block]:
        return self._findings() + assumption_blocks(self.assumed) + notices(self.fallback)

    def _findings(self) -> list[Block]:
        subject = "positive extension to level ({},{})".format(*self.level)
        if self.witness is not None:
            return [
                Paragraph(f"There is no {subject} ({self.known})."),
                *witness_blocks(
                    "A witness in the known moments", self.witness, self.value, self.fallback
                ),
            ]
        if self.moments is None or self.discs is None:
            opening = "Undecided." if self.extendable is None else f"There is no {subject}."
            return [Paragraph(f"{opening} {self.reason}")]
        claim = f"There is a {subject}"
        opening = exactly_when(claim, self.known) if self.conditions else f"{claim} ({self.known})."
        blocks: list[Block] = [Paragraph(opening)]
        blocks += (self._where or Region((self.conditions or (),))).blocks()
        blocks += proviso_blocks(self._provided)
        for (i, j), disc in self.discs.items():
            then = "Then " * (len(self.discs) > 1 and (i, j) == self.level)
            blocks += [
                Paragraph(f"{then}c[{i},{j}] may be any point of the open disc with"),
                Equation("centre", disc.centre),
                Equation("radius", disc.radius),
            ]
            taken = self.moments[i, j]
            if taken is disc.centre or not (taken - disc.centre).terms:
                blocks.append(Paragraph("Take the centre."))
            else:
                blocks += [Paragraph("Take"), Equation(f"c[{i},{j}]", taken)]
        return blocks


def extend(moments: Moments, choice: Scalar | None, domain: Domain) -> Extension:
    """Fill the open corners of `moments`: c[-n,m] with `choice` or its centre, then c[n,m]."""
    found = replace(_extension(moments, choice), assumed=domain.assumed)
    if found.moments and found.moments.symbols:
        found = _within(found, domain, chosen=choice is not None)
    return replace(found, fallback=fallback_reason((found.moments or moments).values()))


def _within(found: Extension, domain: Domain, chosen: bool) -> Extension:
    """Where the assumptions hold, with the conditions made short."""
    region = region_where(found.conditions or (), domain)
    if region.is_empty:
        with_choice = f" with this c[{-found.level[0]},{found.level[1]}]" * chosen
        allowed = " that meet the assumptions" * bool(domain.assumed)
        reason = f"No values of the symbols{allowed} allow one{with_choice}."
        return Extension(
            found.level, False, found.known, reason=reason, assumed=domain.assumed, _where=region
        )
    left = region.conditions or None
    return replace(found, extendable=None if left else True, conditions=left, _where=region)


def _extension(moments: Moments, choice: Scalar | None) -> Extension:
    n, m = level = moments.level
    if not (n or m):
        raise InputError("Level (0,0) extends nothing: any c[0,0] > 0 will do.")
    if choice is not None and not (n and m):
        raise InputError(f"Level ({n},{m}) adds one moment only, so there is no first disc.")
    ends = [(n, 0), (0, m)] if n and m else [(0, 0)]
    shared = [monomial for monomial in monomials(level)[1:] if monomial not in ends]
    try:
        pivots: list[Scalar] = []
        for end in ends:
            found = _pivots(moments, [*shared, end])
            if isinstance(found, Extension):
                return found
            pivots += found
        return _filled(moments, shared, choice, pivots)
    except UndecidedError as undecided:
        return Extension(level, None, Known.NUMERIC, reason=str(undecided))


def _pivots(moments: Moments, basis: Sequence[Exponents]) -> Sequence[Scalar] | Extension:
    """The pivots of these monomials if they can all be positive, and otherwise the refusal."""
    gram = moments.gram(basis)
    refusal = Extension(moments.level, False, moments.known)
    try:
        inertia = classify(gram)
    except UndecidedError:
        if not moments.symbols:
            raise
        try:
            pivots = ldl(gram)[1]
        except NotPositiveError:
            pivots = (ZERO,)
        if all(map(may_be_positive, pivots)):
            return pivots
        return replace(refusal, reason="No values of the symbols allow one.")
    if inertia.witness is None:
        return inertia.pivots
    witness = Polynomial.column(basis, inertia.witness)[0]
    if not inertia.semidefinite:
        witness = with_exact_coefficients(witness, moments)
    return replace(refusal, witness=witness, value=moments.inner(witness, witness)[0, 0].real)


def _filled(
    moments: Moments, shared: Sequence[Exponents], choice: Scalar | None, pivots: list[Scalar]
) -> Extension:
    n, m = level = moments.level
    roots = Roots(pivot for pivot in pivots if pivot.symbols)
    discs: dict[Index, Disc] = {}
    if n and m:
        centre, (first, second) = _centre_and_residuals(moments, shared, (n, 0), (0, m))
        discs[-n, m] = Disc(centre, roots.sqrt(first * second))
        if choice is not None:
            pivots.append(first * second - (choice - centre).abs2())
            if not may_be_positive(pivots[-1]):
                raise InputError(f"c[{-n},{m}] = {choice} lies outside its disc. {discs[-n, m]}")
        moments = Moments(level, {**moments, (-n, m): centre if choice is None else choice})
    centre, (radius, _) = _centre_and_residuals(moments, monomials(level)[1:-1], (0, 0), level)
    discs[level] = Disc(centre, radius)
    moments = Moments(level, {**moments, level: centre})
    conditions = sylvester_conditions(pivots) or None
    return Extension(level, None if conditions else True, moments.known, moments, discs, conditions)


def _centre_and_residuals(
    moments: Moments, others: Sequence[Exponents], first: Exponents, second: Exponents
) -> tuple[Scalar, list[Scalar]]:
    """Project two monomials on the others: the inner product of the parts, and what is left."""
    coupling = moments.gram(others, [first, second])
    projected = coupling.H @ moments.gram(others).solve(coupling)
    return projected[0, 1], [(moments[0, 0] - projected[k, k]).real for k in (0, 1)]
