"""What the names and functions of the language of identities mean in the calculus."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from operator import add, matmul

from flint import fmpq

from exactop.expressions.evaluator import Evaluator
from exactop.expressions.parser import parse_identity
from exactop.expressions.tidying import HALF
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
from exactop.identities.language.names import NAMES, split_tilde
from exactop.identities.language.tilde import twin
from exactop.identities.proving import operators
from exactop.identities.proving.boxes import (
    NOUGHT,
    ORIGIN,
    UNIT,
    VARIABLES,
    Affine,
    Box,
    BoxCorner,
    BoxUnion,
    LevelRange,
    OutsideCalculus,
    opposite,
    with_coordinate,
)
from exactop.identities.proving.framed import SCALAR, Framed, FramedTerm, at_point
from exactop.identities.proving.frames import Dimension, Evaluation, Frame, Rearrangement, dimension
from exactop.identities.proving.operators import Projection, letters_of, minus, product, single
from exactop.identities.proving.paper_objects import paper_object
from exactop.identities.proving.telescoping import telescoped
from exactop.printing.formula_text import text

_POINTS = {"z": (0, 0), "w": (0, 1), "z1": (1, 0), "w1": (1, 1)}
_MOMENT = "ip(1, z**n * w**m)"
_PARAMETER_IN_K = "e(m, m).T @ inv(lead[n,m-1]) @ K[n,m] @ inv(leadt[n-1,m].H) @ e(n, n)"
_PARAMETER_IN_K1 = "conj(K1[n,m][0,0])"
_LONGEST_UNROLLED = 12
_LARGEST_INDEX = 10**6
_MOST_NODES = 3000


@dataclass
class Demands:
    """What reading a statement has asked for: invertible matrices, and levels that are positive."""

    provisos: list[Expression] = field(default_factory=list)
    levels: set[BoxCorner] = field(default_factory=set)
    nodes: int = 0

    def is_positive_on(self, levels: LevelRange, region: BoxUnion) -> bool:
        """Whether a shift of the region fits in a level that the statement names."""
        named = tuple(Box(ORIGIN, x) for x in self.levels if not any(x[0][2:4] + x[1][2:4]))
        hull = levels.hull(region)
        return hull is not None and levels.inside((hull.shifted(opposite(hull.low)),), named)


@dataclass(frozen=True)
class FramedEvaluator(Evaluator[Framed]):
    """Raises BelowLeastLevel if the value exists only from a higher level on."""

    levels: LevelRange
    scope: Mapping[str, Affine] = field(
        default_factory=lambda: dict(zip("nm", VARIABLES[:2], strict=True))
    )
    demands: Demands = field(default_factory=Demands)

    def __call__(self, node: Expression) -> Framed:
        self.count()
        return super().__call__(node) if not isinstance(node, Sum) else self.total(node.terms)

    def count(self) -> None:
        self.demands.nodes += 1
        if self.demands.nodes > _MOST_NODES:
            raise OutsideCalculus("it is too long")

    def total(self, terms: tuple[Expression, ...]) -> Framed:
        return reduce(add, map(self, [x for x in terms if not is_zero(x)] or terms))

    def number(self, value: fmpq) -> Framed:
        return Framed.scalar(self.levels, Fraction(int(value.p), int(value.q)))

    def symbol(self, symbol: Symbol) -> Framed | None:
        return self.power(symbol, Number(fmpq(1))) if symbol.name in _POINTS else None

    def conjugate(self, value: Framed) -> Framed:
        return value.conj()

    def real_part(self, value: Framed) -> Framed:
        return (value + value.conj()).scaled(Fraction(1, 2))

    def power(self, base: Expression, exponent: Expression) -> Framed | None:
        if exponent == HALF:
            raise OutsideCalculus("a square root is not made of projections")
        count = self.index(exponent)
        if isinstance(base, Symbol) and base.name in _POINTS:
            point, axis = _POINTS[base.name]
            powers = at_point(with_coordinate(ORIGIN, axis, count), point)
            return Framed.scalar(self.levels, Fraction(1), powers)
        if not count.is_constant or abs(count.constant) > _LONGEST_UNROLLED:
            return None
        value = self._inverse(base) if count.constant < 0 else self(base)
        identity = Framed.of_moves(self.levels, value.shape[1], value.shape[1])
        if value.shape != identity.shape:
            raise OutsideCalculus("it takes a power of a matrix that is not square for all n and m")
        return reduce(matmul, [value] * abs(count.constant), identity)

    def other(self, node: Expression) -> Framed:
        match node:
            case MatrixProduct(factors):
                return reduce(matmul, map(self, factors))
            case Attribute(value, name):
                return self(value).H if name == "H" else self(value).T
            case Indexed(name, (n, m)):
                if (found := self._named(name, (self.index(n), self.index(m)))) is not None:
                    return found
            case Call(name, arguments):
                if (found := self._constant(name, arguments) or self._called(node)) is not None:
                    return found
        what = f"{node.function}()" if isinstance(node, Call) else text(node)
        raise OutsideCalculus(f"{what} is not made of projections")

    # Integers

    def index(self, node: Expression) -> Affine:
        first, second = self._dimension(node)
        if first != UNIT:
            raise OutsideCalculus(f"{text(node)} is not linear in n and m")
        return second

    def _dimension(self, node: Expression) -> Dimension:
        match node:
            case Number(value) if value.q == 1 and abs(value) <= _LARGEST_INDEX:
                return dimension(NOUGHT + int(value.p))
            case Symbol(name) if name in self.scope:
                return dimension(self.scope[name])
            case Sum(terms):
                return dimension(reduce(add, map(self.index, terms)))
            case Product(factors):
                size = dimension(UNIT)
                for factor in sorted(map(self.index, factors), key=lambda x: not x.is_constant):
                    if size[0] != UNIT or max(map(abs, (*size[1], *factor))) > _LARGEST_INDEX:
                        raise OutsideCalculus("one of its indices or sizes is too large")
                    size = dimension(size[1], factor)
                return size
        raise OutsideCalculus(f"{text(node)} is not a small integer, or made of n and m")

    def _size(self, node: Expression) -> Dimension:
        size = self._dimension(node)
        for factor in size:
            self.levels.require(NOUGHT, factor)
        return size

    def turns(self, loop: Call) -> list[FramedEvaluator] | None:
        """An evaluator for each turn of `name(X, k, a, b)`, if there are a fixed few."""
        name, first, last = self._range(loop)
        if not (count := last - first + 1).is_constant or count.constant > _LONGEST_UNROLLED:
            return None
        return [replace(self, scope={**self.scope, name: first + k}) for k in range(count.constant)]

    def any_turn(self, loop: Call) -> FramedEvaluator:
        """An evaluator for which the variable of the loop is anywhere in its range."""
        name, first, last = self._range(loop)
        levels, variable = self.levels.with_range(first, last)
        return replace(self, levels=levels, scope={**self.scope, name: variable})

    def _range(self, loop: Call) -> tuple[str, Affine, Affine]:
        match loop.arguments:
            case (_, Symbol(name), first, last) if name not in _POINTS:
                return name, self.index(first), self.index(last)
        raise OutsideCalculus(f"the form is {loop.function}(X, k, first, last)")

    # Names

    def _named(self, name: str, level: BoxCorner) -> Framed | None:
        if name == "u":
            return self._parameter(level)
        if name == "c":
            return self._defined(_MOMENT, level)
        plain, tilde = split_tilde(name)
        if plain not in NAMES:
            return None
        for least, index in zip(NAMES[plain].least, level[::-1] if tilde else level, strict=True):
            self.levels.require(NOUGHT + least, index)
        self.demands.levels.add(level)
        if (found := paper_object(self.levels, plain, level, tilde)) is not None:
            return found
        if (definition := NAMES[plain].definition) is None:
            return None
        tree = parse_identity(definition)
        inner = replace(self, scope=dict(zip("nm", level, strict=True)))
        try:
            return inner(twin(tree) if tilde else tree)
        except OutsideCalculus:
            return None

    def _parameter(self, index: BoxCorner) -> Framed:
        """The parameters by their definitions, which off the axes are (5.4) and (5.7)."""
        n, m = (-x if x < NOUGHT else x for x in index)
        if index == ORIGIN:
            return self._defined(_MOMENT, index)
        if NOUGHT in index:
            value = self._defined("E[n,0]" if m == NOUGHT else "Et[0,m]", (n, m))
            return value if index == (n, m) else value.H
        self.levels.require(UNIT, n)
        self.levels.require(UNIT, m)
        if (index[0] == n) == (index[1] == m):
            definition = _PARAMETER_IN_K1
        elif self.levels.ordered(NOUGHT + 3, n + m):
            definition = _PARAMETER_IN_K
        else:
            raise OutsideCalculus("u[-1,1] has another definition than u[-n,m] at other levels")
        value = self._defined(definition, (n, m))
        return value if index[1] == m else value.H

    def _defined(self, definition: str, index: BoxCorner) -> Framed:
        return replace(self, scope=dict(zip("nm", index, strict=True)))(parse_identity(definition))

    # Functions

    def _window(self, rows: Affine, columns: Affine, offset: Affine) -> Framed:
        moves = [Rearrangement("window", rows, columns, offset)]
        shape = dimension(rows), dimension(columns)
        return Framed.of_moves(self.levels, *shape, *moves * (rows != columns or offset != NOUGHT))

    def _unit_row(self, place: Affine, size: Dimension) -> Framed:
        if size[0] != UNIT:
            raise OutsideCalculus("it picks one row of a column of blocks")
        self.levels.require(NOUGHT, place)
        self.levels.require(place + 1, size[1])
        return self._window(UNIT, size[1], place)

    def _entry(self, value: Framed, i: Affine, j: Affine) -> Framed:
        row, column = (
            self._unit_row(k + size[1] if self.levels.ordered(k + 1, NOUGHT) else k, size)
            for k, size in zip((i, j), value.shape, strict=True)  # A negative k is from the end.
        )
        return row @ value @ column.T

    def _constant(self, name: str, arguments: tuple[Expression, ...]) -> Framed | None:
        match name, arguments:
            case "eye" | "J", (k,):
                moves = [Rearrangement("reverse")] * (name == "J")
                return Framed.of_moves(self.levels, self._size(k), self._size(k), *moves)
            case "zeros", (rows, columns):
                return Framed(self.levels, (self._size(rows), self._size(columns)))
            case "U" | "U1", (k,):
                self._size(k)
                return self._window(
                    self.index(k), self.index(k) + 1, UNIT if name == "U" else NOUGHT
                )
            case "e", (k, size):
                return self._unit_row(self.index(k) - 1, self._size(size)).T
        return None

    def _called(self, call: Call) -> Framed | None:
        match call.function, call.arguments:
            case "inv", (x,):
                if (inverse := self._inverse(x)).is_polynomial:
                    raise OutsideCalculus("inv() takes a constant, and not a polynomial")
                return inverse
            case "ip", (x, y):
                return self(x).inner(self(y))
            case "ipz" | "ipw", (x, y):
                return self._matrix_inner(self(x), self(y), int(call.function == "ipz"))
            case "rev", (x,):
                return self._reverse(self(x), self._degree(x))
            case "rev", (x, i, j):
                return self._reverse(self(x), (self.index(i), self.index(j)))
            case "at", (x, Symbol("z1"), Symbol("w1")):
                return self(x).at_second_point()
            case "at", (x, z, w) if is_zero(z) and is_zero(w):
                return self._at_origin(self(x))
            case "coeff", (x, i, j):
                return self(x).coefficient((self.index(i), self.index(j)))
            case "entry", (x, i, j):
                return self._entry(self(x), self.index(i), self.index(j))
            case "abs2", (x,) if (value := self(x)).shape == SCALAR:
                return value @ value.H
            case "vstack", (_, *_):
                return self._stacked([self(x) for x in call.arguments])
            case "hstack", (_, *_):
                return self._stacked([self(x).H for x in call.arguments]).H
            case "sum" | "prod", (body, *_):
                if turns := self.turns(call):
                    return reduce(
                        add if call.function == "sum" else matmul, (x(body) for x in turns)
                    )
                return self._telescoped(call) if call.function == "sum" else None
        return None

    def _inverse(self, node: Expression) -> Framed:
        if isinstance(node, MatrixProduct):
            shapes = [self(factor).shape for factor in node.factors]
            if len({size for shape in shapes for size in shape}) == 1:
                return reduce(matmul, map(self._inverse, reversed(node.factors)))
        if isinstance(node, Call) and node.function == "inv" and len(node.arguments) == 1:
            self(node)
            return self(node.arguments[0])
        inverse, is_known = (value := self(node)).inverse()
        if not (is_known or self._is_definite(*value.settled())):
            if self.scope != FramedEvaluator(self.levels).scope:
                raise OutsideCalculus("inside a range it inverts a matrix that may be singular")
            if node not in self.demands.provisos:
                self.demands.provisos.append(node)
        return inverse

    def _is_definite(self, term: FramedTerm) -> bool:
        """Whether it is the Gram matrix of what a projection leaves of a frame, as 1 - 𝒦𝒦† is."""
        levels, frame = self.levels, term.left
        if not isinstance(frame, Frame) or frame != term.right:
            return False
        own = frame.projection(levels)
        return any(
            isinstance(x, Projection)
            and x.kind == "P"
            and frame.is_independent_of(levels, x.region)
            and self.demands.is_positive_on(levels, frame.span(levels).outer + x.region)
            and term.operator == minus(own, product(levels, own, single("P", x.region), own))
            for x in letters_of(term.operator)
        )

    def _matrix_inner(self, x: Framed, y: Framed, axis: int) -> Framed:
        """(2.4), in which the powers of the variable of `axis` number the columns."""
        if x.depends_on(0, axis) or y.depends_on(0, axis) or x.shape[1][0] != UNIT:
            raise OutsideCalculus("it takes a matrix inner product in two variables")
        self.levels.require(UNIT, width := x.shape[1][1])
        powers = Frame.monomials(with_coordinate(ORIGIN, axis, width - 1), axis)
        column = Framed.between(self.levels, powers, Evaluation())
        return (x @ column).inner(y @ column)

    def _reverse(self, value: Framed, degree: BoxCorner) -> Framed:
        value.require_first_point()
        return value.H.times_monomial(degree)

    def _degree(self, node: Expression) -> BoxCorner:
        match node:
            case Attribute(value, "T") | Call("rev", (value,)) | Call("entry", (value, _, _)):
                return self._degree(value)
            case Indexed(name, (n, m)):
                level, (plain, tilde) = (self.index(n), self.index(m)), split_tilde(name)
                if plain in ("L", "R", "V"):
                    return with_coordinate(level, int(not tilde), NOUGHT)
                if plain in ("Phi", "phi", "Z"):
                    return level
        raise OutsideCalculus("the degree of a reverse is not clear")

    def _at_origin(self, value: Framed) -> Framed:
        """The constant coefficient, of a polynomial that is seen to have no negative power."""
        for term in value.terms:
            is_column = isinstance(term.right, Evaluation)
            column = term if is_column else term.H.conj()
            column = column.shifted(column.powers[0])
            end = column.right
            axes = [a for a in (0, 1) if isinstance(end, Frame) or a != end.axis]
            for word in column.operator:
                lows = (box.low for box in operators.boxes_of(operators.of_word(word[-1:])))
                if not all(self.levels.ordered(NOUGHT, low[a]) for low in lows for a in axes):
                    raise OutsideCalculus("it puts 0 in what may have negative powers")
        return value.coefficient(ORIGIN)

    def _stacked(self, parts: list[Framed]) -> Framed:
        if any(part.shape[0][0] != UNIT for part in parts):
            raise OutsideCalculus("it stacks columns of blocks")
        heights = [part.shape[0][1] for part in parts]
        height, above, placed = reduce(add, heights), NOUGHT, []
        for part, own in zip(parts, heights, strict=True):
            placed.append(self._window(height, own, -above) @ part)
            above += own
        return reduce(add, placed)

    def _telescoped(self, loop: Call) -> Framed:
        inner = self.any_turn(loop)
        first, last = inner.levels.ranges[-1]
        self.levels.require(first, last + 1)
        return telescoped(self.levels, inner(loop.arguments[0]))


def is_zero(node: Expression) -> bool:
    """Whether it is a typed 0, which fits any shape."""
    return isinstance(node, Number) and node.value == 0
