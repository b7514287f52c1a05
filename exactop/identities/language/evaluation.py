"""The value of one side of a statement, for one functional."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from functools import cache
from typing import TYPE_CHECKING

from flint import fmpq

from exactop.errors import InputError
from exactop.expressions.evaluator import Evaluator
from exactop.expressions.parser import parse_identity
from exactop.expressions.tidying import HALF
from exactop.expressions.tree import (
    Attribute,
    Call,
    Constant,
    Expression,
    Indexed,
    MatrixProduct,
    Product,
    Sum,
    Symbol,
    walk,
)
from exactop.identities.language import values
from exactop.identities.language.failures import Misfit, Undefined, at_node, require_level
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


class IdentityEvaluator(Evaluator[Value]):
    """Remembers every value, since the statements of the catalogue share most of their parts.

    `drawn` holds the values that the user's own symbols have at this functional.
    """

    def __init__(self, functional: Functional, drawn: Mapping[str, Scalar] | None = None) -> None:
        self.functional = functional
        self.drawn = drawn or {}
        self._scope: Scope = {}
        self._known: dict[object, Value] = {}
        self._verdicts: dict[object, bool] = {}

    def value(self, node: Expression, scope: Scope) -> Value:
        with self._within(scope):
            return self(node)

    def is_true(self, predicate: Call, scope: Scope) -> bool:
        if (key := _key(predicate, scope)) not in self._verdicts:
            with self._within(scope):
                self._verdicts[key] = bool(self._call(PREDICATES[predicate.function], predicate))
        return self._verdicts[key]

    @contextmanager
    def _within(self, scope: Scope) -> Iterator[None]:
        outer, self._scope = self._scope, scope
        try:
            yield
        finally:
            self._scope = outer

    def __call__(self, node: Expression) -> Value:
        with at_node(node):
            if isinstance(node, Indexed):
                return self._indexed(node.name, level_of(node, self._scope))
            if (key := _key(node, self._scope)) not in self._known:
                # These need their parts as trees: to place a misfit, and to know an empty range.
                needs_trees = isinstance(node, Sum | Product | Call)
                self._known[key] = self.other(node) if needs_trees else super().__call__(node)
            return self._known[key]

    def number(self, value: fmpq) -> Value:
        return number(Scalar.rational(value))

    def power(self, base: Expression, exponent: Expression) -> Value:
        if exponent == HALF:
            return self._root(self._scalar(base))
        return values.raised(self(base), integer(exponent, self._scope))

    def other(self, node: Expression) -> Value:
        match node:
            case Constant("I"):
                return number(I)
            case Sum(parts) | Product(parts) | MatrixProduct(parts):
                return self._joined(node, parts)
            case Attribute(value, name):
                return self(value).H if name == "H" else self(value).T
            case Call("rev", (value,)):
                return values.at_first_point(self(value)).reversed(degree_of(value, self._scope))
            case Call(name) if name in LOOPS:
                return self._looped(node)
            case Call(name) if name in FUNCTIONS:
                result = self._call(FUNCTIONS[name], node)
                assert isinstance(result, Value)
                return result
            case Call(name) if name not in PREDICATES and name != "all":
                raise InputError(_unknown("function", name, [*FUNCTIONS, *LOOPS, *PREDICATES]))
        raise InputError("a number, a matrix or a polynomial is needed here")

    def _root(self, value: Scalar) -> Matrix:
        return square_root(self.functional, value)

    def _joined(self, node: Expression, parts: tuple[Expression, ...]) -> Value:
        scope = self._scope
        join: Callable[[Value, Value], Value] = values.times
        if isinstance(node, Sum):
            join = values.add
            parts = tuple(part for part in parts if not is_shapeless_zero(part, scope)) or parts
            parts = tuple(sorted(parts, key=lambda part: is_empty_product(part, scope)))
        elif isinstance(node, MatrixProduct):
            join = values.product
            parts = tuple(part for part in parts if not is_empty_product(part, scope)) or parts[:1]
        total = self(parts[0])
        for part in parts[1:]:
            value = self(part)
            if isinstance(node, Sum) and is_empty_product(part, scope):
                value = values.identity_like(total)
            fits = not isinstance(node, MatrixProduct) or total.shape[1] == value.shape[0]
            if not fits and is_shapeless_zero(node, scope):
                return number(ZERO)
            with at_node(part):
                total = join(total, value)
        return total

    def symbol(self, symbol: Symbol) -> Value:
        name, scope = symbol.name, self._scope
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

    def _looped(self, call: Call) -> Value:
        loop, scope = LOOPS[call.function], self._scope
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

    def _call(self, function: Function, call: Call) -> object:
        kinds = function.parameters.split(", ")
        if kinds[-1] == "...":
            kinds = kinds[:1] * len(call.arguments)
        if len(kinds) != len(call.arguments):
            raise InputError(f"the form is {call.function}({function.parameters})")
        arguments = [
            self._argument(kind, node) for kind, node in zip(kinds, call.arguments, strict=True)
        ]
        return function.apply(*[self.functional] * function.uses_functional, *arguments)

    def _argument(self, kind: str, node: Expression) -> object:
        with at_node(node):
            match kind:
                case "X" | "Y":
                    return self(node)
                case "P":
                    if not self.is_true(Call("stable", (node,)), self._scope):
                        raise Undefined("the polynomial is not stable")
                    return values.at_first_point(self(node))
                case "M":
                    return values.constant(self(node))
                case "x":
                    return self._scalar(node)
            count = integer(node, self._scope)
            if kind == "size":
                if count < 0:
                    raise InputError(f"the size is {count}, which is below zero")
                limits.check("cells", count**2, "The number of entries of a matrix of this size")
            return count

    def _scalar(self, node: Expression) -> Scalar:
        matrix = values.constant(self(node))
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
