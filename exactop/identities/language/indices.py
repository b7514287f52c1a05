"""What the tree says without any functional: integers, levels, degrees and ranges."""

from __future__ import annotations

from collections.abc import Mapping
from math import prod

from exactop.errors import InputError
from exactop.expressions.tree import (
    Attribute,
    Call,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Product,
    Sum,
    Symbol,
)
from exactop.identities.language.failures import Misfit, at_node
from exactop.identities.language.names import split_tilde
from exactop.identities.language.values import VARIABLES
from exactop.moments.table import Index
from exactop.runtime import limits

# The integers that n, m and the variables of sums stand for.
Scope = Mapping[str, int]


def is_shapeless_zero(node: Expression, scope: Scope) -> bool:
    """Whether it is a typed 0 or a sum over an empty range, which fit any shape."""
    match node:
        case Number(value):
            return value == 0
        case Call("sum"):
            with at_node(node):
                return not scopes_of(node, scope)
        case Product(factors) | MatrixProduct(factors):
            return any(not isinstance(f, Number) and is_shapeless_zero(f, scope) for f in factors)
        case Attribute(value, _) | Call("conjugate", (value,)):
            return is_shapeless_zero(value, scope)
    return False


def is_empty_product(node: Expression, scope: Scope) -> bool:
    """Whether it is a product over an empty range, which is the identity of any size."""
    match node:
        case Call("prod"):
            with at_node(node):
                return not scopes_of(node, scope)
        case MatrixProduct(factors):
            return all(is_empty_product(factor, scope) for factor in factors)
        case Attribute(value, _) | Call("conjugate" | "inv", (value,)):
            return is_empty_product(value, scope)
    return False


def integer(node: Expression, scope: Scope) -> int:
    match node:
        case Number(value) if value.q == 1:
            return int(value.p)
        case Symbol(name) if name in scope:
            return scope[name]
        case Sum(terms):
            return sum(integer(term, scope) for term in terms)
        case Product(factors):
            return prod(integer(factor, scope) for factor in factors)
    raise Misfit(
        f"an integer is needed here, made of numbers and {', '.join(scope)}", node.position
    )


def scopes_of(loop: Call, scope: Scope) -> list[Scope]:
    """The scope of each turn of `name(X, k, a, b)`."""
    match loop.arguments:
        case (_, Symbol(name), start, stop) if name not in VARIABLES:
            first, last = integer(start, scope), integer(stop, scope)
            limits.check("order", last - first, "The length of the range")
            return [{**scope, name: k} for k in range(first, last + 1)]
    raise InputError(f"the form is {loop.function}(X, k, first, last); i and j are not variables")


def level_of(node: Indexed, scope: Scope) -> Index:
    if len(node.indices) != 2:
        raise InputError(f"{node.name} takes two indices, as in {node.name}[n,m]")
    return integer(node.indices[0], scope), integer(node.indices[1], scope)


def degree_of(node: Expression, scope: Scope) -> Index:
    """The degree that the paper gives a polynomial, whatever its coefficients happen to be."""
    match node:
        case Attribute(value, "T") | Call("rev", (value,)) | Call("entry", (value, _, _)):
            return degree_of(value, scope)
        case Indexed(name):
            (n, m), (plain, tilde) = level_of(node, scope), split_tilde(name)
            if plain in ("L", "R", "V"):
                return (0, m) if tilde else (n, 0)
            if plain in ("Phi", "phi", "monic", "Z"):
                return n, m
    raise InputError("the degree of this reverse is not clear; write rev(X, n, m)")
