"""`discover`: the short relations among the coefficient matrices, each with its proof."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from exactop.errors import InputError, NoSuchEntryError, WrongTypeError
from exactop.expressions.parser import parse_identity
from exactop.expressions.tree import Indexed, Relation
from exactop.identities import catalogue
from exactop.identities.discovery.paper_relations import stated_in_paper
from exactop.identities.discovery.reading import NotWords, read_factor
from exactop.identities.discovery.search import shortest_relations
from exactop.identities.discovery.symmetries import WordRelation, factors_of
from exactop.identities.discovery.wording import equation_of, member_about, plainest_member
from exactop.identities.discovery.words import MATRICES, MatrixFactor
from exactop.identities.language.names import split_tilde
from exactop.identities.narration import proved_from, statement_blocks
from exactop.identities.proving.prover import Proof, find_proof
from exactop.identities.statement import Statement
from exactop.moments.table import Index
from exactop.printing.blocks import Block, Paragraph
from exactop.printing.formula_text import text
from exactop.results import Known, Result
from exactop.runtime import progress

# A shift of the indices changes no relation, and a large one would only raise the least levels.
_LARGEST_SHIFT = 100


@dataclass(frozen=True, repr=False)
class DiscoveredRelation(Result):
    """One relation of an `xo.Discovery`, which describes the attributes."""

    _claim: Relation
    equations: tuple[str, ...]
    least: Index
    certificate: object

    known = Known.PROVED

    @property
    def identity(self) -> str:
        return text(self._claim)

    @property
    def equation(self) -> str | None:
        return self.equations[0] if self.equations else None

    def facts(self) -> dict[str, object]:
        return {
            "identity": self.identity,
            "equation": self.equation,
            "equations": self.equations,
            "holds": True,
            "known": self.known,
            "all_levels": True,
            "least": self.least,
            "certificate": self.certificate,
        }

    def blocks(self) -> list[Block]:
        statement = Statement(self.identity, (self._claim,))
        # In a long list of displays, only a colon shows to which one a sentence belongs.
        lead = Paragraph(*proved_from(statement, self.least, ()), f", and {self._in_paper}:")
        return [lead, *statement_blocks(statement)]

    @property
    def _in_paper(self) -> str:
        if not self.equations:
            return "not in the paper"
        misprinted = {entry.equation for entry in catalogue.ENTRIES if entry.erratum}
        numbers = (f"({x})" + " with a misprint" * (x in misprinted) for x in self.equations)
        return "in the paper as " + " and ".join(numbers)


@dataclass(frozen=True, repr=False)
class Discovery(Result):
    """The answer of `xo.discover`: a sequence of relations, the shortest first.

    Attributes
    ----------
    results
        The relations. Each has its `identity` as text that `xo.prove` reads, the level `least`
        from which it is proved, and its `certificate`. Its `equations` are the paper's numbers for
        members of its family, and `equation` is the first of those, or None.
    about
        The matrix that was asked about, as text, or None.

    Examples
    --------
    >>> import exactop as xo
    >>> first = xo.discover("E[n,m]")[0]
    >>> first.identity, first.equation, first.least
    ('E[n,m] == E[n,m].T', '3.20', (1, 0))
    """

    results: tuple[DiscoveredRelation, ...]
    about: str | None = None

    known = Known.PROVED

    def __iter__(self) -> Iterator[DiscoveredRelation]:
        return iter(self.results)

    def __len__(self) -> int:
        return len(self.results)

    def __getitem__(self, k: int) -> DiscoveredRelation:
        try:
            return self.results[k]
        except (IndexError, TypeError):
            raise NoSuchEntryError(f"There is no relation {k!r} among {len(self)}.") from None

    def facts(self) -> dict[str, object]:
        about = {"about": self.about} if self.about else {}
        return {**about, "results": self.results, "known": self.known}

    def blocks(self) -> list[Block]:
        about = [" about ", parse_identity(self.about)] if self.about else []
        lacking = sum(relation.equation is None for relation in self)
        count = f" among products of up to three matrices. The paper lacks {lacking} of them."
        return [
            Paragraph(f"There are {len(self)} relations", *about, count),
            Paragraph("Each stands for its family under adjoint, conjugate, tilde and shift."),
            *(block for relation in self for block in relation.blocks()),
        ]


def discover(about: str | None = None) -> Discovery:
    """List the relations among products of up to three coefficient matrices, each proved.

    The matrices are E, A, K, Gamma, K1, Gamma1, I and I1 and their tilde twins, at neighbouring
    levels. One relation stands for its family under adjoint, conjugate, tilde and shift of the
    level. Sums of multiples of shorter relations are left out.

    Parameters
    ----------
    about : str, optional
        A matrix, such as "K[n,m]" or "Gamma1t[n-1,m]". Only the families that have it are listed,
        each by a member in which it stands as typed. A bare name means the level (n, m).

    Returns
    -------
    Discovery
        A sequence of relations, the shortest first, marked where the paper has them.

    Raises
    ------
    InputError
        If `about` is not one coefficient matrix.

    Examples
    --------
    >>> import exactop as xo
    >>> next(x for x in xo.discover("A[n,m]") if x.equation is None)
    Proved for all n >= 1 and m >= 1, and not in the paper:
    Gamma[n-1,m] @ A[n,m] == A[n,m-1] @ Gamma[n,m]
    """
    matrix = None if about is None else _matrix(about)
    families = sorted(shortest_relations(), key=_order)
    members = [member for x in families if (member := _member(x, matrix)) is not None]
    results = tuple(_proved(x, matrix) for x in progress.track(members, "Proofs"))
    return Discovery(results, None if matrix is None else text(matrix.expression()))


def _matrix(about: object) -> MatrixFactor:
    if not isinstance(about, str):
        raise WrongTypeError(f"The matrix must be text, not a {type(about).__name__}.")
    if split_tilde(name := about.strip())[0] in MATRICES:
        return MatrixFactor(name)
    with suppress(NotWords, InputError):
        if isinstance(node := parse_identity(about), Indexed):
            matrix = read_factor(node)
            if max(abs(matrix.dn), abs(matrix.dm)) <= _LARGEST_SHIFT:
                return matrix
    raise InputError(
        "Give one coefficient matrix at a level near (n,m), such as K[n,m] or Gamma1t[n-1,m]. "
        f"The names are {', '.join(MATRICES)}, and each with a trailing t."
    )


def _order(relation: WordRelation) -> tuple[object, ...]:
    numbers = list(stated_in_paper(relation))
    return len(factors_of(relation)), not numbers, numbers


def _member(relation: WordRelation, matrix: MatrixFactor | None) -> WordRelation | None:
    if matrix is not None:
        return member_about(relation, matrix)
    return next(iter(stated_in_paper(relation).values()), plainest_member(relation))


def _proved(relation: WordRelation, matrix: MatrixFactor | None) -> DiscoveredRelation:
    """What is proved is the text that is shown, read afresh."""
    claim = equation_of(relation, matrix)
    proof = find_proof(Statement.typed(text(claim)))
    if not isinstance(proof, Proof):
        raise AssertionError(f"The search gave {text(claim)}, which has no proof. {proof.reason}")
    numbers = tuple(stated_in_paper(relation))
    return DiscoveredRelation(claim, numbers, proof.least, proof.certificate)
