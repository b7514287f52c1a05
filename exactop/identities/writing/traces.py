"""Arguments about sums of traces."""

from __future__ import annotations

from fractions import Fraction

from exactop.expressions.tree import (
    ZERO,
    Call,
    Expression,
    Number,
    Product,
    Relation,
    Sum,
    add,
    multiply,
)
from exactop.identities.proving import operators
from exactop.identities.proving.boxes import LevelRange
from exactop.identities.proving.operators import (
    Operator,
    combination,
    of_word,
    product,
)
from exactop.identities.summands import (
    MatrixSummand,
    number,
    signed_sum,
    summands,
)
from exactop.identities.writing.argument import (
    LHS,
    MOST_WORDS,
    RHS,
    SIDES_ARE_EQUAL,
    Argument,
    less,
)
from exactop.identities.writing.sides import Sides, chain
from exactop.identities.writing.symbols import (
    TooLongToWrite,
    Unwritable,
    applied,
)
from exactop.printing.blocks import Chain, ChainLink, Paragraph


def argue_with_traces(argument: Argument, claim: Relation) -> None:
    argument.blocks.append(Paragraph("We have"))
    total: Operator = {}
    integers, chains = [], []
    for c, term in _linear_terms(less(claim.left, claim.right)):
        if not (isinstance(term, Call) and term.function == "trace"):
            integers.append(multiply(number(c), term))
            continue
        for summand in summands(term.arguments[0]):
            told, value = _trace(argument, summand._replace(coefficient=Fraction(1)))
            chains.append(told)
            total = combination([(1, total), (c * summand.coefficient, value)])
    if len(total) > MOST_WORDS:
        raise TooLongToWrite
    rest = add(_traces(argument, total), *integers)
    argument.blocks += dict.fromkeys(chains)
    argument.blocks.append(
        SIDES_ARE_EQUAL if rest == ZERO else chain(less(LHS, RHS), ("", rest), ("T", ZERO))
    )


def _trace(argument: Argument, summand: MatrixSummand) -> tuple[Chain, Operator]:
    """Its chain, and an operator in projections that has the same trace."""
    sides = Sides(argument.levels, [summand], abbreviate=False)
    if sides.left != sides.right or sides.symbols.inverses or len(sides.chains) != 1:
        raise Unwritable
    (told,) = sides.chains
    middle = operators.adjoint(sides.total)
    words = product(argument.levels, middle, sides.before).items()
    value = combination((c, _rotated(argument.levels, word)) for word, c in words)
    links = list(told.links)
    if [x.reason for x in links[1:]] == ["P", "A"]:
        links[1:] = [links[-1]._replace(reason="P,A")]
    links.append(ChainLink("T", applied(*map(argument.symbols.operator, (middle, sides.before)))))
    traced = [(reason, _trace_of(x)) for reason, x in links]
    return chain(_trace_of(told.first), *traced, ("A,T", _traces(argument, value))), value


def _traces(argument: Argument, operator: Operator) -> Expression:
    formulas = ((c, argument.symbols.operator(of_word(word))) for word, c in operator.items())
    return signed_sum([(c, _trace_of(x)) for c, x in formulas])


def _linear_terms(node: Expression) -> list[tuple[Fraction, Expression]]:
    match node:
        case Sum(terms):
            return [pair for term in terms for pair in _linear_terms(term)]
        case Product((Number(value), factor)):
            return [(Fraction(int(value.p), int(value.q)) * c, x) for c, x in _linear_terms(factor)]
    return [(Fraction(1), node)]


def _trace_of(value: object) -> Expression:
    assert isinstance(value, Expression)
    return ZERO if value == ZERO else Call("trace", (value,))


def _rotated(levels: LevelRange, word: operators.Word) -> Operator:
    """With the same trace: the last projection is brought to the front, if that absorbs one."""
    while len(word) > 1:
        (shorter,) = product(levels, of_word(word[-1:]), of_word(word[:-1]))
        if len(shorter) == len(word):
            break
        word = shorter
    return of_word(min(word[k:] + word[:k] for k in range(len(word))))
