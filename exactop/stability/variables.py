"""The user's names for z and w, and whether a filter was written in the delays 1/z and 1/w."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from exactop.errors import InputError
from exactop.expressions import tree
from exactop.expressions.reading import as_expression
from exactop.expressions.symbols import free_symbols
from exactop.expressions.tree import Expression, Symbol
from exactop.linalg.matrix import Matrix
from exactop.notes import note
from exactop.pickling import Storable
from exactop.polynomials.laurent import Polynomial
from exactop.polynomials.trigonometric import TrigonometricEvaluator
from exactop.results import Displayable

_USUAL = ("z", "w")
_NUMBERED = (("z1", "z2"), ("z_1", "z_2"))
VARIABLE_NAMES = (*TrigonometricEvaluator.variables, *(name for pair in _NUMBERED for name in pair))


@dataclass(frozen=True)
class Variables(Storable):
    """z and w stand for `names`, or with `delays` for their inverses."""

    names: tuple[str, str] = _USUAL
    delays: bool = False

    @property
    def meanings(self) -> tuple[str, ...]:
        """What z and w stand for, as text."""
        return tuple(f"1/{name}" if self.delays else name for name in self.names)

    def facts(self) -> dict[str, object]:
        return {} if self == Variables() else {"variables": self.names, "delays": self.delays}

    def written(self, p: Polynomial) -> Displayable:
        """p in the user's variables."""
        if self == Variables():
            return p
        return _Renamed(inverted(p) if self.delays else p, self.names)

    def announce(self) -> None:
        first, second = self.meanings
        if self.delays:
            note(
                f"It was read as a polynomial in the delays {first} and {second}. Stable then "
                "means no zero with both {} and {} on or outside the circle.".format(*self.names)
            )
        elif self.names != _USUAL:
            note(f"{first} and {second} were read as the two variables, z and w.")


@dataclass(frozen=True, repr=False)
class _Renamed(Displayable):
    p: Polynomial
    names: tuple[str, str]

    def expression(self) -> Expression:
        return self._renamed(self.p.expression())

    def rounded(self, digits: int) -> Expression:
        return self._renamed(self.p.rounded(digits))

    def _renamed(self, node: Expression) -> Expression:
        return tree.substituted(node, dict(zip(_USUAL, map(Symbol, self.names), strict=True)))


def inverted(p: Polynomial) -> Polynomial:
    """p(1/z, 1/w)."""
    if p.is_zero():
        return p
    found = Polynomial.from_terms({(-i, -j): block for (i, j), block in p.terms().items()})
    return found[0] if p.is_scalar else found


def in_z_and_w(value: object) -> tuple[object, Variables]:
    """The value with its texts parsed, and with z and w in place of z1 and z2."""
    value = _parsed(value)
    used = {symbol.name for node in trees(value) for symbol in free_symbols(node)}
    names = next((pair for pair in _NUMBERED if used & set(pair)), None)
    if names is None:
        return value, Variables()
    ours, rest = min(used & set(names)), sorted(used - set(names))
    if other := next((x for x in rest if re.fullmatch(r"z|w|z_?[12]", x)), None):
        raise InputError(
            f"Both {other} and {ours} occur, so {ours} could be a variable or a coefficient. "
            "Call the variables z and w, or z1 and z2, and give a coefficient another name."
        )
    if other := next((x for x in rest if re.fullmatch(r"z_?[0-9]+", x)), None):
        raise InputError(
            f"There are two variables, {names[0]} and {names[1]}. If {other} is a coefficient, "
            "give it another name."
        )
    return _parsed(value, dict(zip(names, map(Symbol, _USUAL), strict=True))), Variables(names)


def trees(value: object) -> Iterator[Expression]:
    """The expressions in what `in_z_and_w` returns."""
    if isinstance(value, Expression):
        yield value
    elif isinstance(value, list):
        for entry in value:
            yield from trees(entry)


def _parsed(value: object, renaming: Mapping[str, Expression] | None = None) -> object:
    if isinstance(value, Polynomial | Matrix | Mapping):
        return value
    if isinstance(value, list | tuple):
        return [_parsed(entry, renaming) for entry in value]
    node = as_expression(value)
    return tree.substituted(node, renaming) if renaming else node
