"""A derivation as it is told in text and in LaTeX."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exactop.closed_forms.formula import where
from exactop.closed_forms.given import UHAT
from exactop.closed_forms.writer import FormulaWriter
from exactop.expressions.tree import Symbol, indexed_name
from exactop.moments.table import new_indices
from exactop.printing.blocks import Block, Equation, Heading, Paragraph
from exactop.regions.assumptions import assumption_blocks
from exactop.scalars.provisos import proviso_blocks

if TYPE_CHECKING:
    from exactop.closed_forms.derivation import Derivation


def blocks(derivation: Derivation) -> list[Block]:
    """Names are shared by all parts, and defined after the part that first uses them."""
    uhat, conditions = derivation.uhat, derivation.conditions
    discs = [d for d in derivation.discs.values() if d.has_symbols or not derivation.variables]
    quadratics = [q for q in derivation.quadratics.values() if q.disc in discs]
    formulas = [*uhat.values(), *conditions, *(f for disc in discs for f in disc.formulas)]
    formulas += [f for quadratic in quadratics for f in (quadratic.leading, quadratic.minimum)]
    writer = FormulaWriter.naming(derivation.forms, [formula.terms for formula in formulas])
    shown = {indexed_name(UHAT, *level) for level in uhat}
    told = _given(derivation)

    def tell(*part: Block) -> None:
        new = [(name, form) for name, form in writer.new_definitions() if name.name not in shown]
        told.extend([*part, *where(new)])

    for level, formula in uhat.items():
        heading = Heading("Level ({},{})".format(*level), 2)
        tell(heading, Equation(formula.label, formula.written(writer)))
    inequalities = [Equation(condition.written(writer), 0, ">") for condition in conditions]
    tell(Heading("Conditions", 2), _claim(derivation), *inequalities)
    told += assumption_blocks(derivation.assumed) + proviso_blocks(derivation.given.provided)
    if discs:
        opening = Paragraph("Given the entries before it, each one must lie in a disc:")
        tell(Heading("Discs", 2), opening, *(e for disc in discs for e in disc.equations(writer)))
    if quadratics:
        opening = Paragraph("The last disc of each level says that this is less than 1:")
        tell(Heading("Quadratics", 2), opening, *(q.equation(writer) for q in quadratics))
    return told


def _given(derivation: Derivation) -> list[Block]:
    """The entries that are not their own generic symbol."""
    equations: list[Block] = []
    for key in derivation.entries:
        letter, value = derivation.given.entries[key]
        name = indexed_name(letter, *key)
        if getattr(value.expression(), "name", None) != name:
            entry = derivation.formula(derivation.covariances.entry(key))
            equations.append(Equation(Symbol(name), entry.written(FormulaWriter(derivation.forms))))
    return [Heading("Given", 2), *equations] if equations else []


def _claim(derivation: Derivation) -> Paragraph:
    level = "level ({},{})".format(*derivation.level)
    claim = f"The functional is positive definite at {level}"
    if derivation.extending:
        corners = " and ".join(f"c[{i},{j}]" for i, j in new_indices(derivation.level))
        claim = f"Some choice of {corners} makes {level} positive definite"
    if derivation.conditions:
        return Paragraph(f"{claim} exactly when ({derivation.known}):")
    always = " for all values of the symbols" * bool(derivation.variables)
    always += " that meet the assumptions" * bool(derivation.assumed)
    return Paragraph(f"{claim}{always} ({derivation.known}).")
