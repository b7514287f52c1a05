"""Arguments about sums of products of matrices, or of matrices and a column.

The terms are read by the evaluator that the checker uses. Their sum must be the goal that was
replayed, up to a shift and a conjugation, which then carry the steps of the certificate over.
"""

from __future__ import annotations

from itertools import compress

from exactop.expressions.tree import (
    ONE,
    ZERO,
    Attribute,
    Call,
    Expression,
    MatrixProduct,
    Relation,
    Symbol,
    add,
    multiply,
)
from exactop.identities.narration import listed
from exactop.identities.proving import operators
from exactop.identities.proving.boxes import LevelRange
from exactop.identities.proving.frames import Frame
from exactop.identities.proving.meanings import FramedEvaluator
from exactop.identities.proving.operators import (
    Complement,
    combination,
    minus,
    of_word,
    product,
    single,
)
from exactop.identities.proving.relations import OperatorRelation
from exactop.identities.proving.replay import SquareStep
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
from exactop.identities.writing.sides import IDENTITY, Sides, chain, difference, reduced
from exactop.identities.writing.steps import Goals, carried_over, gathered
from exactop.identities.writing.symbols import (
    TooLongToWrite,
    Unwritable,
    applied,
    column,
    index,
    inner,
)
from exactop.printing.blocks import Paragraph


def argue_with_products(argument: Argument, claim: Relation, goals: Goals) -> None:
    gap, terms = _larger_less_smaller(argument.levels, claim)
    sides = Sides(argument.levels, terms)
    argument.symbols = sides.symbols
    steps = carried_over(sides.normal_form, goals)
    if len(sides.total) > MOST_WORDS:
        raise TooLongToWrite
    argument.blocks += [_introduction(argument, sides), *sides.chains]
    squares = [step for step in steps if isinstance(step, SquareStep)]
    if not (sides.total or squares):
        argument.blocks.append(SIDES_ARE_EQUAL)
        return
    multiples = list(gathered(argument.levels, steps, sides.before, sides.after))
    names = argument.draw_on_hypotheses([x for _, _, x, _ in multiples], sides.is_column)
    products = []
    for c, u, relation, v in multiples:
        zero = [names[relation.name]] if relation.name in names else _undone(sides, relation)
        products.append((c, sides.product(sides.formula(u), *zero, sides.formula(v))))
    if all(isinstance(x, Symbol) for _, x in products) and len(products) > 1:
        zeros = sides.around(signed_sum(products))
    else:
        zeros = signed_sum([(c, sides.around(x)) for c, x in products])
    roots = [(x.weight, _root(sides, x)) for x in squares]
    grams = [multiply(number(weight), inner(root, root)) for weight, root in roots]
    rules = ",".join(sorted({"H" if x.name in names else "I" for _, _, x, _ in multiples}))
    links = ("", sides.value(sides.total)), ("A", add(*grams, zeros)), (rules, add(*grams))
    argument.blocks += [Paragraph("Hence")] * bool(names) + [chain(gap, *links)]
    if squares:
        argument.blocks.append(_positivity(sides, claim, squares, goals))


def _introduction(argument: Argument, sides: Sides) -> Paragraph:
    columns = {name: column(frame) for frame, name in sides.names.items()}
    argument.letters |= {name.name: value for name, value in columns.items()}
    parts = ["Put ", *listed([Relation(x, "==", y) for x, y in columns.items()])]
    for name, left, middle, right in argument.symbols.inverses.values():
        parts += [", and let ", name, " belong to ", inner(left, applied(middle, right))]
    ends = dict.fromkeys(x for x in (sides.left, sides.right) if isinstance(x, Frame))
    spans = [
        argument.said(
            Call("proj_on", (sides.names[x],)),
            argument.symbols.operator(x.projection(argument.levels)),
        )
        for x in ends
    ]
    return Paragraph(*parts, ". Then ", *listed(spans), ", so")


