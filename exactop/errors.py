"""The errors that exactop raises on purpose, each with its exit status."""

from collections.abc import Iterator
from contextlib import contextmanager


class ExactopError(Exception):
    """The base of every error that exactop raises. Its message is a sentence for the user.

    Attributes
    ----------
    status
        The exit status of a command that ends in it.

    Examples
    --------
    >>> import exactop as xo
    >>> try:
    ...     xo.scalar("1 +")
    ... except xo.ExactopError as error:
    ...     error.status
    2
    """

    status = 2


class InputError(ExactopError, ValueError):
    """The input is wrong. The message names the place and the cause.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.random_functional((-1, 2))
    Traceback (most recent call last):
    exactop.errors.InputError: There is no level (-1,2): n and m must be 0 or more.
    """


class TooLargeError(InputError):
    """The request passes one of `xo.limits`. The message says which, and how to go on.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.random_functional((3000, 0))  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    exactop.errors.TooLargeError: ... past the limit of 2000. Raise it with xo.limits(level=N).
    """


class NotPositiveError(ExactopError, ArithmeticError):
    """The work needs a positive definite functional and was given another. The status is 1.

    To ask without an error, use `Functional.positivity`.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.Functional.from_moments({(0, 0): 1, (1, 0): 2}).level(1, 0)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    exactop.errors.NotPositiveError: ...
    """

    status = 1


class UndecidedError(ExactopError, ArithmeticError):
    """A sign or a zero test has no proved answer: it depends on symbols, or a ball holds zero.

    An undecided `Answer` raises it in an `if`. The status is 3.

    Examples
    --------
    >>> import exactop as xo
    >>> bool(xo.Functional.generic((1, 0)).positivity())  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    exactop.errors.UndecidedError: ...
    """

    status = 3


# Python's own protocols, and programs written for them, expect these bases.


class DivisionByZeroError(InputError, ZeroDivisionError):
    """A division by zero, a pole, or the inverse of a singular matrix.

    Examples
    --------
    >>> import exactop as xo
    >>> try:
    ...     xo.scalar(1) / 0
    ... except ZeroDivisionError:
    ...     print("Python's own class catches it too.")
    Python's own class catches it too.
    """


class WrongTypeError(InputError, TypeError):
    """A value of a kind that the operation does not take.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.verify(3.46)
    Traceback (most recent call last):
    exactop.errors.WrongTypeError: The identity must be text, not a float.
    """


class NoSuchEntryError(InputError, KeyError, IndexError):
    """An index or a key that a matrix or a table lacks.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.verify("1 == 1")[5]
    Traceback (most recent call last):
    exactop.errors.NoSuchEntryError: There is no outcome 5 among 1.
    """

    __str__ = Exception.__str__


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put the place, such as a file or an entry, before the message of any input error."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None
