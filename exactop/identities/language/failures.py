"""What can stop the evaluation of a statement."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from exactop.errors import InputError, NotPositiveError, TooLargeError
from exactop.expressions.tree import Expression
from exactop.moments.table import Index

if TYPE_CHECKING:
    from exactop.functional import Functional


class Misfit(InputError):
    """The statement has no meaning at this level: a shape, a name or an index is wrong."""

    def __init__(self, cause: str, position: int | None = None) -> None:
        super().__init__(cause, position)
        self.cause = cause
        self.position = position

    def __str__(self) -> str:
        return self.cause

    def pointing_into(self, source: str, what: str = "identity") -> InputError:
        position = self.position or 0
        start = max(position - 50, 0)
        excerpt = source[start : position + 40]
        return InputError(
            f"At character {position + 1} of the {what}, {self.cause}:\n"
            f"    {excerpt}\n    {' ' * (position - start)}^"
        )


class Undefined(Misfit):
    """The statement has no value for these moments, as when it inverts a singular matrix."""


class Beyond(Misfit):
    """The statement needs moments past the last level of the functional."""

    def __init__(self, needed: Index, last: Index, position: int | None = None) -> None:
        cause = "this needs level ({},{}), but the moments end at ({},{})".format(*needed, *last)
        super().__init__(cause, position)
        self.needed = needed


def require_level(functional: Functional, level: Index) -> None:
    if level[0] > functional.degree[0] or level[1] > functional.degree[1]:
        raise Beyond(level, functional.degree)


def as_clause(error: object) -> str:
    """A sentence, or the message of an error, to stand inside another sentence."""
    sentence = str(error)
    return sentence[0].lower() + sentence[1:-1] if sentence.endswith(".") else sentence


@contextmanager
def at_node(node: Expression) -> Iterator[None]:
    """Give whatever goes wrong inside the place of this node, unless it has one."""
    try:
        yield
    except Misfit as misfit:
        if misfit.position is None:
            misfit.position = node.position
        raise
    except TooLargeError:
        raise
    except ZeroDivisionError:
        raise Undefined(
            "this divides by zero, or inverts a singular matrix", node.position
        ) from None
    except InputError as error:
        raise Misfit(as_clause(error), node.position) from None
    except NotPositiveError as error:
        raise Undefined(as_clause(error), node.position) from None