def argue_with_bases(argument: Argument, claim: Relation, goals: Goals) -> None:
    """Two columns are equal if they have the same leading monomials and the same span."""
    frames = []
    for side in (claim.left, claim.right):
        sides = Sides(argument.levels, summands(side))
        if not sides.is_column or sides.chains or sides.total != IDENTITY:
            raise Unwritable
        frames.append(sides.left)
    first, second = frames
    if first.part_like(argument.levels, second) != first.span(argument.levels):
        raise Unwritable
    gap = minus(*(x.projection(argument.levels) for x in frames))
    try:
        steps = carried_over(gap, goals)
    except Unwritable:
        frames.reverse()
        steps = carried_over(gap := combination([(-1, gap)]), goals)
    argument.letters |= dict(zip("XY", map(column, frames), strict=True))
    X, Y = map(Symbol, "XY")
    named = [Relation(x, "==", argument.letters[x.name]) for x in (X, Y)]
    argument.blocks.append(Paragraph("Put ", *listed(named), "."))
    multiples = list(gathered(argument.levels, steps))
    names = argument.draw_on_hypotheses([x for _, _, x, _ in multiples])
    formula = argument.symbols.operator
    zeros = [(c, applied(formula(u), names[x.name], formula(v))) for c, u, x, v in multiples]
    start = less(Call("proj_on", (X,)), Call("proj_on", (Y,)))
    argument.blocks += [
        Paragraph("Hence"),
        chain(start, ("", formula(gap)), ("A", signed_sum(zeros)), ("H", ZERO)),
        Paragraph(
            "So the two columns span the same space. Each is the Gram–Schmidt basis from the "
            f"projections on it of the same {_extreme(first)} monomials, and so they are equal."
        ),
    ]


def _larger_less_smaller(
    levels: LevelRange, claim: Relation
) -> tuple[Expression, list[MatrixSummand]]:
    """How to name it, and its terms. For an equality it is the left side less the right."""
    order = -1 if "<" in claim.operator else 1
    large, small = (claim.left, claim.right)[::order]
    if not _is_norm(small):
        names = (LHS if summands(claim.left) else ZERO, RHS if summands(claim.right) else ZERO)
        return less(*names[::order]), difference(Relation(large, "==", small))
    assert isinstance(small, Call)
    (matrix,) = small.arguments
    rows = multiply(*map(index, FramedEvaluator(levels)(matrix).shape[0]))
    large = multiply(large, large, Call("eye", (rows,)))
    small = MatrixProduct((matrix, Attribute(matrix, "H")))
    return less(large, small), difference(Relation(large, "==", small))


def _is_norm(node: Expression) -> bool:
    return isinstance(node, Call) and node.function == "norm"


def _undone(sides: Sides, relation: OperatorRelation) -> list[Expression]:
    """The two factors of P_V (TQ - 1) or of (QT - 1) P_W."""

    def projection(subspace: Complement, name: Expression) -> Expression:
        named = name in (sides.names.get(sides.left), sides.names.get(sides.right))
        return Call("proj_on", (name,)) if named else sides.formula(subspace.projection)

    for letter, matrix in sides.symbols.inverses.items():
        T, Q = sides.inverted_operator(letter), of_word((letter,))
        ends = (letter.target, matrix.left), (letter.source, matrix.right)
        for order, (subspace, name) in zip((1, -1), ends, strict=True):
            pair = (T, Q)[::order]
            gap = minus(product(sides.levels, *pair), IDENTITY)
            if relation.operator == product(sides.levels, *(subspace.projection, gap)[::order]):
                shown = less(sides.product(*map(sides.formula, pair)), ONE)
                return [projection(subspace, name), shown][::order]
    raise Unwritable


def _root(sides: Sides, square: SquareStep) -> Expression:
    """The column whose Gram matrix the square is."""
    levels, middle = sides.levels, square.subspace.projection
    factor = reduced(levels, sides.before, square.factor, middle)
    outside = reduced(levels, product(levels, sides.before, factor), middle, IDENTITY)
    operator = map(sides.symbols.operator, (outside, operators.adjoint(factor)))
    return applied(*operator, sides.names[sides.left])


def _positivity(
    sides: Sides, claim: Relation, squares: list[SquareStep], goals: Goals
) -> Paragraph:
    told: list[object] = ["A Gram matrix is positive semidefinite"]
    if "=" not in claim.operator:
        ((goal, steps),) = goals
        found = (x for x in steps if isinstance(x, SquareStep))
        square = next(compress(squares, (x.is_definite(goal) for x in found)))
        told += [". That of ", _root(sides, square), " is definite"]
        if square.subspace.inner:
            told += [
                ", since the range of ",
                sides.symbols.operator(single("P", square.subspace.inner)),
                f" lacks the {_extreme(sides.left)} monomials of ",
                sides.names[sides.left],
                ", and so holds no nonzero combination of its entries",
            ]
    bound = " This is the bound on the norm." * any(map(_is_norm, (claim.left, claim.right)))
    return Paragraph(*told, "." + bound)


def _extreme(frame: Frame) -> str:
    return "trailing" if frame.conjugated else "leading"
