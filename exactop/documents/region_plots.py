"""Pictures of discs, and of regions of positivity or stability. Floats only draw."""

from __future__ import annotations

import cmath
from functools import partial
from typing import TYPE_CHECKING, Any

from exactop.closed_forms.discs import DerivedDisc
from exactop.closed_forms.formula import Formula
from exactop.closed_forms.size_limits import check_size
from exactop.closed_forms.substitution import Valuation
from exactop.documents.figure import PlotPath, new_figure, saved
from exactop.documents.region_figure import (
    EDGE,
    LIGHT,
    Layer,
    Window,
    around_intervals,
    region_figure,
    symbol_label,
)
from exactop.errors import InputError, NotPositiveError, TooLargeError, UndecidedError
from exactop.expressions.symbols import real_unknowns
from exactop.expressions.tree import Symbol, indexed_name
from exactop.functional import Functional
from exactop.functional.derivation import Derivation, derive
from exactop.moments.given import PARAMETER, Entry, Given
from exactop.moments.table import indices_up_to
from exactop.regions.domain import Domain
from exactop.runtime.wording import either
from exactop.scalars.scalar import ZERO
from exactop.stability.stability_test.stability_answer import Stability

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MARK = "#c0392b"
_MOST_DISCS = 12
_DISCS_A_ROW = 4


def plot(derivation: Derivation, path: PlotPath | None = None) -> Figure:
    """The region if there are two real symbols, and otherwise the discs."""
    return (plot_region if _is_planar(derivation) else plot_discs)(derivation, path)


