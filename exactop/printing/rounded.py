"""The trees that `rounded` gives to users. They show as a grid, and as LaTeX in a notebook.

Each class is also the node of its kind, and equal to it. So it may stand anywhere in a tree, as it
does in unversioned pickles, which do not tell the root of a tree from its other nodes.
"""

from __future__ import annotations

from exactop.expressions import tree
from exactop.expressions.tree import Expression
from exactop.printing.plain_text import PlainWriter


class Rounded(Expression):
    """A value whose numbers are decimals. It has `to_sympy()`, and a real number has `text`."""

    def __eq__(self, other: object) -> bool:
        return _retyped(self, type(self).__bases__[-1]) == other

    def __hash__(self) -> int:
        return hash(_retyped(self, type(self).__bases__[-1]))

    def __repr__(self) -> str:
        return PlainWriter().value(self)

    def _repr_latex_(self) -> str | None:
        from exactop.printing.latex import for_notebook  # Slow to import, and seldom needed.

        return for_notebook(self)


class RoundedNumber(Rounded, tree.Number): ...


class RoundedDecimal(Rounded, tree.Decimal): ...


class RoundedConstant(Rounded, tree.Constant): ...


class RoundedSymbol(Rounded, tree.Symbol): ...


class RoundedSum(Rounded, tree.Sum): ...


class RoundedProduct(Rounded, tree.Product): ...


class RoundedPower(Rounded, tree.Power): ...


class RoundedCall(Rounded, tree.Call): ...


class RoundedArray(Rounded, tree.Array): ...


class RoundedEnclosure(Rounded, tree.Enclosure): ...


_KINDS: dict[type, type] = {kind.__bases__[-1]: kind for kind in Rounded.__subclasses__()}


def as_rounded(node: Expression) -> Expression:
    """The same tree, as `rounded` returns it."""
    return _retyped(node, _KINDS[type(node)]) if type(node) in _KINDS else node


def _retyped(node: Expression, kind: type) -> Expression:
    copy: Expression = object.__new__(kind)
    vars(copy).update(vars(node))
    return copy
