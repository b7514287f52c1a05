"""A derivation as it is told in text and in LaTeX."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from exactop.closed_forms.criterion import ONLY_THE_REGION, Criterion
from exactop.closed_forms.discs import DerivedDisc
from exactop.closed_forms.formula import Named, where
from exactop.closed_forms.writer import FormulaWriter
from exactop.expressions.symbols import fresh_name
from exactop.expressions.tree import Call, Expression, Symbol, indexed_name, power
from exactop.moments.given import UHAT
from exactop.moments.table import Index, new_indices
from exactop.printing.blocks import Block, Equation, Heading, Paragraph
from exactop.printing.equivalence import exactly_when
from exactop.regions.assumption_text import assumption_blocks
from exactop.scalars.provisos import proviso_blocks

_ZEROS_LISTED = 3


def narrated(criterion: Criterion, every_disc: bool = False) -> list[Block]:
    """The answer first. Names are defined after the answer, or the later part that uses them."""
    uhat, conditions = criterion.uhat, criterion.conditions
    discs = list(criterion.discs.values()) if every_disc else _generic_discs(criterion)
    quadratics = [q for q in criterion.quadratics.values() if q.disc in discs] if discs else []
    formulas = [*uhat.values(), *conditions, *(f for disc in discs for f in disc.formulas)]
    formulas += [f for quadratic in quadratics for f in (quadratic.leading, quadratic.minimum)]
    writer = FormulaWriter.naming(criterion.forms, [formula.terms for formula in formulas])
    shown = {indexed_name(UHAT, *level) for level in uhat}
    told: list[Block] = []

    def tell(*part: Block, named: Sequence[Named] = ()) -> None:
        new = [(name, form) for name, form in writer.new_definitions() if name.name not in shown]
        told.extend([*part, *where([*named, *new])])

    inequalities = criterion._inequalities(writer)
    told += [Heading("Conditions", 2), _claim(criterion), *inequalities]
    told += assumption_blocks(criterion.assumed) + proviso_blocks(criterion.given.provided)
    correlations = [Equation(formula.label, formula.written(writer)) for formula in uhat.values()]
    tell(*[Heading("Partial correlations", 2)] * bool(uhat), *correlations)
    told += _given(criterion) if criterion.has_formulas else [Paragraph(ONLY_THE_REGION)]
    if discs:
        opening = Paragraph("Given the entries before it, each one must lie in a disc:")
        bounds, names = zip(*(disc.inequality(writer) for disc in discs), strict=True)
        tell(Heading("Discs", 2), opening, *bounds, named=[*chain(*names)])
    if quadratics:
        opening = Paragraph("The last disc of each level says that this is less than 1:")
        tell(Heading("Quadratics", 2), opening, *(q.equation(writer) for q in quadratics))
    return told


def _generic_discs(criterion: Criterion) -> list[DerivedDisc]:
    """Those of the entries that are a symbol of their own, if the last entry is such a one."""
    values = {key: criterion.given.entries[key].value for key in criterion.entries}
    uses = Counter[Expression](symbol for value in values.values() for symbol in value.symbols)
    free = {key for key, value in values.items() if value.symbols and uses[value.expression()] == 1}
    discs = criterion.discs if free else {}
    return [discs[key] for key in discs if key in free] if free & {*list(discs)[-1:]} else []


def _given(criterion: Criterion) -> list[Block]:
    """The entries that are not their own generic symbol. Of many zeros, only that they are."""
    if (p := criterion.given.reciprocal_of) is not None:
        weight = power(Call("Abs", (Symbol(name := fresh_name("p q", criterion.forms.age)),)), -2)
        opening = Paragraph("The moments are those of the weight ", weight, ", where")
        return [Heading("Given", 2), opening, Equation(Symbol(name), p.expression())]
    listed: dict[Index, Block] = {}
    for key in criterion.entries:
        letter, value = criterion.given.entries[key]
        name = indexed_name(letter, *key)
        if getattr(value.expression(), "name", None) != name:
            entry = criterion.formula(criterion.covariances.entry(key))
            listed[key] = Equation(Symbol(name), entry.written(FormulaWriter(criterion.forms)))
    entries = [criterion.given.entries[key] for key in listed]
    zeros = [key for key, entry in zip(listed, entries, strict=True) if not entry.value.terms]
    is_whole = len(listed) == len(criterion.entries)
    if len(zeros) > _ZEROS_LISTED and is_whole and len({entry.letter for entry in entries}) == 1:
        which = "given entries" if criterion.extending else "entries"
        told = [equation for key, equation in listed.items() if key not in zeros]
        return [Heading("Given", 2), *told, Paragraph(f"The other {which} are 0.")]
    return [Heading("Given", 2), *listed.values()] if listed else []


def _claim(criterion: Criterion) -> Paragraph:
    level = "level ({},{})".format(*criterion.level)
    claim = f"The functional is positive definite at {level}"
    if criterion.extending:
        corners = " and ".join(f"c[{i},{j}]" for i, j in new_indices(criterion.level))
        claim = f"Some choice of {corners} makes {level} positive definite"
    if criterion.conditions:
        return Paragraph(exactly_when(claim, criterion.known))
    always = " for all values of the symbols" * bool(criterion.variables)
    always += " that meet the assumptions" * bool(criterion.assumed)
    return Paragraph(f"{claim}{always} ({criterion.known}).")
