"""The statements that differ from a given one by a single slip of the pen."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from flint import fmpq

from exactop.expressions.tree import (
    ZERO,
    Attribute,
    Call,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Product,
    Relation,
    Sum,
    Symbol,
    add,
    children,
    multiply,
    walk,
    with_children,
)
from exactop.identities.language.names import NAMES, NUMBERS, split_tilde

_Change = Callable[[Expression], Iterator[Expression]]

_MINUS_ONE = Number(fmpq(-1))
_OPPOSITE = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}
_SIZED = ("eye", "zeros", "J", "U", "U1", "e")
_LOOPS = ("sum", "prod", "rows", "columns", "all")
_PARTNER = {"n": "m", "m": "n", "z": "w", "w": "z", "z1": "w1", "w1": "z1"}


def variants(claim: Expression) -> Iterator[tuple[str, Expression]]:
    """Each with the kind of change, in words. Within a kind, the shortest come first.

    >>> from exactop.expressions.parser import parse_identity
    >>> next(variants(parse_identity("K[n,m] == Kt[n,m].H")))
    ('a sign', K[n,m] == -Kt[n,m].H)
    """
    seen = {claim}
    for kind, change in _CHANGES.items():
        for variant in sorted(_anywhere(claim, change), key=_size):
            if variant not in seen:
                seen.add(variant)
                yield kind, variant


def _size(node: Expression) -> int:
    return sum(1 for _ in walk(node))


def _anywhere(node: Expression, change: _Change, wrapped: bool = False) -> Iterator[Expression]:
    """`wrapped` says that the parent conjugates or transposes the node, which once is enough."""
    if not (wrapped and change is _conjugations):
        yield from change(node)
    wraps = isinstance(node, Attribute) or (isinstance(node, Call) and node.function == "conjugate")
    if isinstance(node, Indexed) or (isinstance(node, Call) and node.function in _SIZED):
        return
    parts = children(node)
    # The other arguments of a call are integers or a point, but for those of an inner product.
    is_first_only = isinstance(node, Call) and not node.function.endswith(
        ("stack", "ip", "ipz", "ipw")
    )
    for place, part in enumerate(parts[:1] if is_first_only else parts):
        for changed in _anywhere(part, change, wraps):
            new = iter((*parts[:place], changed, *parts[place + 1 :]))
            yield with_children(node, lambda _: next(new))  # noqa: B023


def _signs(node: Expression) -> Iterator[Expression]:
    match node:
        case Relation(_, "==", right) if right != ZERO:
            yield replace(node, right=_negated(right))
        case Relation(_, operator, _) if operator != "==":
            yield replace(node, operator=_OPPOSITE[operator])
            yield replace(node, operator=operator[0] + "=")
        case Sum(terms):
            for k, term in enumerate(terms):
                yield Sum((*terms[:k], _negated(term), *terms[k + 1 :]))


def _negated(node: Expression) -> Expression:
    match node:
        case MatrixProduct((Product((Number(), *_)) as first, *rest)):
            return MatrixProduct((_negated(first), *rest))
        case Sum(terms):
            return Sum(tuple(map(_negated, terms)))
    return multiply(_MINUS_ONE, node)


def _conjugations(node: Expression) -> Iterator[Expression]:
    """An object under each of the other three of: nothing, conj, .T and .H."""
    match node:
        case Attribute(value, _) | Call("conjugate", (value,)):
            pass
        case MatrixProduct(factors):
            yield MatrixProduct(tuple(map(_conjugated, factors)))
            value = node
        case Indexed() | Call("inv" | "rev" | "ip"):
            value = node
        case Symbol(name) if name not in "nmkl":
            yield Call("conjugate", (node,))
            return
        case _:
            return
    forms = value, Attribute(value, "H"), Attribute(value, "T"), Call("conjugate", (value,))
    yield from (form for form in forms if form != node)


def _conjugated(node: Expression) -> Expression:
    match node:
        case Attribute(value, name):
            return Attribute(value, "H" if name == "T" else "T")
        case Call("conjugate", (value,)):
            return value
    return Call("conjugate", (node,))


def _tildes(node: Expression) -> Iterator[Expression]:
    if isinstance(node, Indexed) and node.name not in NUMBERS:
        plain, tilde = split_tilde(node.name)
        yield replace(node, name=plain + "t" * (not tilde))


def _indices(node: Expression) -> Iterator[Expression]:
    match node:
        case Indexed(name, indices):
            yield from (Indexed(name, changed) for changed in _moved(indices))
            yield Indexed(name, indices[::-1])
            yield Indexed(name, tuple(map(_exchanged, indices[::-1])))
            plain, tilde = split_tilde(name)
            if (other := plain[:-1] if plain.endswith("1") else plain + "1") in NAMES:
                yield Indexed(other + "t" * tilde, indices)
        case Call(name, sizes) if name in _SIZED:
            yield from (Call(name, changed) for changed in _moved(sizes))
            yield Call(name, tuple(map(_exchanged, sizes)))
        case Call(name, (body, index, *ends)) if name in _LOOPS:
            yield from (Call(name, (body, index, *changed)) for changed in _moved(tuple(ends)))


def _variables(node: Expression) -> Iterator[Expression]:
    if isinstance(node, Symbol) and node.name[0] in "zw":
        yield _exchanged(node)


def _moved(integers: tuple[Expression, ...]) -> Iterator[tuple[Expression, ...]]:
    for k, integer in enumerate(integers):
        terms = integer.terms if isinstance(integer, Sum) else (integer,)
        constant = sum((term.value for term in terms if isinstance(term, Number)), fmpq(0))
        rest = [term for term in terms if not isinstance(term, Number)]
        for step in (-1, 1):
            yield (*integers[:k], add(*rest, Number(constant + step)), *integers[k + 1 :])


def _exchanged(node: Expression) -> Expression:
    if isinstance(node, Symbol):
        return Symbol(_PARTNER.get(node.name, node.name))
    return with_children(node, _exchanged)


_CHANGES: dict[str, _Change] = {
    "a sign": _signs,
    "a conjugate or transpose": _conjugations,
    "a tilde": _tildes,
    "an index": _indices,
    "a variable": _variables,
}
