"""A statement ready to check: an entry of the catalogue, its twin, or a typed identity."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from exactop.expressions.parser import parse_identity
from exactop.expressions.tidying import HALF
from exactop.expressions.tree import (
    Attribute,
    Call,
    Expression,
    Indexed,
    MatrixProduct,
    Number,
    Power,
    Product,
    Relation,
    Sum,
    Symbol,
    has_symbols,
    power,
    walk,
    with_children,
)
from exactop.identities.catalogue.entry import CatalogueEntry
from exactop.identities.language.functions import FUNCTIONS, LOOPS, PREDICATES
from exactop.identities.language.names import NAMES, NUMBERS, split_tilde
from exactop.identities.language.tilde import twin
from exactop.identities.language.values import VARIABLES
from exactop.moments.table import Index

_INVERTIBLE = {"C", "A", "lead", "Am", "Ahat", "Llead", "Rlead"}
_POLYNOMIALS = {"Phi", "phi", "monic", "L", "R", "Lmonic", "Rmonic", "V", "Z"}


@dataclass(frozen=True)
class Statement:
    """`entry` is None for a typed identity, whose `name` is its text."""

    name: str
    claims: tuple[Expression, ...]
    given: tuple[Expression, ...] = ()
    entry: CatalogueEntry | None = None
    tilde: bool = False

    @staticmethod
    def typed(text: str) -> Statement:
        return Statement(text, (_with_inverses(parse_identity(text)),))

    @staticmethod
    def of(entry: CatalogueEntry, tilde: bool = False) -> Statement:
        def read(relations: str) -> tuple[Expression, ...]:
            trees = (_signs_in_front(parse_identity(part)) for part in relations.split(";") if part)
            return tuple(map(twin, trees) if tilde else trees)

        return Statement(entry.name, read(entry.claim), read(entry.given), entry, tilde)

    def assuming(self, hypotheses: Sequence[Statement]) -> Statement:
        """With these typed hypotheses too, or with their twins if this is a twin."""
        claims = (claim for hypothesis in hypotheses for claim in hypothesis.claims)
        return replace(self, given=(*self.given, *(map(twin, claims) if self.tilde else claims)))

    @property
    def assumptions(self) -> tuple[Expression, ...]:
        """The hypotheses that are the user's, and not the paper's."""
        own = self.entry.given.split(";") if self.entry and self.entry.given else ()
        return self.given[len(own) :]

    @property
    def is_fixed(self) -> bool:
        """Whether it is about one level, having no n and no m."""
        return not any(has_symbols(relation, "n", "m") for relation in self.given + self.claims)

    @property
    def symbols(self) -> tuple[str, ...]:
        """The user's own names in the claims: no levels, variables, objects or counters."""
        nodes = [node for claim in self.claims for node in walk(claim)]
        loops = (x for x in nodes if isinstance(x, Call) and x.function in (*LOOPS, "all"))
        counters = {x.name for loop in loops for x in loop.arguments[1:2] if isinstance(x, Symbol)}
        names = {x.name for x in nodes if isinstance(x, Symbol)} - {"n", "m", *VARIABLES, *counters}
        taken = {*NAMES, *NUMBERS, *FUNCTIONS}
        return tuple(sorted(name for name in names if split_tilde(name)[0] not in taken))

    @property
    def is_misprinted(self) -> bool:
        """Whether it is the paper's wording of an entry that the catalogue corrects."""
        return bool(self.entry and self.entry.erratum and self.entry == self.entry.as_printed())

    @property
    def equation(self) -> str | None:
        return self.entry.equation if self.entry else None

    @property
    def label(self) -> str:
        number = self.equation or "typed"
        return (f"({number})" if number[0].isdigit() else number) + " tilde" * self.tilde

    @property
    def least(self) -> Index:
        return self.oriented(self.entry.least) if self.entry else (0, 0)

    def oriented(self, pair: Index) -> Index:
        """A pair of the entry's, as it applies to this twin."""
        return pair[::-1] if self.tilde else pair

    @property
    def conjugates_a_variable(self) -> bool:
        """Whether it matters that the conjugate of z is taken to be 1/z."""
        nodes = (node for relation in self.given + self.claims for node in walk(relation))
        return any(_is_variable(part) for x in nodes if _conjugates(x) for part in walk(x))

    @property
    def picks_an_entry(self) -> bool:
        nodes = (node for relation in self.given + self.claims for node in walk(relation))
        return any(isinstance(node, Call) and node.function == "entry" for node in nodes)

    @property
    def assumes_of_moments(self) -> bool:
        """Whether the hypothesis is about more than n and m."""
        return any(isinstance(node, Indexed) for given in self.given for node in walk(given))

    @property
    def may_be_undefined(self) -> bool:
        """Whether a claim divides by, inverts or takes a root of something that can vary."""
        return any(_is_partial(node) for claim in self.claims for node in walk(claim))

    @property
    def is_algebraic(self) -> bool:
        """Whether arithmetic on symbols can prove the claims."""
        return not any(_needs_signs(node) for claim in self.claims for node in walk(claim))

    @property
    def has_signs(self) -> bool:
        """Whether it may hold on one open set of moments and fail on another, as Abs(x) == x."""
        nodes = (node for claim in self.claims for node in walk(claim))
        return any(_needs_signs(node) or _takes_root(node) for node in nodes)


