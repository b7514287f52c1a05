"""Everything about one functional, as a document."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from exactop.documents.sections import coefficients_of, polynomials_of
from exactop.errors import InputError, NotPositiveError, UndecidedError, WrongTypeError
from exactop.expressions.parser import parse, parse_identity
from exactop.fields.fallback import Notice
from exactop.functional import Functional
from exactop.functional.derivation import Derivation
from exactop.functional.functional import for_printing
from exactop.identities import prove, verify
from exactop.identities.selection import Texts
from exactop.identities.verification import Verification
from exactop.notes import collecting_notes, keeps_notes
from exactop.parameters.positivity import Verdict
from exactop.printing.blocks import Block, Heading, KeyToTable, Paragraph, Table
from exactop.printing.long_output import DIGITS_OF_LONG_OUTPUT
from exactop.printing.paper_prose import with_citations
from exactop.results import Answer, Known, Result
from exactop.runtime import limits
from exactop.runtime.wording import either

_RELATIONS = "3.14-3.55"
# Orders of the moment matrix up to which the relations take seconds.
_QUICK_ORDER = 25
_QUICK_ORDER_WITH_ROOTS = 6


class Section(NamedTuple):
    """A part of a report: its `title`, an `introduction` or None, and a result as its `content`."""

    title: str
    introduction: Paragraph | None
    content: Result


@dataclass(frozen=True, repr=False, eq=False)
class Report(Answer):
    """The document that `xo.report` returns. `xo.latex` writes it out.

    In an `if` it is true if the functional is positive definite, no checked relation fails, and
    every lemma that was asked for is proved.

    Attributes
    ----------
    level
        The degree (n, m) of the functional.
    sections
        Its parts, each with a `title`, and a result as its `content`.
    unchecked
        Why the relations were left out, or None.
    lemmas
        The `Verification` of the statements that `lemma` named, or None.
    known
        The weakest of the ways in which its sections are known.
    status, outcome
        0 for yes, 1 for no, and 3 for undecided.

    Examples
    --------
    >>> import exactop as xo
    >>> found = xo.report(xo.Functional.from_moments({(0, 0): 1, (1, 0): 2}))
    >>> [section.title for section in found.sections], bool(found)
    (['Moments', 'Positivity'], False)
    """

    level: tuple[int, int]
    sections: Sequence[Section]
    outcome: int
    unchecked: str | None = None
    # What was rounded or left out for its length.
    _abridgement: str | None = None
    lemmas: Verification | None = None

    @property
    def _truth(self) -> bool | None:
        return {0: True, 1: False}.get(self.outcome)

    @property
    def known(self) -> Known:
        """The weakest of the ways in which its sections are known."""
        return Known(str(self.facts()["known"]))

    def facts(self) -> dict[str, object]:
        parts = [section.content.facts() for section in self.sections]
        if self.lemmas is not None:
            parts.append({"lemmas": self.lemmas.results, "known": self.lemmas.known})
        facts = {key: value for part in parts for key, value in part.items()}
        if "moments" in facts and "level" in facts:
            # Read again as a file, "level" would cut the moments short.
            facts["failing_level"] = facts.pop("level")
        ways = [Known(str(part["known"])) for part in parts if part.get("known")]
        if self.unchecked:
            facts["unchecked"] = self.unchecked
        return {**facts, "known": Known.weakest(*ways)}

    def blocks(self) -> list[Block]:
        return self._told(typeset=False)

    def _typeset_blocks(self) -> list[Block]:
        return self._told(typeset=True)

    def _told(self, typeset: bool) -> list[Block]:
        n, m = self.level
        blocks: list[Block] = [
            Heading(f"Orthogonal polynomials on the bi-circle at level ({n},{m})", 0),
            Paragraph(
                with_citations("Computed by exactop, in the notation of Geronimo and Woerdeman.")
            ),
        ]
        if self._abridgement:
            blocks.append(Paragraph(self._abridgement))
        for title, introduction, content in self.sections:
            told = content.blocks()
            # A table of relations that all hold adds nothing to their count.
            if content.status == 0:
                told = [block for block in told if not isinstance(block, Table | KeyToTable)]
            blocks += [Heading(title), *filter(None, [introduction]), *told]
        if self.unchecked:
            blocks += [Heading("Relations"), Paragraph(self.unchecked)]
        if self.lemmas is not None:
            blocks += [Heading("For all levels"), *self.lemmas.noted_blocks(typeset)]
        # Several sections end with the notice of a fallback, and once is enough.
        notice = [block for block in blocks if isinstance(block, Notice)][:1]
        return [block for block in blocks if not isinstance(block, Notice)] + notice


@keeps_notes
def report(
    functional: Functional | Derivation, *, relations: bool | None = None, lemma: Texts = ()
) -> Report:
    """The moments, the verdict on positivity, the parameters, the polynomials and the coefficients.

    Exact numbers that pass the limit `printed` give way to decimals, and at a very high level the
    last three parts are left out. The report says so. Inside `xo.exactly()` neither happens.

    Parameters
    ----------
    functional
        A Functional. If it is not positive definite, the report ends with that verdict. For a
        Derivation, the report is of its closed forms.
    relations
        Whether (3.14) to (3.55) are checked on it. By default they are where that is quick.
    lemma : str or list of str
        Statements of the paper to prove for all n and m at the end, such as "3.50". In LaTeX each
        is a lemma with its proof.

    Returns
    -------
    Report

    Raises
    ------
    InputError
        If `functional` is of another type, or the paper has no statement that `lemma` names.

    Examples
    --------
    >>> import exactop as xo
    >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3/5"})
    >>> [section.title for section in xo.report(L, relations=False).sections][:3]
    ['Moments', 'Positivity', 'Parameters']
    >>> xo.report(xo.derive(), lemma="3.50").lemmas[0].all_levels
    True
    """
    if not isinstance(functional, Functional | Derivation):
        raise WrongTypeError(
            "A report needs a Functional, as from Functional.from_moments, or a Derivation."
        )
    # A mistyped number should not wait for the rest.
    proved = prove(only=lemma) if lemma else None
    if isinstance(functional, Derivation):
        found = _of_derivation(functional, relations)
    else:
        found = _of_functional(functional, relations)
    if proved is None:
        return found
    outcome = min({found.outcome, proved.status} - {0}, default=0)
    return replace(found, lemmas=proved, outcome=outcome)


def _of_derivation(derivation: Derivation, relations: bool | None) -> Report:
    if relations:
        ask = either("--lemma 3.50", "lemma='3.50'")
        raise InputError(f"The relations are checked on given moments. To prove one, use {ask}.")
    introduction = Paragraph(
        "The parameters u[i,j] determine the moments, and uhat[n,m] is the partial correlation of "
        "1 and ",
        parse_identity("z^n * w^m"),
        ", given the other monomials of that level.",
    )
    section = Section("Positivity", introduction if derivation.uhat else None, derivation)
    return Report(derivation.level, [section], 0)


def _of_functional(functional: Functional, relations: bool | None) -> Report:
    positivity = functional.positivity()
    sections = [Section("Positivity", None, positivity)]
    try:
        positivity.require()
    except (NotPositiveError, UndecidedError) as obstacle:
        if positivity.verdict in (Verdict.POSITIVE_SEMIDEFINITE, Verdict.INDEFINITE):
            sections.insert(0, _moments(functional))
        return Report(functional.degree, sections, obstacle.status)
    sections.insert(0, _moments(functional))
    with collecting_notes(alone=True) as on_rounding:
        printed = for_printing(functional, None, polynomials_of)
    left_out = _why_left_out(functional) if on_rounding else None
    sections += [] if left_out else _consequences(printed)
    whole = partial(Report, functional.degree, _abridgement=left_out or "".join(on_rounding))
    if relations is None:
        if unchecked := _why_not_check(functional):
            return whole(sections, 0, unchecked)
    elif not relations:
        return whole(sections, 0)
    checked = verify(functional=functional, only=_RELATIONS)
    introduction = Paragraph(
        with_citations(
            "The relations (3.14) to (3.55) and their tildes, corrected where they are misprinted, "
            "were checked with both sides computed from the definitions."
        )
    )
    sections.append(Section("Relations", introduction, checked))
    return whole(sections, checked.status)


def _why_left_out(functional: Functional) -> str | None:
    n, m = functional.degree
    count = (n + m + 2) * (n + 1) * (m + 1)
    if count * DIGITS_OF_LONG_OUTPUT <= limits.current().printed:
        return None
    ask = either("add --digits 15", "report on L.approximate(15)")
    return (
        f"The parameters, polynomials and coefficients are left out: Phi[{n},{m}] and its tilde "
        f"have up to {count:,} terms, too many to read even in decimals. "
        f"Choose a lower level, or {ask} to have them all."
    )


def _why_not_check(functional: Functional) -> str | None:
    if functional.moments.known is Known.CERTIFIED:
        return "The relations were not checked: interval arithmetic cannot show an equality."
    n, m = functional.degree
    plain = all(moment.is_ground for moment in functional.moments.values())
    if (n + 1) * (m + 1) > (_QUICK_ORDER if plain else _QUICK_ORDER_WITH_ROOTS):
        return (
            "The relations were not checked, as that is slow at this level. "
            f"Ask for it with {either('--relations', 'relations=True')}."
        )
    return None


def _moments(functional: Functional) -> Section:
    monomial = parse_identity("z^-k * w^-l")
    introduction = Paragraph(
        "The moment c[k,l] is the functional's value at ", monomial, "; c[-k,-l] is its conjugate."
    )
    return Section("Moments", introduction, functional.moments)


def _consequences(functional: Functional) -> list[Section]:
    n, m = functional.degree
    proviso = " All that follows holds under these conditions." * bool(functional.moments.symbols)
    return [
        Section(
            "Parameters",
            Paragraph(f"These determine the moments.{proviso}"),
            functional.parameters(),
        ),
        Section(
            "Orthonormal polynomials",
            Paragraph(
                f"The entries of Phi[{n},{m}] go down in degree in ",
                parse("w"),
                f", and those of Phit[{n},{m}] in ",
                parse("z"),
                ".",
            ),
            polynomials_of(functional),
        ),
        Section("Recurrence coefficients", None, coefficients_of(functional)),
    ]
