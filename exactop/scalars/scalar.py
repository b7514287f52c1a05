"""Scalar, the value that users hold: a sum of square roots with Python's protocols for numbers.

This file, `reading`, `algebraic_numbers` and `transcendental` import each other, and must:
`x + sympy.pi` and `x ** Fraction(1, 3)` make new Scalars, and those are made by arithmetic.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral, Number
from typing import Any, TypeAlias, cast, overload

from flint import fmpq, fmpz

from exactop.errors import InputError, TooLargeError, WrongTypeError
from exactop.expressions.tree import Expression
from exactop.fields.rationals import RATIONALS
from exactop.printing.rounded import as_rounded
from exactop.results import Known
from exactop.runtime import limits
from exactop.scalars import zero_tests
from exactop.scalars.length import written_digits
from exactop.scalars.root_extraction import Roots
from exactop.scalars.rounding import accurate_ball, formatted, rounded_expression, stepped
from exactop.scalars.square_roots import NO_ROOTS, RootSum
from exactop.scalars.writing import scalar_expression

Operand: TypeAlias = "Scalar | int | fmpz | fmpq"


class Scalar(RootSum):
    """An exact number, an expression in symbols, or a ball with certified bounds.

    Make one with `xo.scalar`. It takes `+ - * / **`, `abs` and comparisons, beside any number of
    Python or NumPy and any SymPy expression. `==` is exact. `round`, `int`, `math.floor`,
    `math.ceil` and formats such as `.3f` round the true value, with ties to even. It has no hash,
    since equal values may be written with different roots.

    Attributes
    ----------
    field
        The ground field of its coefficients.
    terms
        The coefficient of each product of square roots.

    Raises
    ------
    UndecidedError
        From a comparison or a rounding that depends on a symbol, or that a ball cannot settle.
    DivisionByZeroError
        From a division by zero.
    WrongTypeError
        From `float`, `int` or `round` of a number that is not real.

    Examples
    --------
    >>> import exactop as xo
    >>> x = xo.scalar("sqrt(2) + sqrt(3)")
    >>> x**2, x**2 == 5 + xo.scalar(24).sqrt()
    (5 + 2*sqrt(6), True)
    >>> f"{x:.3f}", round(x), round(x, 1)
    ('3.146', 3, 31/10)
    """

    __slots__ = ()

    # Above NumPy's numbers, which would widen a float32 on its way here, and below its arrays.
    __array_priority__ = -1.0

    @property
    def known(self) -> Known:
        """How it is known: `exact`, `proved` for all values of its symbols, or `certified`.

        Examples
        --------
        >>> import exactop as xo
        >>> [xo.scalar(x).known.value for x in ("sqrt(2)", "1 - a", "pi")]
        ['exact', 'proved', 'certified']
        """
        if not self.field.exact:
            return Known.CERTIFIED
        return Known.PROVED if self.symbols else Known.EXACT

    def _operand(self, value: object) -> Scalar | None:
        if isinstance(value, Scalar):
            return value
        if isinstance(value, (int, fmpz, fmpq)):
            return Scalar.rational(value)
        from exactop.scalars.reading import foreign_number

        return foreign_number(value)

    def __abs__(self) -> Scalar:
        return self.abs2().sqrt()

    def __pow__(self, exponent: object) -> Scalar:
        if isinstance(exponent, int):
            return RootSum.__pow__(self, exponent)
        from exactop.scalars.reading import power

        value = self._operand(exponent)
        return NotImplemented if value is None else power(self, value)

    def __rpow__(self, base: object) -> Scalar:
        value = self._operand(base)
        return NotImplemented if value is None else value**self

    def conj(self) -> Scalar:
        """The complex conjugate, as `conjugate`."""
        return self.conjugate()

    def sqrt(self) -> Scalar:
        """The square root that is not negative. A radicand in symbols is taken to be positive.

        Raises
        ------
        InputError
            If the number is negative or not real. `x ** 0.5` is the principal root of any number.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("3 + 2*sqrt(2)").sqrt()
        1 + sqrt(2)
        """
        if self.field.exact and not self.symbols and not self.imag.is_zero():
            raise InputError(f"{self} is not real. For its principal root, raise it to 1/2.")
        return Roots().sqrt(self)

    def substitute(self, values: Mapping[Any, object]) -> Scalar:
        """Put values for symbols. `at` is the same.

        Parameters
        ----------
        values
            Maps names or SymPy symbols to anything that `xo.scalar` reads. Other symbols stay.

        Raises
        ------
        DivisionByZeroError
            At a pole.
        InputError
            If a value is against what is known of its symbol, such as being real.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("b/(1 - a*conjugate(a))").substitute({"a": "I/2"})
        4*b/3
        """
        from exactop.scalars.reading import substitution

        return substitution(values, [self])(self)

    def at(self, values: Mapping[Any, object]) -> Scalar:
        """Put values for symbols, as `substitute`."""
        return self.substitute(values)

    # Decisions

    def is_zero(self) -> bool:
        """Whether it is exactly zero, and over symbols whether it is identically so.

        Raises
        ------
        UndecidedError
            For a ball around zero, or if the answer depends on the sign of a symbol.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2").is_zero()
        True
        """
        return zero_tests.is_zero(self)

    def sign(self) -> int:
        """The sign of a real value: -1, 0 or 1.

        Raises
        ------
        UndecidedError
            For a ball around zero, or unless the signs of its symbols plainly fix it.
        InputError
            If the number is not real.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("sqrt(2) - 99/70").sign()
        -1
        """
        if self.field is RATIONALS and self.is_ground:
            return 0 if not self.terms else 1 if self.terms[NO_ROOTS] > 0 else -1
        return zero_tests.sign(self)

    def __bool__(self) -> bool:
        return not self.is_zero()

    def __eq__(self, other: object) -> bool:
        is_foreign = not isinstance(other, Scalar | int) and isinstance(other, Number)
        value = as_number(other) if is_foreign else self._operand(other)
        return NotImplemented if value is None else (self - value).is_zero()

    def __lt__(self, other: object) -> bool:
        return self._compared(operator.lt, other)

    def __le__(self, other: object) -> bool:
        return self._compared(operator.le, other)

    def __gt__(self, other: object) -> bool:
        return self._compared(operator.gt, other)

    def __ge__(self, other: object) -> bool:
        return self._compared(operator.ge, other)

    def _compared(self, relation: Callable[[int, int], bool], other: object) -> bool:
        if (value := self._operand(other)) is None:
            return cast("bool", NotImplemented)
        difference = self - value
        if not (self.imag.may_be_zero() and difference.imag.may_be_zero()):
            raise InputError(f"{self} and {other} have no order, as they are not both real.")
        return relation(difference.real.sign(), 0)

    def __hash__(self) -> int:
        raise WrongTypeError("A Scalar has no canonical form, so it has no hash.")

    # Rounding and printing

    def __complex__(self) -> complex:
        return complex(accurate_ball(self, 17))

    def __float__(self) -> float:
        if not self.imag.may_be_zero():
            raise WrongTypeError(f"{self} is not real.")
        return complex(self).real

    def __floor__(self) -> int:
        return int(stepped(self, fmpq.floor))

    def __ceil__(self) -> int:
        return int(stepped(self, fmpq.ceil))

    def __int__(self) -> int:
        return int(stepped(self, lambda x: x.floor() if x > 0 else x.ceil()))

    __trunc__ = __int__

    @overload
    def __round__(self, ndigits: None = None) -> int: ...

    @overload
    def __round__(self, ndigits: int) -> Scalar: ...

    def __round__(self, ndigits: int | None = None) -> int | Scalar:
        if ndigits is None:
            return int(stepped(self, fmpq.__round__))
        if not isinstance(ndigits, Integral):
            raise WrongTypeError(f"The number of digits must be an integer, not {ndigits!r}.")
        limits.check("digits", abs(int(ndigits)), "The number of digits")
        scale = fmpq(10) ** int(ndigits)
        return Scalar.rational(stepped(self, lambda x: fmpq(round(x * scale)) / scale))

    def round(self, decimals: int = 0, out: None = None) -> Scalar:
        """The nearest number with so many decimals, part by part. `numpy.round` calls this.

        Parameters
        ----------
        decimals
            The places after the point. A tie goes to the even digit.
        out
            For NumPy. WrongTypeError unless it is None.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("5/3 + I/4").round(1)
        17/10 + I/5
        """
        if out is not None:
            raise WrongTypeError("An exact value is rounded to a new one. Leave out `out`.")
        return round(self.real, decimals) + I * round(self.imag, decimals)

    def __format__(self, specification: str) -> str:
        return formatted(self, specification) if specification else str(self)

    def expression(self) -> Expression:
        """The formula as a tree, which prints as text and as LaTeX."""
        return scalar_expression(self)

    def rounded(self, digits: int) -> Expression:
        """A number as decimals, right to one unit in the last place. Symbols stay exact.

        Parameters
        ----------
        digits
            The number of significant digits. InputError unless it is a positive integer.

        Examples
        --------
        >>> import exactop as xo
        >>> xo.scalar("sqrt(2)").rounded(5)
        1.4142
        """
        return as_rounded(self.expression() if self.symbols else rounded_expression(self, digits))

    def _written_digits(self) -> Iterable[int]:
        return written_digits([self])


ZERO, ONE = Scalar._zero, Scalar._one
I = Scalar.gaussian(0, 1)


def as_number(value: object) -> Scalar | None:
    """A Scalar or a finite number of any library, to compare with. None for anything else."""
    from exactop.scalars.reading import scalar

    try:
        return scalar(value) if isinstance(value, Scalar | Number | fmpz | fmpq) else None
    except TooLargeError:
        raise
    except InputError:
        return None
