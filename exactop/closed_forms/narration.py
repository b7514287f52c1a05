"""A derivation as it is told in text and in LaTeX."""

from __future__ import annotations

from exactop.closed_forms.criterion import ONLY_THE_REGION, Criterion
from exactop.closed_forms.formula import where
from exactop.closed_forms.writer import FormulaWriter
from exactop.expressions.tree import Symbol, indexed_name
from exactop.moments.given import UHAT
from exactop.moments.table import new_indices
from exactop.printing.blocks import Block, Equation, Heading, Paragraph
from exactop.regions.assumptions import assumption_blocks
from exactop.scalars.provisos import proviso_blocks


def narrated(criterion: Criterion) -> list[Block]:
    """Names are shared by all parts, and defined after the part that first uses them."""
    uhat, conditions = criterion.uhat, criterion.conditions
    discs = [d for d in criterion.discs.values() if d.has_symbols or not criterion.variables]
    quadratics = [q for q in criterion.quadratics.values() if q.disc in discs]
    formulas = [*uhat.values(), *conditions, *(f for disc in discs for f in disc.formulas)]
    formulas += [f for quadratic in quadratics for f in (quadratic.leading, quadratic.minimum)]
    writer = FormulaWriter.naming(criterion.forms, [formula.terms for formula in formulas])
    shown = {indexed_name(UHAT, *level) for level in uhat}
    told = _given(criterion) if criterion.has_formulas else []

    def tell(*part: Block) -> None:
        new = [(name, form) for name, form in writer.new_definitions() if name.name not in shown]
        told.extend([*part, *where(new)])

    for level, formula in uhat.items():
        heading = Heading("Level ({},{})".format(*level), 2)
        tell(heading, Equation(formula.label, formula.written(writer)))
    inequalities = criterion._inequalities(writer)
    tell(Heading("Conditions", 2), _claim(criterion), *inequalities)
    told += assumption_blocks(criterion.assumed) + proviso_blocks(criterion.given.provided)
    if not criterion.has_formulas:
        told.append(Paragraph(ONLY_THE_REGION))
    if discs:
        opening = Paragraph("Given the entries before it, each one must lie in a disc:")
        tell(Heading("Discs", 2), opening, *(e for disc in discs for e in disc.equations(writer)))
    if quadratics:
        opening = Paragraph("The last disc of each level says that this is less than 1:")
        tell(Heading("Quadratics", 2), opening, *(q.equation(writer) for q in quadratics))
    return told


def _given(criterion: Criterion) -> list[Block]:
    """The entries that are not their own generic symbol."""
    equations: list[Block] = []
    for key in criterion.entries:
        letter, value = criterion.given.entries[key]
        name = indexed_name(letter, *key)
        if getattr(value.expression(), "name", None) != name:
            entry = criterion.formula(criterion.covariances.entry(key))
            equations.append(Equation(Symbol(name), entry.written(FormulaWriter(criterion.forms))))
    return [Heading("Given", 2), *equations] if equations else []


def _claim(criterion: Criterion) -> Paragraph:
    level = "level ({},{})".format(*criterion.level)
    claim = f"The functional is positive definite at {level}"
    if criterion.extending:
        corners = " and ".join(f"c[{i},{j}]" for i, j in new_indices(criterion.level))
        claim = f"Some choice of {corners} makes {level} positive definite"
    if criterion.conditions:
        return Paragraph(f"{claim} exactly when ({criterion.known}):")
    always = " for all values of the symbols" * bool(criterion.variables)
    always += " that meet the assumptions" * bool(criterion.assumed)
    return Paragraph(f"{claim}{always} ({criterion.known}).")
