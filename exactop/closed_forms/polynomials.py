"""The orthonormal polynomials in closed form: a monomial less a projection, over its norm.

The projection of p on a span S has the coefficient cov(p, r | S - r) / cov(r, r | S - r) at r.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from exactop.closed_forms.coefficients import column
from exactop.closed_forms.covariances import LatticePoint
from exactop.closed_forms.criterion import Criterion
from exactop.closed_forms.forms import Forms
from exactop.closed_forms.formula import Formula, told_together
from exactop.closed_forms.products import ONE, AtomProduct
from exactop.closed_forms.writer import FormulaWriter
from exactop.expressions.symbols import fresh_name
from exactop.expressions.tree import Array, Expression, Symbol, multiply
from exactop.linalg.matrix import Matrix, position
from exactop.moments.table import Index
from exactop.polynomials.laurent import Polynomial, monomials
from exactop.polynomials.monic_form import gathered, monic_expression, over_root
from exactop.printing.blocks import Block, Equation
from exactop.results import Displayable, Known, Result
from exactop.scalars.polish import cost
from exactop.scalars.scalar import ZERO

# A norm longer than this, in symbols, is written after the polynomial.
_SHORT_NORM = 8.0


@dataclass(frozen=True, repr=False, eq=False)
class FormulaPolynomial(Displayable):
    """One entry of a `FormulaColumn`.

    Attributes
    ----------
    monic
        The Formula beside z^i w^j in the monic polynomial, by (i, j).
    norm
        The Formula under the root that it is divided by.
    """

    monic: Mapping[LatticePoint, Formula]
    norm: Formula

    def _written(self, writer: FormulaWriter, name: Symbol | None = None) -> Expression:
        """`name` is for the norm, if that is long."""
        plain = {key: c.number or writer.plain(c.terms) for key, c in self.monic.items()}
        if len(known := {key: c for key, c in plain.items() if c is not None}) == len(plain):
            monic = monic_expression(known)
        else:
            monic = gathered({key: writer.sum(c.terms) for key, c in self.monic.items()})
        if self._scale is not None:
            return multiply(writer.sum((self._scale,)), monic)
        norm = writer.sum(self.norm.terms)
        if name and cost(norm) > _SHORT_NORM and writer.plain(self.norm.terms) is None:
            norm = writer.defined(name, norm)
        return over_root(monic, norm)

    @cached_property
    def _scale(self) -> AtomProduct | None:
        """1/√norm, if that needs no root of symbols."""
        (norm,) = self.norm.terms
        if any(exponent % 2 for exponent in norm.powers.values()):
            return None
        root = self.norm.forms.algebra.sqrt(norm)
        return None if any(atom.square for atom in root.powers) else root**-1

    def expression(self) -> Expression:
        """Written out in the symbols alone."""
        return self._written(FormulaWriter(self.norm.forms))


@dataclass(frozen=True, repr=False, eq=False)
class FormulaColumn(Result):
    """Φ or Φ~ in closed form. `P[k]` has the formulas `monic`, by (i, j), and `norm`.

    Attributes
    ----------
    entries, name, level
        The polynomials, that of z^n w^m first, and what they print under.

    Examples
    --------
    >>> import exactop as xo
    >>> Phi = xo.derive(xo.Functional.from_parameters({(1, 0): "a"})).polynomials()
    >>> Phi[0].norm, Phi.at({"a": "3/5"})[0]
    (1 - Abs(a)**2, 5*z/4 - 3/4)
    """

    entries: tuple[FormulaPolynomial, ...]
    name: str
    level: Index

    @property
    def label(self) -> str:
        """Such as "Phi[1,1]"."""
        return "{}[{},{}]".format(self.name, *self.level)

    @property
    def forms(self) -> Forms:
        """How the factors are written. It is inner, and may change."""
        return self.entries[0].norm.forms

    @property
    def formulas(self) -> list[Formula]:
        """The coefficients and the norm of each entry."""
        return [
            formula for entry in self.entries for formula in (*entry.monic.values(), entry.norm)
        ]

    @property
    def known(self) -> Known:
        """The weakest way in which a formula in it is known."""
        return Known.weakest(Known.PROVED, *(formula.known for formula in self.formulas))

    def __len__(self) -> int:
        return len(self.entries)

    def __getitem__(self, key: int) -> FormulaPolynomial:
        return self.entries[position(key, len(self))]

    def __iter__(self) -> Iterator[FormulaPolynomial]:
        return iter(self.entries)

    def at(self, values: Mapping[Any, object]) -> Polynomial:
        """The exact column, with a number for each symbol, as for `Formula.at`."""
        support = monomials(self.level)
        rows = [
            [entry.monic[key].at(values) if key in entry.monic else ZERO for key in support]
            for entry in self.entries
        ]
        scales = [entry.norm.at(values).sqrt().inverse() for entry in self.entries]
        return Polynomial.column(support, Matrix.from_rows(rows).scaled(scales))

    def to_sympy(self) -> Any:
        """SymPy's column, in the symbols alone."""
        import sympy

        z, w = sympy.symbols("z w")
        return sympy.ImmutableMatrix(
            [
                sympy.Add(*(c.to_sympy() * z**i * w**j for (i, j), c in entry.monic.items()))
                / sympy.sqrt(entry.norm.to_sympy())
                for entry in self.entries
            ]
        )

    def facts(self) -> dict[str, object]:
        return {self.label: list(self.entries)}

    def told(self, writer: FormulaWriter) -> list[Block]:
        """Its blocks, in the names of the writer."""
        names = (self._norm_name(k, writer.forms) for k in range(len(self)))
        rows = tuple((x._written(writer, name),) for x, name in zip(self, names, strict=True))
        return [Equation(self.label, Array(rows, 1))]

    def _norm_name(self, k: int, forms: Forms) -> Symbol:
        """h[n,m] for the first entry, which Φ and Φ~ share. Later ones add their other degree."""
        (n, m), tilde = self.level, self.name.endswith("t")
        letter = fresh_name("g gamma" if tilde and k else "h eta", forms.age)
        return Symbol(f"{letter}_{n}_{m}" + f"_{(n if tilde else m) - k}" * bool(k))

    def blocks(self) -> list[Block]:
        return told_together(self.forms, [self])


