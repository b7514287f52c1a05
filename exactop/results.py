"""The bases of all that users hold: values, results, and answers of yes, no or undecided."""

from __future__ import annotations

from enum import StrEnum
from typing import Any

from exactop.errors import UndecidedError
from exactop.expressions.sympy_objects import to_sympy
from exactop.expressions.tidying import without_moduli
from exactop.expressions.tree import Expression
from exactop.pickling import Storable
from exactop.printing.blocks import AssumptionsOpening, Block, Equation, Paragraph
from exactop.printing.json_values import sympified
from exactop.printing.long_output import readable
from exactop.printing.plain_text import PlainWriter
from exactop.printing.rounded import as_rounded
from exactop.runtime.progress import working


class Known(Storable, StrEnum):
    """How an answer is known, from the strongest way to the weakest. Each equals its text.

    Attributes
    ----------
    PROVED
        For all values of the symbols.
    EXACT
        For these numbers, in exact arithmetic.
    CERTIFIED
        By interval arithmetic, whose error bounds are proved.
    NUMERIC
        In floating point or at sampled points, without proof.

    Examples
    --------
    >>> import exactop as xo
    >>> known = xo.stable("3 - z - w").known
    >>> known is xo.Known.EXACT, known == "exact"
    (True, True)
    """

    PROVED = "proved"
    EXACT = "exact"
    CERTIFIED = "certified"
    NUMERIC = "numeric"

    @property
    def meaning(self) -> str:
        """The words with which an answer says how it is known."""
        return _MEANINGS[self]

    @staticmethod
    def weakest(*ways: Known) -> Known:
        """How an answer is known that rests on all of `ways`.

        >>> import exactop as xo
        >>> xo.Known.weakest(xo.Known.EXACT, xo.Known.CERTIFIED, xo.Known.PROVED).value
        'certified'
        """
        return max(ways, key=list(Known).index)


_MEANINGS = {
    Known.PROVED: "for all values of the symbols",
    Known.EXACT: "for these numbers, in exact arithmetic",
    Known.CERTIFIED: "by interval arithmetic",
    Known.NUMERIC: "in floating point, without proof",
}


class Displayable(Storable):
    """A mathematical value. A dataclass that mixes this in needs `repr=False`."""

    __slots__ = ()

    def expression(self) -> Expression:
        """The tree from which text, LaTeX and SymPy objects are written."""
        raise NotImplementedError

    def rounded(self, digits: int) -> Expression:
        """The expression with its numbers as decimals, right to one unit in the last place."""
        return as_rounded(self.expression())

    def to_sympy(self) -> Any:
        """The value as a SymPy object, in the very symbols that went in."""
        return to_sympy(without_moduli(self.expression()))

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __repr__(self) -> str:
        return PlainWriter().value(self)

    @working()
    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """IPython's text, which a notebook asks for beside the LaTeX."""
        blocks, digits = readable([Equation(None, self)], in_notebook=True)
        text = PlainWriter(digits).blocks(blocks) if digits else repr(self)
        for k, line in enumerate(text.split("\n")):
            if k:
                printer.break_()
            printer.text(line)

    def _repr_latex_(self) -> str | None:
        from exactop.printing.latex import for_notebook

        return for_notebook(self)

    def _latex(self, printer: object = None) -> str:
        from exactop.printing.latex import latex

        return latex(self)


# A dataclass that derives from this needs `repr=False`.
class Result(Storable):
    """What a computation returns. It prints, renders in Jupyter, pickles, and goes to `xo.latex`.

    Attributes
    ----------
    known
        How it is known: see `xo.Known`.
    status
        The exit status of the command that gives it.
    notes
        Sentences on how the input was taken, such as that floats were read as decimals.

    Examples
    --------
    >>> import exactop as xo
    >>> result = xo.Functional.from_moments({(0, 0): 1, (1, 0): "1/2"}).parameters()
    >>> isinstance(result, xo.Result), result.status, result.notes
    (True, 0, ())
    """

    __slots__ = ()

    # Sentences on how the input was taken; see notes.py. The type is left to be inferred, since
    # an annotation would look like a field of the dataclasses.
    notes = tuple[str, ...]()

    def facts(self) -> dict[str, object]:
        """The keys of the JSON output."""
        raise NotImplementedError

    def blocks(self) -> list[Block]:
        """The answer as it is told in text and in LaTeX."""
        raise NotImplementedError

    def noted_facts(self) -> dict[str, object]:
        """The facts of a whole answer, as against a part of one: they end with the notes."""
        return self.facts() | ({"notes": list(self.notes)} if self.notes else {})

    def _typeset_blocks(self) -> list[Block]:
        """The answer in LaTeX, if a page has room for more than a terminal."""
        return self.blocks()

    def noted_blocks(self, typeset: bool = False) -> list[Block]:
        """The blocks of a whole answer: they end with the notes."""
        told = self._typeset_blocks() if typeset else self.blocks()
        is_brief = any(isinstance(block, AssumptionsOpening) for block in told)
        said = (
            (is_brief and getattr(x, "brief", ())) or getattr(x, "parts", [x]) for x in self.notes
        )
        return [*told, *(Paragraph(*parts) for parts in said)]

    @property
    def status(self) -> int:
        """The exit status: 0 yes or done, 1 no, 3 undecided or conditional."""
        return 0

    def to_sympy(self) -> Any:
        """The facts, with SymPy objects for the values."""
        return sympified(self.noted_facts())

    @working()
    def __repr__(self) -> str:
        blocks, digits = readable(self.noted_blocks())
        return PlainWriter(digits).blocks(blocks)

    def _repr_latex_(self) -> str | None:
        from exactop.printing.latex import for_notebook

        return for_notebook(self)

    def _latex(self, printer: object = None) -> str:
        from exactop.printing.latex import latex

        return latex(self, form="formula")


class Answer(Result):
    """The answer to a question: yes, no, or undecided.

    In an `if` it is true for yes and false for no. An undecided answer raises `UndecidedError`.

    Attributes
    ----------
    known
        How it is known: `proved`, `exact`, `certified` or `numeric`.
    status
        The exit status of the command: 0 for yes, 1 for no, and 3 for undecided.

    Examples
    --------
    >>> import exactop as xo
    >>> answer = xo.stable("2 - z - w")
    >>> bool(answer), answer.status, answer.known.value
    (False, 1, 'exact')
    """

    __slots__ = ()

    @property
    def _truth(self) -> bool | None:
        """None if it is undecided, or depends on the values of symbols."""
        raise NotImplementedError

    @property
    def _doubt(self) -> str:
        return getattr(self, "reason", "") or "The answer is undecided, or depends on the symbols."

    @property
    def status(self) -> int:
        """The exit status: 0 yes, 1 no, 3 undecided or conditional."""
        return 3 if self._truth is None else 0 if self._truth else 1

    def __bool__(self) -> bool:
        if (truth := self._truth) is None:
            raise UndecidedError(self._doubt)
        return truth
