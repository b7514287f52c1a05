"""Products of coefficient matrices as formal words, and their values in the calculus."""

from __future__ import annotations

from functools import cache
from itertools import product
from typing import NamedTuple

from flint import fmpq

from exactop.expressions.tree import Attribute, Call, Expression, Indexed, Number, Symbol, add
from exactop.identities.language.names import split_tilde
from exactop.identities.proving.framed import Framed
from exactop.identities.proving.frames import End, Frame
from exactop.identities.proving.translation import normal_form

# (3.20) to (3.27).
MATRICES = ("E", "A", "K", "Gamma", "K1", "Gamma1", "I", "I1")
# The search is made where no box is empty. Each proof then finds its own least level.
_INSIDE = (8, 8)


class Basis(NamedTuple):
    """The column Φ or Φ~, or its conjugate, at the level (n + dn, m + dm).

    The rows of a coefficient matrix stand for one such basis, and its columns for another.
    """

    tilde: bool
    conjugated: bool
    dn: int
    dm: int


class MatrixFactor(NamedTuple):
    """A matrix at the level (n + dn, m + dm). With both marks, it is transposed."""

    name: str
    dn: int = 0
    dm: int = 0
    adjoint: bool = False
    conjugated: bool = False

    @property
    def tilde(self) -> bool:
        return split_tilde(self.name)[1]

    @property
    def twin(self) -> MatrixFactor:
        name = self.name[:-1] if self.tilde else self.name + "t"
        return self._replace(name=name, dn=self.dm, dm=self.dn)

    def marked(self, adjoint: bool = False, conjugated: bool = False) -> MatrixFactor:
        return self._replace(
            adjoint=self.adjoint ^ adjoint, conjugated=self.conjugated ^ conjugated
        )

    def shifted(self, dn: int, dm: int) -> MatrixFactor:
        return self._replace(dn=self.dn + dn, dm=self.dm + dm)

    @property
    def unshifted(self) -> MatrixFactor:
        return self._replace(dn=0, dm=0)

    @property
    def rows(self) -> Basis:
        basis = _basis(value_of((self.unshifted,)).terms[0].left)
        return basis._replace(dn=basis.dn + self.dn, dm=basis.dm + self.dm)

    @property
    def columns(self) -> Basis:
        return self.marked(adjoint=True).rows

    def expression(self) -> Expression:
        matrix = Indexed(self.name, (index("n", self.dn), index("m", self.dm)))
        if self.adjoint:
            return Attribute(matrix, "T" if self.conjugated else "H")
        return Call("conjugate", (matrix,)) if self.conjugated else matrix


# The empty one is an identity matrix.
MatrixWord = tuple[MatrixFactor, ...]


def index(variable: str, offset: int) -> Expression:
    return add(Symbol(variable), Number(fmpq(offset)))


@cache
def value_of(word: MatrixWord) -> Framed:
    if len(word) == 1:
        return normal_form(word[0].expression(), _INSIDE)[0]
    return value_of(word[:-1]) @ value_of(word[-1:])


def _basis(frame: End) -> Basis:
    assert isinstance(frame, Frame)
    dn, dm = ((high - low).constant for low, high in zip(*frame.box, strict=True))
    return Basis(frame.axis == 0, frame.conjugated, dn, dm)


@cache
def factors_from(rows: Basis) -> tuple[MatrixFactor, ...]:
    """Every matrix whose rows stand for this basis. Those without a tilde or a bar come first."""
    found = []
    for (tilde, conjugated, adjoint), name in product(product((False, True), repeat=3), MATRICES):
        factor = MatrixFactor(name + "t" * tilde, 0, 0, adjoint, conjugated)
        own = factor.rows
        if (own.tilde, own.conjugated) == (rows.tilde, rows.conjugated):
            found.append(factor.shifted(rows.dn - own.dn, rows.dm - own.dm))
    return tuple(found)


@cache
def plainest(factor: MatrixFactor) -> MatrixFactor:
    """The first way to write the same matrix: K.H for Kt, and E for E.T."""
    if factor.dn or factor.dm:
        return plainest(factor.unshifted).shifted(factor.dn, factor.dm)
    return next(x for x in factors_from(factor.rows) if value_of((x,)) == value_of((factor,)))