def plot_discs(source: Derivation | Functional, path: PlotPath | None = None) -> Figure:
    """Draw the disc in which each parameter or moment may lie, with its given value marked.

    Parameters
    ----------
    source
        A Derivation or a Functional. Only discs whose centre and radius are numbers are drawn, and
        of more than twelve, the last twelve.
    path
        A file to save the figure to. Its name ends in .pdf, .png or .svg.

    Returns
    -------
    matplotlib.figure.Figure
        It is drawn in floating point, and proves nothing.

    Raises
    ------
    InputError
        If there is no such disc, matplotlib is missing, or the file cannot be written.

    References
    ----------
    The discs are the conditions (6.1).

    Examples
    --------
    >>> import exactop as xo
    >>> L = xo.Functional.from_parameters({(1, 0): "3/5", (0, 1): "I/2"}, level=(1, 1))
    >>> len(xo.plot_discs(L).axes)
    4
    """
    discs = [
        disc
        for disc in _derivation(source).discs.values()
        if disc.centre.number is not None and disc.radius.number is not None
    ][-_MOST_DISCS:]
    if not discs:
        raise InputError(
            "There is nothing to plot. Set symbols until a disc has a numeric centre and radius, "
            "or until two real symbols are left."
        )
    columns = min(len(discs), _DISCS_A_ROW)
    rows = -(-len(discs) // columns)
    figure = new_figure(2.8 * columns, 2.8 * rows)
    for place, disc in enumerate(discs, 1):
        _draw_disc(figure.add_subplot(rows, columns, place), disc)
    return saved(figure, path)


def _draw_disc(axes: Axes, disc: DerivedDisc) -> None:
    from matplotlib.patches import Circle

    centre, radius = _float(disc.centre), _float(disc.radius).real
    axes.add_patch(Circle((centre.real, centre.imag), radius, facecolor=LIGHT, edgecolor=EDGE))
    axes.plot(centre.real, centre.imag, "+", color=EDGE)
    if disc.value.number is not None:
        value = _float(disc.value)
        axes.plot(value.real, value.imag, "o", color=_MARK, markersize=4)
    axes.set(title=symbol_label(Symbol(indexed_name(disc.letter, *disc.key))), aspect="equal")
    axes.set(xlabel="Re", ylabel="Im")
    axes.locator_params(nbins=4)


def _float(formula: Formula) -> complex:
    value = complex(formula.number or ZERO)
    if not cmath.isfinite(value):
        raise InputError("The numbers are too large to plot. Divide the moments by c[0,0].")
    return value


def plot_region(
    source: Derivation | Functional | Stability,
    path: PlotPath | None = None,
    *,
    window: Window | None = None,
) -> Figure:
    """Draw where a functional is positive, or where a polynomial is stable.

    For a functional, the part that extends to (n,m+1) with the other new parameters 0 is darker,
    unless the derivation was made with `extend`.

    Parameters
    ----------
    source
        A Derivation or a Functional with exactly two symbols, both real. Or an answer of
        `xo.stable` in one symbol, or in two real ones.
    path
        A file to save the figure to. Its name ends in .pdf, .png or .svg.
    window
        (left, right, bottom, top). By default it is a little larger than the region.

    Returns
    -------
    matplotlib.figure.Figure
        It is drawn in floating point, and proves nothing.

    Raises
    ------
    InputError
        If the symbols or window are wrong, matplotlib is missing, or the file cannot be written.

    Examples
    --------
    >>> import exactop as xo
    >>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "a", (2, 0): "b"}, real=True)
    >>> xo.plot_region(L, window=(-1, 1, -1, 1)).axes[0].get_xlabel()
    '$a$'
    >>> xo.plot_region(xo.stable("1 - a*z")).axes[0].get_xlabel()
    'Re $a$'
    """
    if isinstance(source, Stability):
        return saved(_stability_figure(source, window), path)
    derivation = _derivation(source)
    if not _is_planar(derivation):
        names = ", ".join(symbol.name for symbol in derivation.variables) or "none"
        raise InputError(
            f"A region needs exactly two symbols, both real, and the symbols are: {names}. "
            f"Use {either('--set and --real', 'constraints= and real= in xo.derive')}."
        )
    layers = [
        Layer([[partial(_formula_value, each) for each in conditions]], label)
        for conditions, label in _layers(derivation)
    ]
    return saved(region_figure(layers, derivation.variables, window), path)


def _formula_value(formula: Formula, there: Valuation) -> Any:
    return there.sum(formula.terms)


def _stability_figure(answer: Stability, window: Window | None) -> Figure:
    domain = Domain.of(answer.p.stacked.entries(), answer.assumed)
    if real_unknowns(domain.symbols.values()) not in (1, 2):
        raise InputError(
            "A region is drawn in one symbol, or in two real ones, and the symbols are: "
            f"{', '.join(domain.symbols) or 'none'}. "
            f"Use {either('--set and --real', 'constraints= and real= in xo.stable')}."
        )
    if answer.region is None:
        raise UndecidedError(f"There is no region to draw. {answer.reason}")
    if window is None and answer.intervals and all(x.real for x in domain.symbols.values()):
        window = around_intervals(answer.intervals)
    layer = Layer.of(answer.region, domain, "stable")
    return region_figure([layer], list(domain.symbols.values()), window)


def _derivation(source: Derivation | Functional) -> Derivation:
    return source if isinstance(source, Derivation) else derive(source)


def _is_planar(derivation: Derivation) -> bool:
    return len(derivation.variables) == 2 and all(s.real for s in derivation.variables)


def _layers(derivation: Derivation) -> list[tuple[list[Formula], str]]:
    """The conditions of the whole region and of its extendable part, each with a label."""
    # The conditions that the assumptions imply are gone, so the assumptions bound the region too.
    ordered = [each for each in derivation.assumed if each.operator != "!="]
    assumed = [derivation.formula(derivation.covariances.margin(each)) for each in ordered]
    (n, m), conditions = derivation.level, assumed + derivation.conditions
    if derivation.extending:
        below = assumed + derivation._below
        return [(below, f"positive below level ({n},{m})"), (conditions, f"extends to ({n},{m})")]
    whole = (conditions, f"positive at level ({n},{m})")
    zeros = dict.fromkeys(indices_up_to((n, m + 1)), Entry(PARAMETER, ZERO))
    try:
        entries = Given((n, m + 1), {**zeros, **derivation.given.entries})
        check_size(entries, extend=True)
        wider = Derivation.of(entries, True)
    except (NotPositiveError, TooLargeError):
        return [whole]
    label = f"extends to ({n},{m + 1}) with the other new parameters 0"
    return [whole, (assumed + wider.conditions, label)]
