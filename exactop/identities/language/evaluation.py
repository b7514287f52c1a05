"""The value of one side of a statement, for one functional."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from difflib import get_close_matches
from functools import cache
from typing import TYPE_CHECKING

from exactop.errors import InputError
from exactop.expressions.parser import parse_identity
from exactop.expressions.tidying import HALF
from exactop.expressions.tree import (
    Attribute,
    Call,
    Constant,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    walk,
)
from exactop.identities.language import values
from exactop.identities.language.failures import Misfit, Undefined, located, require_level
from exactop.identities.language.functions import (
    FUNCTIONS,
    LOOPS,
    PREDICATES,
    Function,
    square_root,
)
from exactop.identities.language.indices import (
    Scope,
    degree_of,
    integer,
    is_empty_product,
    is_shapeless_zero,
    level_of,
    scopes_of,
)
from exactop.identities.language.names import NAMES, NUMBERS, split_tilde
from exactop.identities.language.tilde import twin
from exactop.identities.language.values import VARIABLES, Value, number
from exactop.linalg.matrix import Matrix
from exactop.moments.table import Index
from exactop.runtime import limits
from exactop.scalars.scalar import ZERO, I, Scalar

if TYPE_CHECKING:
    from exactop.functional import Functional


class IdentityEvaluator:
    """Remembers every value, since the statements of the catalogue share most of their parts.

    `drawn` holds the values that the user's own symbols have at this functional.
    """

    def __init__(self, functional: Functional, drawn: Mapping[str, Scalar] | None = None) -> None:
        self.functional = functional
        self.drawn = drawn or {}
        self._known: dict[object, Value] = {}
        self._verdicts: dict[object, bool] = {}

    def value(self, node: Expression, scope: Scope) -> Value:
        with located(node):
            if isinstance(node, Indexed):
                return self._indexed(node.name, level_of(node, scope))
            if (key := _key(node, scope)) not in self._known:
                self._known[key] = self._computed(node, scope)
            return self._known[key]

    def is_true(self, predicate: Call, scope: Scope) -> bool:
        if (key := _key(predicate, scope)) not in self._verdicts:
            self._verdicts[key] = bool(self._call(PREDICATES[predicate.function], predicate, scope))
        return self._verdicts[key]

    def _computed(self, node: Expression, scope: Scope) -> Value:
        match node:
            case Number(value):
                return number(Scalar.rational(value))
            case Constant("I"):
                return number(I)
            case Symbol(name):
                return self._symbol(name, scope)
            case Sum(parts) | Product(parts) | MatrixProduct(parts):
                return self._joined(node, parts, scope)
            case Power(base, exponent) if exponent == HALF:
                return self._root(self._scalar(base, scope))
            case Power(base, exponent):
                return values.raised(self.value(base, scope), integer(exponent, scope))
            case Attribute(value, name):
                matrix = self.value(value, scope)
                return matrix.H if name == "H" else matrix.T
            case Call("rev", (value,)):
                return values.at_first_point(self.value(value, scope)).reversed(
                    degree_of(value, scope)
                )
            case Call(name) if name in LOOPS:
                return self._looped(node, scope)
            case Call(name) if name in FUNCTIONS:
                result = self._call(FUNCTIONS[name], node, scope)
                assert isinstance(result, Value)
                return result
            case Call(name) if name not in PREDICATES and name != "all":
                raise InputError(_unknown("function", name, [*FUNCTIONS, *LOOPS, *PREDICATES]))
        raise InputError("a number, a matrix or a polynomial is needed here")

    def _root(self, value: Scalar) -> Matrix:
        return square_root(self.functional, value)

    def _joined(self, node: Expression, parts: tuple[Expression, ...], scope: Scope) -> Value:
        join = {Sum: values.add, Product: values.times, MatrixProduct: values.product}[type(node)]
        if isinstance(node, Sum):
            parts = tuple(part for part in parts if not is_shapeless_zero(part, scope)) or parts
            parts = tuple(sorted(parts, key=lambda part: is_empty_product(part, scope)))
        elif isinstance(node, MatrixProduct):
            parts = tuple(part for part in parts if not is_empty_product(part, scope)) or parts[:1]
        total = self.value(parts[0], scope)
        for part in parts[1:]:
            value = self.value(part, scope)
            if isinstance(node, Sum) and is_empty_product(part, scope):
                value = values.identity_like(total)
            fits = not isinstance(node, MatrixProduct) or total.shape[1] == value.shape[0]
            if not fits and is_shapeless_zero(node, scope):
                return number(ZERO)
            with located(part):
                total = join(total, value)
        return total

    def _symbol(self, name: str, scope: Scope) -> Value:
        if name in scope:
            return number(Scalar.rational(scope[name]))
        if name in VARIABLES:
            return values.monomial(VARIABLES[name])
        symbols = self.functional.moments.symbols
        own = {**{s.name: Scalar.symbol(s) for s in symbols}, **self.drawn}
        if name in own:
            return number(own[name])
        if split_tilde(name)[0] in NAMES or name in NUMBERS:
            raise InputError(f"{name} needs a level, as in {name}[n,m]")
        raise InputError(_unknown("name", name, [*scope, *VARIABLES, *own]))

    def _indexed(self, name: str, level: Index) -> Value:
        if (name, level) not in self._known:
            try:
                self._known[name, level] = (
                    number(self._number(name, level))
                    if name in NUMBERS
                    else self._object(name, level)
                )
            except Misfit as misfit:
                misfit.position = None  # It points into a definition, not into the user's text.
                raise
        return self._known[name, level]

    def _number(self, name: str, index: Index) -> Scalar:
        if name == "uhat" and min(index) < 1:
            raise InputError("uhat[n,m] needs n and m to be 1 or more")
        level = abs(index[0]), abs(index[1])
        require_level(self.functional, level)
        return self.functional.moments[index] if name == "c" else self.parameter(name, index)

    def parameter(self, name: str, index: Index) -> Scalar:
        parameters = self.functional.parameters()
        return parameters.uhat[index] if name == "uhat" else parameters[index]

    def _object(self, name: str, level: Index) -> Value:
        plain, tilde = split_tilde(name)
        if plain not in NAMES:
            known = [*NAMES, *(name + "t" for name in NAMES), *NUMBERS]
            raise InputError(_unknown("name", name, known))
        n, m = level[::-1] if tilde else level
        shown = "{}[{},{}]".format(name, *level)
        if m < 0 or (n < 0 and plain != "block"):
            raise InputError(f"{shown} is at a level below zero")
        limits.check_level((abs(n), m))
        least, definition = NAMES[plain].least, NAMES[plain].definition
        if abs(n) < least[0] or m < least[1]:
            first = "({},{})".format(*(least[::-1] if tilde else least))
            raise InputError(f"{shown} does not exist: {name} starts at level {first}")
        if definition is not None:
            return self.value(_parsed(definition, tilde), {"n": level[0], "m": level[1]})
        require_level(self.functional, level)
        found: Value = getattr(self.functional.level(*level), name)
        return found

    def _looped(self, call: Call, scope: Scope) -> Value:
        loop = LOOPS[call.function]
        parts = [self.value(call.arguments[0], inner) for inner in scopes_of(call, scope)]
        if parts:
            return loop.join(parts)
        if loop.empty is None:
            raise InputError("the range is empty, so the stack has no shape")
        body, index, first, last = call.arguments
        assert isinstance(index, Symbol)
        # The terms give the shape, where one of them exists at an end of the range.
        for end in (first, last):
            with suppress(Misfit):
                term = self.value(body, {**scope, index.name: integer(end, scope)})
                return values.identity_like(term) if loop.empty else Matrix.zeros(*term.shape)
        return number(loop.empty)

    def _call(self, function: Function, call: Call, scope: Scope) -> object:
        kinds = function.parameters.split(", ")
        if kinds[-1] == "...":
            kinds = kinds[:1] * len(call.arguments)
        if len(kinds) != len(call.arguments):
            raise InputError(f"the form is {call.function}({function.parameters})")
        arguments = [
            self._argument(kind, node, scope)
            for kind, node in zip(kinds, call.arguments, strict=True)
        ]
        return function.apply(*[self.functional] * function.uses_functional, *arguments)

    def _argument(self, kind: str, node: Expression, scope: Scope) -> object:
        with located(node):
            match kind:
                case "X" | "Y":
                    return self.value(node, scope)
                case "P":
                    if not self.is_true(Call("stable", (node,)), scope):
                        raise Undefined("the polynomial is not stable")
                    return values.at_first_point(self.value(node, scope))
                case "M":
                    return values.constant(self.value(node, scope))
                case "x":
                    return self._scalar(node, scope)
            count = integer(node, scope)
            if kind == "size":
                if count < 0:
                    raise InputError(f"the size is {count}, which is below zero")
                limits.check("cells", count**2, "The number of entries of a matrix of this size")
            return count

    def _scalar(self, node: Expression, scope: Scope) -> Scalar:
        matrix = values.constant(self.value(node, scope))
        if matrix.shape != (1, 1):
            raise InputError(f"a scalar is needed here, not a {values.size(matrix)} matrix")
        return matrix[0, 0]


def _key(node: Expression, scope: Scope) -> object:
    used = {part.name for part in walk(node) if isinstance(part, Symbol)}
    return node, frozenset(pair for pair in scope.items() if pair[0] in used)


@cache
def _parsed(definition: str, tilde: bool) -> Expression:
    tree = parse_identity(definition)
    return twin(tree) if tilde else tree


def _unknown(kind: str, name: str, known: list[str]) -> str:
    close = get_close_matches(name, known, n=1)
    return f"there is no {kind} {name}" + (f" (is it {close[0]}?)" if close else "")
