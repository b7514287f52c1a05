"""The values of the calculus: sums of terms monomial·⟨X·operator, Y⟩, with frames X and Y.

In a product ⟨X·p, Y⟩⟨Y′·q, Z⟩, the second factor is shifted until Y′ is the dual of Y, which
changes no inner product. The product is then ⟨X·pq, Z⟩. Every operator here begins with the
projection of its left frame and ends with the adjoint of that of its right one, so after absorption
it is a normal form. A matrix of zeros and ones has no frames of its own. It waits, and rearranges
the rows of the frame that it meets.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from exactop.identities.proving import operators
from exactop.identities.proving.boxes import (
    NOUGHT,
    ORIGIN,
    UNIT,
    Affine,
    BoxCorner,
    LevelRange,
    OutsideCalculus,
    moved,
    opposite,
    with_coordinate,
)
from exactop.identities.proving.frames import (
    Dimension,
    End,
    Evaluation,
    Frame,
    Rearrangement,
    dimension,
)
from exactop.identities.proving.operators import Inverse, Operator, combination, product

# The exponents of (z,w) and of (z1,w1).
PointPowers = tuple[BoxCorner, BoxCorner]
NO_POWERS: PointPowers = (ORIGIN, ORIGIN)
SCALAR = (dimension(UNIT), dimension(UNIT))
# A product of matrices of zeros and ones. The empty one is the identity.
Moves = tuple[Rearrangement, ...]

_MOST_TERMS = 200
_LARGEST_COEFFICIENT_BITS = 256


class FramedTerm(NamedTuple):
    powers: PointPowers
    left: End
    operator: Operator
    right: End

    @property
    def H(self) -> FramedTerm:
        return FramedTerm(
            _inverted(self.powers), self.right, operators.adjoint(self.operator), self.left
        )

    def conj(self) -> FramedTerm:
        left, right = self.left.reflected(), self.right.reflected()
        return FramedTerm(_inverted(self.powers), left, operators.reflected(self.operator), right)

    def shifted(self, by: BoxCorner) -> FramedTerm:
        """The same value, written with every box shifted."""
        if by == ORIGIN:
            return self
        powers = self.powers
        for end, change in ((self.left, by), (self.right, opposite(by))):
            if isinstance(end, Evaluation):
                if end.axis is not None:
                    change = with_coordinate(change, end.axis, NOUGHT)
                powers = _times(powers, at_point(change, end.point))
        operator = operators.shifted(self.operator, by)
        return FramedTerm(powers, self.left.shifted(by), operator, self.right.shifted(by))

    def anchored(self) -> list[FramedTerm]:
        """The same value at a shift that depends on nothing but the value."""
        x, y = self._anchor(0), self._anchor(1)
        if x is not None and y is not None:
            return [self.shifted((-x, -y))]
        terms = []
        for word, coefficient in self.operator.items():
            low = min(operators.boxes_of({word: coefficient})).low
            by = opposite((low[0] if x is None else x, low[1] if y is None else y))
            terms.append(self._replace(operator={word: coefficient}).shifted(by))
        return terms

    def _anchor(self, axis: int) -> Affine | None:
        points = []
        for end in (self.left, self.right):
            if isinstance(end, Frame):
                return end.corner[axis]
            if end.axis == axis:
                return end.start
            points.append(end.point)
        return None if points[0] == points[1] else -self.powers[points[1]][axis]

    def rearranged(self, levels: LevelRange, moves: Moves) -> FramedTerm:
        """The product of `moves` and this term."""
        left, operator = self.left, self.operator
        for move in reversed(moves):
            left = left.rearranged(move)
            if isinstance(left, Frame):
                operator = product(levels, left.projection(levels), operator)
        return self._replace(left=left, operator=operator)


def at_point(exponents: BoxCorner, point: int = 0) -> PointPowers:
    return (ORIGIN, exponents) if point else (exponents, ORIGIN)


def _times(first: PointPowers, second: PointPowers) -> PointPowers:
    return moved(first[0], second[0]), moved(first[1], second[1])


def _inverted(powers: PointPowers) -> PointPowers:
    return opposite(powers[0]), opposite(powers[1])


def _transposed(moves: Moves) -> Moves:
    return tuple(move.T for move in reversed(moves))


@dataclass(frozen=True)
class Framed:
    """A matrix at all `levels`: the sum of `terms`, and of the `waiting` matrices."""

    levels: LevelRange
    shape: tuple[Dimension, Dimension]
    terms: tuple[FramedTerm, ...] = ()
    waiting: Mapping[tuple[PointPowers, Moves], Fraction] = field(default_factory=dict)

    @staticmethod
    def scalar(levels: LevelRange, value: Fraction, powers: PointPowers = NO_POWERS) -> Framed:
        return Framed(levels, SCALAR).with_parts([], [((powers, ()), value)])

    @staticmethod
    def of_moves(
        levels: LevelRange, rows: Dimension, columns: Dimension, *moves: Rearrangement
    ) -> Framed:
        return Framed(levels, (rows, columns), (), {(NO_POWERS, moves): Fraction(1)})

    @staticmethod
    def between(
        levels: LevelRange, left: Frame, right: End, middle: Operator | None = None
    ) -> Framed:
        """⟨left, right⟩, or ⟨left·middle, right⟩."""
        factors = [left.projection(levels)] + ([] if middle is None else [middle])
        if isinstance(right, Frame):
            factors.append(operators.adjoint(right.projection(levels)))
        term = FramedTerm(NO_POWERS, left, product(levels, *factors), right)
        return Framed(levels, (left.size, right.size)).with_parts([term])

    def with_parts(
        self,
        terms: Iterable[FramedTerm],
        waiting: Iterable[tuple[tuple[PointPowers, Moves], Fraction]] = (),
    ) -> Framed:
        """A value of the same shape, with like terms collected."""
        alike: dict[tuple[PointPowers, End, End], list[tuple[int, Operator]]] = {}
        for term in terms:
            for powers, left, operator, right in term.anchored():
                alike.setdefault((powers, left, right), []).append((1, operator))
        collected = tuple(
            FramedTerm(powers, left, operator, right)
            for (powers, left, right), parts in alike.items()
            if (operator := combination(parts))
        )
        totals: dict[tuple[PointPowers, Moves], Fraction] = {}
        for key, coefficient in waiting:
            totals[key] = totals.get(key, 0) + coefficient
        numbers = [*totals.values(), *(c for term in collected for c in term.operator.values())]
        bits = max((abs(c.numerator * c.denominator).bit_length() for c in numbers), default=0)
        if len(collected) + len(totals) > _MOST_TERMS or bits > _LARGEST_COEFFICIENT_BITS:
            raise OutsideCalculus("it has too many terms, or too large numbers")
        return replace(self, terms=collected, waiting={k: c for k, c in totals.items() if c})

    def __add__(self, other: Framed) -> Framed:
        if self.shape != other.shape:
            raise OutsideCalculus("the sizes of its terms do not agree for all n and m")
        waiting = [*self.waiting.items(), *other.waiting.items()]
        return self.with_parts(self.terms + other.terms, waiting)

    def __sub__(self, other: Framed) -> Framed:
        return self + other.scaled(Fraction(-1))

    def scaled(self, factor: Fraction, powers: PointPowers = NO_POWERS) -> Framed:
        return self.with_parts(
            (
                FramedTerm(_times(powers, own), left, combination([(factor, operator)]), right)
                for own, left, operator, right in self.terms
            ),
            (
                ((_times(powers, own), moves), factor * c)
                for (own, moves), c in self.waiting.items()
            ),
        )

    def times_monomial(self, exponents: BoxCorner) -> Framed:
        return self.scaled(Fraction(1), at_point(exponents))

    @property
    def H(self) -> Framed:
        return replace(self, shape=self.shape[::-1]).with_parts(
            (term.H for term in self.terms),
            (((_inverted(p), _transposed(moves)), c) for (p, moves), c in self.waiting.items()),
        )

    def conj(self) -> Framed:
        return self.with_parts(
            (term.conj() for term in self.terms),
            (((_inverted(p), moves), c) for (p, moves), c in self.waiting.items()),
        )

    @property
    def T(self) -> Framed:
        return self.H.conj()

    def __mul__(self, other: Framed) -> Framed:
        for scalar, value in ((self, other), (other, self)):
            if (
                scalar.shape == SCALAR
                and not scalar.terms
                and not any(k[1] for k in scalar.waiting)
            ):
                parts = (value.scaled(c, powers) for (powers, _), c in scalar.waiting.items())
                return sum(parts, Framed(self.levels, value.shape))
        for scalar, value in ((self, other), (other, self)):
            if scalar.shape == SCALAR and SCALAR[0] in value.shape:
                return scalar @ value if value.shape[0] == SCALAR[0] else value @ scalar
        raise OutsideCalculus("it multiplies a matrix by a scalar that depends on the moments")

    def __matmul__(self, other: Framed) -> Framed:
        if self.shape[1] != other.shape[0]:
            raise OutsideCalculus("the sizes of its factors do not fit for all n and m")
        levels = self.levels
        terms = [_product(levels, a, b) for a in self.terms for b in other.terms]
        for (powers, moves), c in self.waiting.items():
            terms += (term.rearranged(levels, moves) for term in other.scaled(c, powers).terms)
        for (powers, moves), c in other.waiting.items():
            back = _transposed(moves)
            terms += (term.H.rearranged(levels, back).H for term in self.scaled(c, powers).terms)
        waiting = [
            ((_times(p, q), first + second), a * b)
            for (p, first), a in self.waiting.items()
            for (q, second), b in other.waiting.items()
        ]
        return Framed(levels, (self.shape[0], other.shape[1])).with_parts(terms, waiting)

    def settled(self) -> tuple[FramedTerm, ...]:
        """The terms, after the waiting matrices have taken a frame of one of them."""
        if not self.waiting:
            return self.terms
        levels, rest = self.levels, replace(self, terms=())
        frames = [(term.left, True) for term in self.terms]
        frames += [(term.right, False) for term in self.terms]
        frames.append((Frame.monomials((self.shape[0][0] - 1, self.shape[0][1] - 1), 1), True))
        ways = []
        for end, on_left in dict.fromkeys(frames):
            if isinstance(end, Frame) and end.has_no_zero_row(levels):
                with suppress(OutsideCalculus):
                    identity = Framed.between(levels, end, end.dual)
                    framed = identity @ rest if on_left else rest @ identity.H
                    ways.append(self.with_parts(self.terms + framed.terms).terms)
                    if len(ways[-1]) <= 1:
                        break
        if not ways:
            raise OutsideCalculus("its matrices of zeros and ones fit no basis of polynomials")
        return min(ways, key=len)

    def inner(self, other: Framed) -> Framed:
        """⟨self, other⟩ for two columns of polynomials in z and w."""
        terms = [
            FramedTerm(NO_POWERS, a.left, product(self.levels, a.operator, b.H.operator), b.left)
            for a in self._columns()
            for b in other._columns()
        ]
        return Framed(self.levels, (self.shape[0], other.shape[0])).with_parts(terms)

    def _columns(self) -> list[FramedTerm]:
        """The terms, each as a frame times an operator, with no monomial in front."""
        if self.shape[1] != SCALAR[1]:
            raise OutsideCalculus("it takes an inner product of something other than columns")
        one = Framed.between(self.levels, Frame.monomials(ORIGIN, 1), Evaluation())
        terms = self.terms + (replace(self, terms=()) @ one).terms
        for powers, left, _, right in terms:
            if powers[1] != ORIGIN or right != Evaluation() or not isinstance(left, Frame):
                raise OutsideCalculus("it takes an inner product of something other than columns")
        return [term.shifted(term.powers[0]) for term in terms]

    def depends_on(self, point: int, axis: int) -> bool:
        """Whether that coordinate of that point may occur."""
        powers = [term.powers for term in self.terms] + [key[0] for key in self.waiting]
        ends = (end for term in self.terms for end in (term.left, term.right))
        return any(p[point][axis] != NOUGHT for p in powers) or any(
            isinstance(end, Evaluation) and end.point == point and end.axis != axis for end in ends
        )

    @property
    def is_polynomial(self) -> bool:
        """Whether any variable may occur."""
        return any(self.depends_on(point, axis) for point in (0, 1) for axis in (0, 1))

    def require_first_point(self) -> None:
        if self.depends_on(1, 0) or self.depends_on(1, 1):
            raise OutsideCalculus("z1 and w1 cannot stand there")

    def at_second_point(self) -> Framed:
        def end(old: End) -> End:
            return replace(old, point=1) if isinstance(old, Evaluation) else old

        self.require_first_point()
        return self.with_parts(
            (FramedTerm(p[::-1], end(x), operator, end(y)) for p, x, operator, y in self.terms),
            (((p[::-1], moves), c) for (p, moves), c in self.waiting.items()),
        )

    def coefficient(self, exponents: BoxCorner) -> Framed:
        """The coefficient of one monomial in z and w."""
        self.require_first_point()
        if self.waiting:
            raise OutsideCalculus("it takes a coefficient of a constant matrix")
        return self.with_parts(
            _coefficient(self.levels, term, exponents)
            if isinstance(term.right, Evaluation)
            else _coefficient(self.levels, term.H, opposite(exponents)).H
            for term in self.terms
        )

    def inverse(self) -> tuple[Framed, bool]:
        """The inverse, and whether it is known to exist."""
        if self.shape[0] != self.shape[1]:
            raise OutsideCalculus("it inverts a matrix that is not square for all n and m")
        if not self.terms and len(self.waiting) == 1:
            (((powers, moves), c),) = self.waiting.items()
            # The language inverts a monomial, but no larger matrix of polynomials.
            has_inverse = powers == NO_POWERS or self.shape == SCALAR
            if has_inverse and all(move.kind == "reverse" for move in moves):
                return self.with_parts([], [((_inverted(powers), moves), 1 / c)]), True
        match self.settled():
            case (FramedTerm(powers, Frame() as left, operator, Frame() as right),):
                sound = left.has_no_zero_row(self.levels) and right.has_no_zero_row(self.levels)
                if powers == NO_POWERS and sound:
                    return _inverse(self.levels, left, operator, right)
        raise OutsideCalculus("it inverts something that is not an operator between two subspaces")


def _product(levels: LevelRange, first: FramedTerm, second: FramedTerm) -> FramedTerm:
    end, start = first.right, second.left
    if isinstance(end, Frame) and isinstance(start, Frame):
        second = second.shifted(moved(end.corner, opposite(start.corner)))
        if second.left == end.dual:
            operator = product(levels, first.operator, second.operator)
            return FramedTerm(
                _times(first.powers, second.powers), first.left, operator, second.right
            )
    elif isinstance(end, Frame):
        return _product(levels, second.H, first.H).H
    elif isinstance(start, Frame) and end.axis is not None:
        # A row of coefficients times the column of their powers is the polynomial again.
        corner = with_coordinate(ORIGIN, end.axis, end.start)
        second = second.shifted(moved(corner, opposite(start.corner)))
        run = Frame("monomials", end.axis, corner, end.length, end.step)
        if second[1:] == (run, run.projection(levels), Evaluation(end.point)):
            return first._replace(powers=_times(first.powers, second.powers), right=second.right)
    raise OutsideCalculus(
        "it multiplies two matrices that do not meet in the same basis of polynomials"
    )


def _coefficient(levels: LevelRange, term: FramedTerm, exponents: BoxCorner) -> FramedTerm:
    end, corner = term.right, moved(exponents, opposite(term.powers[0]))
    if isinstance(end, Frame) or isinstance(term.left, Evaluation):
        raise OutsideCalculus(
            "it takes a coefficient of a constant, or of a product of polynomials"
        )
    if end.axis is None:
        frame = Frame("dual", 1, corner, UNIT)
    elif corner[end.axis] == NOUGHT:
        corner = with_coordinate(corner, end.axis, end.start)
        frame = Frame("dual", end.axis, corner, end.length, end.step)
    else:
        raise OutsideCalculus("it takes a coefficient of a variable that does not occur")
    operator = product(levels, term.operator, frame.dual.projection(levels))
    return FramedTerm(NO_POWERS, term.left, operator, frame)


def _inverse(
    levels: LevelRange, left: Frame, operator: Operator, right: Frame
) -> tuple[Framed, bool]:
    """An orthonormal frame is a triangular matrix times its leading monomials, plus terms to which
    it is orthogonal. That makes ⟨left, right⟩ invertible in the cases below.
    """
    bare = product(levels, left.projection(levels), operators.adjoint(right.projection(levels)))
    alike = operator == bare and left.leading == right.leading
    kinds = {left.kind, right.kind}
    if kinds == {"orthonormal"}:
        source, target = right.span(levels), left.span(levels)
        nested = levels.inside(source.inner, target.inner) or levels.inside(
            target.inner, source.inner
        )
        letter = Inverse.between(source, target, operator)
        return Framed.between(levels, right, left, operators.of_word((letter,))), alike and nested
    if alike and "orthonormal" in kinds:
        return Framed.between(levels, right.dual, left.dual), True
    if alike and kinds == {"monomials"}:
        whole = operators.single("P", levels.union([left.leading]))
        return Framed.between(levels, right.dual, left.dual, whole), True
    raise OutsideCalculus("it inverts something that is not an operator between two subspaces")