def _is_partial(node: Expression) -> bool:
    match node:
        case Power(_, Number(exponent)) if exponent.q == 1 and exponent >= 0:
            return False
        case Power(value, _) | Call("inv" | "lower_cholesky" | "upper_cholesky", (value,)):
            if isinstance(value, Symbol):
                return value.name not in VARIABLES
            if isinstance(value, Indexed) and split_tilde(value.name)[0] in _INVERTIBLE:
                return isinstance(node, Call) and node.function != "inv"
            return any(isinstance(part, Symbol | Indexed) for part in walk(value))
    return False


def _takes_root(node: Expression) -> bool:
    match node:
        case Power(_, exponent):
            return exponent == HALF
        case Call(name):
            return name in ("Abs", "lower_cholesky", "upper_cholesky")
    return False


def _needs_signs(node: Expression) -> bool:
    match node:
        case Relation(_, operator, _):
            return operator != "=="
        case Call(name) if function := FUNCTIONS.get(name) or PREDICATES.get(name):
            return not function.algebraic
    return False


def _signs_in_front(node: Expression) -> Expression:
    """-A @ B is parsed as (-A) @ B, and is printed better as the negative of the product."""
    match node := with_children(node, _signs_in_front):
        case MatrixProduct((Product((Number() as sign, first)), *rest)):
            return Product((sign, MatrixProduct((first, *rest))))
    return node


def _with_inverses(node: Expression) -> Expression:
    """A**-2 is inv(A)**2, so that a matrix is never printed under a fraction bar."""
    match node := with_children(node, _with_inverses):
        case Power(base, Number(exponent)) if exponent < 0 and exponent.q == 1 and _is_matrix(base):
            inverse = Call("inv", (base,), position=node.position)
            return replace(power(inverse, -exponent), position=node.position)
    return node


def _is_matrix(node: Expression) -> bool:
    match node:
        case Indexed(name):
            return name not in NUMBERS and not _is_variable(node)
        case Call("conjugate" | "inv", (value,)) | Attribute(value, _) | Power(value, _):
            return _is_matrix(value)
        case Sum(parts) | Product(parts) | MatrixProduct(parts):
            return any(map(_is_matrix, parts)) and not any(map(_is_variable, walk(node)))
    return False


def _conjugates(node: Expression) -> bool:
    match node:
        case Attribute(name="H") | Call(function="conjugate" | "abs2" | "re" | "im"):
            return True
    return False


def _is_variable(node: Expression) -> bool:
    match node:
        case Symbol(name="z" | "w" | "z1" | "w1"):
            return True
        case Indexed(name=name):
            return split_tilde(name)[0] in _POLYNOMIALS
    return False