def polynomials(criterion: Criterion, name: str, level: Index) -> FormulaColumn:
    """`name` is Phi, Phit, monic or monict."""
    covariances, tilde = criterion.covariances, name.endswith("t")
    entries = []
    for k, (point, span) in enumerate(column(level, tilde)):
        if criterion._family is not None:
            entry = getattr(criterion._family.level(*level), name)[k]
            entries.append(_from_values(criterion, entry, point, tilde))
            continue
        monic = {point: criterion.formula(ONE)}
        for other in sorted(span, key=lambda r: r[::-1] if tilde else r, reverse=True):
            rest = span - {other}
            if not (covariance := covariances.covariance(point, other, rest)).is_zero:
                monic[other] = criterion.formula(-covariance / covariances.pivot(other, rest))
        norm = covariances.pivot(point, span) if name.startswith("Phi") else ONE
        entries.append(FormulaPolynomial(monic, criterion.formula(norm)))
    return FormulaColumn(tuple(entries), name, level)


def _from_values(
    criterion: Criterion, entry: Polynomial, top: LatticePoint, tilde: bool
) -> FormulaPolynomial:
    lead = entry.coefficient(*top)[0, 0]
    support = sorted(entry.support, key=lambda r: r[::-1] if tilde else r, reverse=True)
    values = {key: entry.coefficient(*key)[0, 0] / lead for key in support}
    monic = {key: criterion._as_it_stands(c) for key, c in values.items() if c.terms}
    return FormulaPolynomial(monic, criterion._as_it_stands(lead**-2))
