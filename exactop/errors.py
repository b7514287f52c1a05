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
