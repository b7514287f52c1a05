"""The protocol of a ground field with conjugation."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any, ClassVar, Generic, Protocol, TypeVar

from flint import acb, fmpq, fmpz

from exactop.expressions.tree import Expression, Symbol

Element = TypeVar("Element")
Key = TypeVar("Key")
Shape3 = tuple[int, int, int]


class InField(Protocol):
    """Anything that is written over a ground field."""

    @property
    def field(self) -> AnyField: ...


class Field(ABC, Generic[Element]):
    """Elements have `+ - * /`, negation, `==` and a hash, and pickle. The rest is asked here.

    Fields are values too: equal ones share their elements.
    """

    # Of two fields, the one of higher rank knows how to hold the other.
    rank: ClassVar[int]

    @property
    def exact(self) -> bool:
        return self.fallback is None

    @property
    def fallback(self) -> str | None:
        """Why the elements are balls, if they are."""
        return None

    @property
    def finds_roots(self) -> bool:
        """Whether a square root that is formal elsewhere may lie in this field."""
        return False

    @property
    def symbols(self) -> tuple[Symbol, ...]:
        return ()

    @property
    def without_i(self) -> AnyField:
        """The field that this one adds the imaginary unit to, or else itself."""
        return self

    @abstractmethod
    def from_rational(self, value: fmpq) -> Element: ...

    @abstractmethod
    def absorb(self, other: AnyField) -> AnyField:
        """The smallest field that holds this one and another, of no higher rank."""

    def with_symbols(self, symbols: tuple[Symbol, ...]) -> AnyField:
        """The rational functions over a number field."""
        raise NotImplementedError

    @abstractmethod
    def lift(self, element: Any, source: AnyField) -> Element:
        """An element of a subfield, as one of this field."""

    @abstractmethod
    def narrow(self, element: Element) -> tuple[AnyField, Any]:
        """The same value in the smallest field that plainly holds it."""

    @abstractmethod
    def conjugate(self, element: Element) -> Element: ...

    @abstractmethod
    def is_zero(self, element: Element) -> bool:
        """Whether the element is surely zero. A ball around zero is not."""

    @abstractmethod
    def enclose(self, element: Element) -> acb:
        """A ball around the element, at the working precision."""

    @abstractmethod
    def expression(self, element: Element) -> Expression: ...

    def denominator(self, element: Element) -> fmpz:
        """A positive integer whose product with the element is cheaper to compute with."""
        return fmpz(1)

    def cleared(self, table: Mapping[Key, Any]) -> tuple[Mapping[Key, Any], fmpz]:
        """The elements times their common denominator, and that denominator."""
        common = reduce(fmpz.lcm, map(self.denominator, table.values()), fmpz(1))
        if common == 1:
            return table, common
        factor = self.from_rational(fmpq(common))
        return {key: element * factor for key, element in table.items()}, common

    def real_part(self, element: Element) -> Element:
        conjugate: Any = self.conjugate(element)
        half: Element = (conjugate + element) * self.from_rational(fmpq(1, 2))
        return half

    def square_root(self, element: Element) -> Element | None:
        """The positive root of a positive number, if this field is known to hold it."""
        return None

    def sample(self, element: Element) -> fmpq | None:
        """The image under one fixed map to Q that sends squares to ± squares, if there is one."""
        return None

    def complex_fraction(
        self, re: Element, im: Element
    ) -> tuple[tuple[Element, Element], tuple[Element, Element]] | None:
        """re + i·im as (a + ib)/(c + id), if that has a smaller denominator."""
        return None

    def evaluate(self, element: Element, embed: Embedding, values: Callable[[Symbol], Any]) -> Any:
        """The element with `values(symbol)` for each symbol, and `embed` applied to numbers."""
        return embed(self, element)

    def product(
        self, left: Sequence[Element], right: Sequence[Element], shape: Shape3
    ) -> list[Element]:
        """The product of a rows × inner and an inner × columns matrix, all listed by rows."""
        return schoolbook_product(left, right, shape, self.from_rational(fmpq(0)))

    def solve(
        self, matrix: Sequence[Element], right: Sequence[Element], size: int
    ) -> list[Element] | None:
        """matrix⁻¹·right, if the field has a way that beats plain elimination."""
        return None


AnyField = Field[Any]
Embedding = Callable[[AnyField, Any], Any]


def join(first: AnyField, second: AnyField) -> AnyField:
    """The smallest field that holds both."""
    if first is second or first == second:
        return first
    return first.absorb(second) if first.rank >= second.rank else second.absorb(first)


def schoolbook_product(
    left: Sequence[Any], right: Sequence[Any], shape: Shape3, zero: Any
) -> list[Any]:
    rows, inner, columns = shape
    return [
        sum((left[i * inner + k] * right[k * columns + j] for k in range(inner)), zero)
        for i in range(rows)
        for j in range(columns)
    ]
