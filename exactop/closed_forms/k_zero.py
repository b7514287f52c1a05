"""What 𝒦[n,m] = 0 means for the parameters or the moments.

𝒦 is, up to invertible factors, the matrix of covariances of z^n w^j (j < m) with z^i w^m (i < n)
given the box (n-1,m-1). The entry at (j, i) holds the given value at (i-n, m-j).
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from exactop.closed_forms.algebra import Algebra
from exactop.closed_forms.covariances import box
from exactop.closed_forms.criterion import Criterion
from exactop.closed_forms.forms import Forms
from exactop.closed_forms.formula import Formula, told_together, where
from exactop.closed_forms.products import ONE, ZERO, Atom, AtomProduct
from exactop.closed_forms.writer import FormulaWriter
from exactop.errors import UndecidedError
from exactop.expressions.tree import Symbol
from exactop.moments.table import Index
from exactop.printing.blocks import Block, Equation, Paragraph
from exactop.printing.equivalence import exactly_when
from exactop.regions.assumption_text import assumption_blocks
from exactop.regions.assumptions import Assumptions, assumption_facts
from exactop.results import Answer, Known
from exactop.scalars.flint_polynomial import FlintPolynomial
from exactop.scalars.scalar import Scalar

_SIZE_OF_A_SHORT_EQUATION = 400


@dataclass(frozen=True, repr=False, eq=False)
class KZero(Answer):
    """When 𝒦[n,m] is zero. In an `if`, an answer that depends on symbols raises an error.

    Attributes
    ----------
    level
        (n, m).
    equations
        Formulas. For a positive definite functional, 𝒦 = 0 exactly when they are all zero.
    solutions, unsolved, provided
        Where none of `provided` is zero, that is so exactly when the `solutions`, by name, hold and
        all of `unsolved` are zero. A solution may use the symbols that are solved for after it.
    known
        How that is known.
    assumed
        The inequalities under which the answer holds.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.derive().k_vanishes().solutions
    {'u_m1_1': 0}
    """

    forms: Forms
    level: Index
    known: Known
    equations: list[Formula]
    solutions: Mapping[str, Formula]
    unsolved: list[Formula]
    provided: list[Formula]
    assumed: Assumptions = ()

    @property
    def _never(self) -> bool:
        binding = self.equations if self.provided else [*self.equations, *self.unsolved]
        return any(formula.number is not None for formula in binding)

    @property
    def _truth(self) -> bool | None:
        return None if self.equations and not self._never else not self.equations

    def _converted(self, convert: Any) -> dict[str, Any]:
        lists = {name: getattr(self, name) for name in ("equations", "unsolved", "provided")}
        converted = {name: list(map(convert, formulas)) for name, formulas in lists.items()}
        return {**converted, "solutions": {name: convert(x) for name, x in self.solutions.items()}}

    def to_sympy(self) -> dict[str, Any]:
        return self._converted(Formula.to_sympy)

    def facts(self) -> dict[str, object]:
        writer = FormulaWriter(self.forms)
        written = self._converted(lambda formula: formula.written(writer))
        return {**written, **assumption_facts(self.assumed), "known": self.known}

    @property
    def formulas(self) -> list[Formula]:
        general = self.equations if self.provided else []
        return [*general, *self.solutions.values(), *self.unsolved, *self.provided]

    def blocks(self) -> list[Block]:
        return told_together(self.forms, [self]) + assumption_blocks(self.assumed)

    @property
    def label(self) -> str:
        """What the names of its parts are made from."""
        return "Z[{},{}]".format(*self.level)

    def told(self, writer: FormulaWriter) -> list[Block]:
        name = "K[{},{}]".format(*self.level)
        if not self.equations:
            return [Paragraph(f"{name} is zero ({self.known}).")]
        if self._never:
            return [Paragraph(f"{name} is never zero ({self.known}).")]
        general = self.equations if self.provided else []
        claim = exactly_when(f"For a positive definite functional, {name} is zero", self.known)
        told: list[Block] = [Paragraph(claim), *(Equation(x.written(writer), 0) for x in general)]
        if self.provided:
            told += [*where(writer.new_definitions()), Paragraph("These can be solved:")]
        told += [Equation(Symbol(name), x.written(writer)) for name, x in self.solutions.items()]
        told += [Equation(formula.written(writer), 0) for formula in self.unsolved]
        if self.provided:
            told.append(Paragraph("as long as"))
            told += [Equation(formula.written(writer), 0, "!=") for formula in self.provided]
        return [*told, *where(writer.new_definitions())]


class _LinearEquation(NamedTuple):
    """slope · symbol + offset, where neither holds the symbol."""

    slope: AtomProduct
    offset: AtomProduct


def k_vanishes(criterion: Criterion, level: Index) -> KZero:
    n, m = level
    covariances = criterion.covariances
    algebra, inner = covariances.algebra, box(n - 1, m - 1)
    places = sorted(((i, j) for i in range(n) for j in range(m)), key=sum)
    entries = [covariances.covariance((n, j), (i, m), inner) for i, j in places]
    equations = [_zero_set(algebra, entry) for entry in entries if not _is_zero(entry, level)]
    if equations and criterion.assumed and _ruled_out(criterion, equations):
        equations = [ONE]
    own = [criterion.given.entries[i - n, m - j].value.symbols for i, j in places]
    preferred = [symbol for symbols in own for symbol in sorted(symbols, key=lambda s: s.name)]
    unknowns = list(dict.fromkeys([*preferred, *criterion.variables[::-1]]))
    solver = _Solver(algebra, equations)
    for cautious in (True, False):
        for symbol in unknowns:
            solver.eliminate(symbol, cautious)
    solutions = {symbol.name: criterion.formula(x) for symbol, x in solver.solutions.items()}
    return KZero(
        criterion.forms,
        level,
        criterion.known,
        list(map(criterion.formula, equations)),
        solutions,
        list(map(criterion.formula, solver.pending)),
        list(map(criterion.formula, solver.provided)),
        criterion.assumed,
    )


def _is_zero(entry: AtomProduct, level: Index) -> bool:
    try:
        return entry.constant.is_zero()
    except UndecidedError as error:
        name = "K[{},{}]".format(*level)
        raise UndecidedError(f"Whether {name} is zero is undecided. {error}") from None


def _ruled_out(criterion: Criterion, equations: list[AtomProduct]) -> bool:
    short = (criterion.formula(x) for x in equations if x.size <= _SIZE_OF_A_SHORT_EQUATION)
    return criterion.given.domain.excludes_zero(formula.expression() for formula in short)


def _zero_set(algebra: Algebra, value: AtomProduct) -> AtomProduct:
    """The factors that may vanish, each once."""
    atoms = [a for a, e in value.powers.items() if e > 0 and not algebra.signs.is_nonzero(a)]
    return AtomProduct(ONE.constant, dict.fromkeys(atoms, 1))


class _Solver:
    """Gaussian elimination, for the symbols in which an equation is linear."""

    def __init__(self, algebra: Algebra, equations: list[AtomProduct]) -> None:
        self.algebra = algebra
        self.pending = list(equations)
        self.solutions: dict[Symbol, AtomProduct] = {}
        self.provided: list[AtomProduct] = []
        self._lines: dict[tuple[Atom, Symbol], _LinearEquation | None] = {}

    def eliminate(self, symbol: Symbol, cautious: bool) -> None:
        """With `cautious`, only if that divides by nothing that may be zero."""
        lines = [self._line(equation, symbol) for equation in self.pending]
        usable = [line for line in lines if line is not None]
        # Left in another equation, the symbol could make the solutions circular.
        if len(usable) < len(lines):
            return
        for line in usable:
            factors = _zero_set(self.algebra, line.slope).powers
            proviso = AtomProduct(ONE.constant, {atom.primary: 1 for atom in factors})
            if line.slope.is_zero or (cautious and proviso.powers):
                continue
            value = self.solutions[symbol] = -line.offset / line.slope
            self.provided += [proviso] if proviso.powers else []
            others = [
                equation if other.slope.is_zero else self._at(other, value)
                for equation, other in zip(self.pending, usable, strict=True)
                if other is not line
            ]
            self.pending = [_zero_set(self.algebra, x) for x in others if not x.is_zero]
            return

    def _at(self, line: _LinearEquation, value: AtomProduct) -> AtomProduct:
        return self.algebra.sum([line.slope * value, line.offset])

    def _line(self, value: AtomProduct, symbol: Symbol) -> _LinearEquation | None:
        """None unless the value is linear in the symbol, and free of its conjugate."""
        line = _LinearEquation(ZERO, value)
        for atom, exponent in value.powers.items():
            if (atom, symbol) not in self._lines:
                self._lines[atom, symbol] = self._line_of_atom(atom, symbol)
            part = self._lines[atom, symbol]
            if part is None:
                return None
            if not part.slope.is_zero:
                if exponent != 1 or not line.slope.is_zero:
                    return None
                rest = value / atom**1
                line = _LinearEquation(part.slope * rest, part.offset * rest)
        return line

    def _line_of_atom(self, atom: Atom, symbol: Symbol) -> _LinearEquation | None:
        free = _LinearEquation(ZERO, atom**1)
        if atom.polynomial is not None and symbol not in atom.polynomial.symbols:
            return free
        if atom.square:
            inside = self._line(atom.square, symbol)
            return free if inside and inside.slope.is_zero else None
        lines = [line for term in atom.terms if (line := self._line(term, symbol))]
        if lines and len(lines) == len(atom.terms):
            if all(line.slope.is_zero for line in lines):
                return free
            return _LinearEquation(*(self.algebra.sum(parts) for parts in zip(*lines, strict=True)))
        return (
            None
            if atom.polynomial is None
            else self._line_of_polynomial(FlintPolynomial(atom.polynomial), symbol)
        )

    def _line_of_polynomial(
        self, flat: FlintPolynomial[Scalar], symbol: Symbol
    ) -> _LinearEquation | None:
        if any(symbol in root.radicand.symbols for root in flat.roots):
            return None
        k = flat.field.generators.index((symbol, False))
        degrees = flat.polynomial.degrees()
        if degrees[k] != 1 or (flat.mirror[k] != k and degrees[flat.mirror[k]] > 0):
            return None
        parts = flat.polynomial.derivative(k), flat.polynomial.subs({k: 0})
        return _LinearEquation(*(self.algebra.factored(flat.scalar(part)) for part in parts))
