"""The errors that exactop raises on purpose, each with its exit status."""


class ExactopError(Exception):
    """A failure that is told to the user in a sentence."""

    status = 2


class InputError(ExactopError, ValueError):
    """The input is wrong. The message names the place and the cause."""


class TooLargeError(InputError):
    """The request passes a stated limit. The message says how to go on."""


class NotPositiveError(ExactopError, ArithmeticError):
    """The work needs a positive definite functional and was given another."""

    status = 1


class UndecidedError(ExactopError, ArithmeticError):
    """A sign or a zero test has no proved answer: it depends on symbols, or a ball holds zero."""

    status = 3


# Python's own protocols, and programs written for them, expect these bases.


class DivisionByZeroError(InputError, ZeroDivisionError):
    """A division by zero, a pole, or the inverse of a singular matrix."""


class WrongTypeError(InputError, TypeError):
    """A value of a kind that the operation does not take."""


class NoSuchEntryError(InputError, KeyError, IndexError):
    """An index or a key that a matrix or a table lacks."""

    __str__ = Exception.__str__
