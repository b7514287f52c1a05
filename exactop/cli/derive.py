"""`exactop derive`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import click

from exactop.cli.arguments import InputArguments, file_argument, level_option
from exactop.cli.common_options import command
from exactop.closed_forms.compare import Comparison
from exactop.closed_forms.formula import FormulaMatrix, Part, told_together
from exactop.closed_forms.k_zero import KZero
from exactop.closed_forms.narration import narrated
from exactop.closed_forms.polynomials import FormulaColumn
from exactop.documents import region_plots
from exactop.documents.figure import check_plot_path
from exactop.errors import InputError
from exactop.functional import derivation
from exactop.functional.functional import Functional
from exactop.printing.blocks import Block
from exactop.regions.assumption_text import assumption_blocks
from exactop.results import Result
from exactop.scalars.provisos import proviso_blocks

_MATRIX = re.compile(r"\s*(\w+?)\s*(?:\[\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*\])?\s*")


@command(
    "exactop derive --level 1,1 --set 'u[-1,1]=0'",
    "exactop derive --level 1,2 --extend --set 'u[1,0]=0' --set 'u[0,2]=0'",
    "exactop derive --level 2,2 --k-zero --format latex",
    "exactop derive --show Phi --show Phit",
)
@file_argument(
    level=level_option("The level. The default is that of FILE, or else 1,1."),
)
@click.option("--moments", is_flag=True, help="With no FILE: generic moments, not parameters.")
@click.option("--extend", is_flag=True, help="Say when the lower levels extend to the level.")
@click.option(
    "--show",
    multiple=True,
    metavar="MATRIX",
    help="Phi, Phit, or a coefficient matrix such as 'K[1,2]' or E.",
)
@click.option("--discs", is_flag=True, help="Show the disc of every entry, and the quadratics.")
@click.option("--k-zero", is_flag=True, help="Solve K = 0 at the level.")
@click.option(
    "--compare",
    metavar="FORMULA",
    help="Prove or refute a formula for uhat. It may end in 'where s = ...; t = ...'.",
)
@click.option("--plot", metavar="PATH", help="Draw the region or the discs: .pdf, .png or .svg.")
def derive(
    given: InputArguments,
    moments: bool,
    extend: bool,
    show: tuple[str, ...],
    discs: bool,
    k_zero: bool,
    compare: str | None,
    plot: str | None,
) -> Result:
    """Derive the positivity conditions and uhat in closed form.

    FILE holds moments or parameters, in symbols or numbers. With no FILE every parameter is a
    symbol, and u[0,0] is 1. With --compare the exit status is 0 if the formula is proved, and 1
    if it is refuted.
    """
    if plot is not None:
        check_plot_path(plot)
    if moments and given.has_entries:
        raise InputError("--moments is for use without a FILE, which says itself what it holds.")
    matrices = [_matrix_name(typed) for typed in show]
    source: Functional | Mapping[Any, object] | None = None
    if given.reciprocal is not None and not (given.path or given.constraints or extend):
        source = given.functional()
    elif given.has_entries:
        contents = given.contents()
        source = contents.moments if extend and contents.moments else contents.functional()
    found = derivation.derive(
        source,
        given.level,
        constraints=given.constraints,
        real=given.real,
        generic="moments" if moments else "parameters",
        extend=extend,
        assume=given.assumed,
    )
    answer = _DerivedParts(
        found,
        [_shown(found, name, level) for name, level in matrices],
        found.k_vanishes() if k_zero else None,
        None if compare is None else found.compare(compare),
        discs,
    )
    if plot is not None:
        region_plots.plot(found, plot)
    return answer


def _shown(
    found: derivation.Derivation, name: str, level: tuple[int, int] | None
) -> FormulaMatrix | FormulaColumn:
    if name in ("Phi", "Phit"):
        return found.polynomials(level, tilde=name == "Phit")
    return found.coefficient(name, level)


def _matrix_name(typed: str) -> tuple[str, tuple[int, int] | None]:
    if not (found := _MATRIX.fullmatch(typed)):
        raise InputError(f"--show takes a matrix, such as K or 'K[1,2]', not {typed!r}.")
    return found[1], (int(found[2]), int(found[3])) if found[2] else None


@dataclass(frozen=True, repr=False)
class _DerivedParts(Result):
    """The derivation and what was asked of it. Text and LaTeX show what was asked, if anything."""

    derived: derivation.Derivation
    matrices: list[FormulaMatrix | FormulaColumn]
    vanishing: KZero | None
    comparison: Comparison | None
    discs: bool

    @property
    def status(self) -> int:
        return 0 if self.comparison is None else self.comparison.status

    def facts(self) -> dict[str, object]:
        facts = self.derived.facts()
        if self.matrices:
            facts["matrices"] = {
                k: v for matrix in self.matrices for k, v in matrix.facts().items()
            }
        if self.vanishing is not None:
            facts["k_zero"] = self.vanishing
        return facts if self.comparison is None else facts | self.comparison.facts()

    def blocks(self) -> list[Block]:
        parts: list[Part] = [*self.matrices, *([] if self.vanishing is None else [self.vanishing])]
        asked = told_together(self.derived.forms, parts)
        if self.comparison is not None:
            asked += self.comparison.findings()
        if self.discs or not asked:
            return narrated(self.derived, self.discs) + asked
        provided = proviso_blocks(self.derived.given.provided)
        return asked + assumption_blocks(self.derived.assumed) + provided
