"""Arguments about sums of reproducing kernels, as in Section 4."""

from __future__ import annotations

from exactop.expressions.tree import (
    Call,
    Expression,
    Indexed,
    Relation,
    Symbol,
    add,
)
from exactop.identities.proving.boxes import LevelRange
from exactop.identities.proving.framed import Framed
from exactop.identities.proving.frames import Evaluation
from exactop.identities.proving.meanings import FramedEvaluator
from exactop.identities.proving.operators import (
    Operator,
    minus,
)
from exactop.identities.summands import (
    MatrixSummand,
    product_of_matrices,
    signed_sum,
    summands,
)
from exactop.identities.writing.argument import (
    LHS,
    RHS,
    SIDES_ARE_EQUAL,
    Argument,
    less,
)
from exactop.identities.writing.proofreading import kernel_operator
from exactop.identities.writing.sides import IDENTITY, chain
from exactop.identities.writing.steps import Goals, carried_over, gathered
from exactop.identities.writing.symbols import (
    Unwritable,
    kernels,
)
from exactop.printing.blocks import Paragraph


def argue_with_kernels(argument: Argument, claim: Relation, goals: Goals) -> None:
    evaluator = FramedEvaluator(argument.levels)
    values = []
    argument.blocks.append(Paragraph("Written in kernels, the sides are"))
    for name, side in ((LHS, claim.left), (RHS, claim.right)):
        terms = summands(side)
        values.append(_kernel(evaluator(side)) if terms else {})
        if terms:
            first, second = zip(*(_as_kernels(evaluator, x) for x in terms), strict=True)
            links = ("K", add(*first)), ("", add(*second)), ("K", kernels(values[-1]))
            argument.blocks.append(chain(name, *links))
    multiples = list(gathered(argument.levels, carried_over(minus(*values), goals)))
    if not multiples:
        argument.blocks.append(SIDES_ARE_EQUAL)
        return
    names = argument.draw_on_hypotheses([x for _, _, x, _ in multiples])
    if any(u != IDENTITY or v != IDENTITY for _, u, _, v in multiples):
        raise Unwritable
    zeros = signed_sum([(c, names[x.name]) for c, _, x, _ in multiples])
    argument.said(argument.symbols.operator(minus(*values)), zeros)
    lead = "With projections in place of their kernels, "
    argument.blocks.append(Paragraph(lead, less(LHS, RHS), " is ", zeros, ". So it is 0."))


def is_about_kernels(levels: LevelRange, claim: Relation) -> bool:
    value = FramedEvaluator(levels)(claim.left)
    ends = [end for term in value.terms for end in (term.left, term.right)]
    return bool(ends) and all(isinstance(end, Evaluation) for end in ends)


def _kernel(value: Framed) -> Operator:
    if (operator := kernel_operator(value)) is None:
        raise Unwritable
    return operator


def _as_kernels(
    evaluator: FramedEvaluator, summand: MatrixSummand
) -> tuple[Expression, Expression]:
    """The summand in kernels, before and after a sum in it has telescoped."""
    whole = kernels(_kernel(evaluator(product_of_matrices(*summand.factors))))
    match summand.factors:
        case (_, _) | (_, Call("inv", (Indexed("C" | "Ct"),)), _):
            return summand.around(whole), summand.around(whole)
        case (Call("sum", (body, Symbol(name) as k, first, last)) as loop,):
            term = kernels(_kernel(evaluator.any_turn(loop)(body)), name)
            return summand.around(Call("sum", (term, k, first, last))), summand.around(whole)
    raise Unwritable
