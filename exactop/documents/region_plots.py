"""Pictures of a derivation: its discs, and its region in two real symbols. Floats only draw."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from exactop.closed_forms.discs import DerivedDisc
from exactop.closed_forms.formula import Formula
from exactop.closed_forms.size_limits import check_size
from exactop.closed_forms.substitution import Valuation
from exactop.documents.figure import PlotPath, new_figure, saved
from exactop.errors import InputError, NotPositiveError, TooLargeError
from exactop.expressions.tree import Symbol, indexed_name
from exactop.functional import Functional
from exactop.functional.derivation import Derivation, derive
from exactop.moments.given import PARAMETER, Entry, Given
from exactop.moments.table import indices_up_to
from exactop.printing.latex import latex
from exactop.runtime.wording import either
from exactop.scalars.scalar import ZERO, Scalar

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Window = tuple[float, float, float, float]

_LIGHT, _DARK, _EDGE, _MARK = "#d3e3f3", "#6aa1d4", "#1f4e79", "#c0392b"
_SAMPLES = 401
_REACHES = (1.25, 5.0, 25.0, 250.0, 1e4, 1e6, 0.1, 1e-2, 1e-4)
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
    axes.add_patch(Circle((centre.real, centre.imag), radius, facecolor=_LIGHT, edgecolor=_EDGE))
    axes.plot(centre.real, centre.imag, "+", color=_EDGE)
    if disc.value.number is not None:
        value = _float(disc.value)
        axes.plot(value.real, value.imag, "o", color=_MARK, markersize=4)
    axes.set(title=_label(Symbol(indexed_name(disc.letter, *disc.key))), aspect="equal")
    axes.set(xlabel="Re", ylabel="Im")
    axes.locator_params(nbins=4)


def _float(formula: Formula) -> complex:
    value = complex(formula.number or ZERO)
    if not cmath.isfinite(value):
        raise InputError("The numbers are too large to plot. Divide the moments by c[0,0].")
    return value


def plot_region(
    source: Derivation | Functional, path: PlotPath | None = None, *, window: Window | None = None
) -> Figure:
    """Draw where a functional in two real symbols is positive, with the extendable part darker.

    That is the part that extends to (n,m+1) with the other new parameters 0, unless the derivation
    was made with `extend`.

    Parameters
    ----------
    source
        A Derivation or a Functional with exactly two symbols, both real.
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
    """
    import numpy
    from matplotlib.patches import Patch

    derivation = _derivation(source)
    if not _is_planar(derivation):
        names = ", ".join(symbol.name for symbol in derivation.variables) or "none"
        raise InputError(
            f"A region needs exactly two symbols, both real, and the symbols are: {names}. "
            f"Use {either('--set and --real', 'constraints= and real= in xo.derive')}."
        )
    layers = _layers(derivation)
    window = _window(layers[0][0], derivation.variables) if window is None else _read_window(window)
    x, y = _grid(window)
    figure = new_figure(5.0, 5.2)
    axes, handles = figure.add_subplot(), []
    for (conditions, label), colour in zip(layers, (_LIGHT, _DARK), strict=False):
        margin = _margin(conditions, derivation.variables, x, y)
        if (margin > 0).any():
            axes.contourf(x, y, margin, levels=[0, numpy.inf], colors=[colour])
        if (margin > 0).any() and (margin < 0).any():
            axes.contour(x, y, margin, levels=[0], colors=[_EDGE], linewidths=0.8)
        handles.append(Patch(facecolor=colour, edgecolor=_EDGE, label=label))
    first, second = derivation.variables
    axes.set(xlabel=_label(first), ylabel=_label(second), xlim=window[:2], ylim=window[2:])
    axes.set_box_aspect(1)
    figure.legend(handles=handles, loc="outside lower center", frameon=False)
    return saved(figure, path)


def _read_window(window: Window) -> Window:
    with suppress(TypeError, ValueError, ArithmeticError):
        left, right, bottom, top = map(float, window)
        if 0 < abs((right - left) * (top - bottom)) < cmath.inf:
            return left, right, bottom, top
    raise InputError("Give window as (left, right, bottom, top): the sides of a finite rectangle.")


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


class _Arrays:
    """The arithmetic of NumPy's complex arrays."""

    def number(self, value: Scalar) -> complex:
        return complex(value)

    def sum(self, terms: Iterable[Any]) -> Any:
        return sum(terms)

    def sqrt(self, value: Any) -> Any:
        return value**0.5


def _grid(window: Window) -> tuple[Any, Any]:
    import numpy

    left, right, bottom, top = window
    x, y = numpy.meshgrid(
        numpy.linspace(left, right, _SAMPLES), numpy.linspace(bottom, top, _SAMPLES)
    )
    return x, y


def _margin(conditions: Sequence[Formula], variables: Sequence[Symbol], x: Any, y: Any) -> Any:
    """Positive exactly where all conditions hold. Each is read only where the earlier ones do."""
    import numpy

    # Off the grid's round numbers, where a formula may be 0/0 or a condition exactly zero.
    nudge = 1e-9 * (x.max() - x.min()), 1.7e-9 * (y.max() - y.min())
    point = {variables[0]: x + nudge[0] + 0j, variables[1]: y + nudge[1] + 0j}
    there, margin = Valuation(_Arrays(), point.__getitem__), numpy.ones_like(x)
    with numpy.errstate(all="ignore"):
        for condition in conditions:
            value = numpy.real(there.sum(condition.terms))
            # On one scale, the least of the conditions has a smooth zero line.
            value = numpy.nan_to_num(value, nan=-1)
            value = numpy.clip(value / (numpy.median(abs(value)) or 1), -1, 1)
            margin = numpy.where(margin > 0, numpy.minimum(margin, value), margin)
    return margin


def _window(conditions: Sequence[Formula], variables: Sequence[Symbol]) -> Window:
    """A little more than the region, or for an unbounded one the first square that meets it."""
    unbounded: list[Window] = []
    for reach in _REACHES:
        x, y = _grid((-reach, reach, -reach, reach))
        inside = _margin(conditions, variables, x, y) > 0
        if inside[[0, -1]].any() or inside[:, [0, -1]].any():
            unbounded.append((-reach, reach, -reach, reach))
        elif inside.any() and not (unbounded and inside.sum() < _SAMPLES):
            xs, ys, step = x[inside], y[inside], 2 * reach / _SAMPLES
            dx, dy = (0.1 * (v.max() - v.min()) + step for v in (xs, ys))
            return xs.min() - dx, xs.max() + dx, ys.min() - dy, ys.max() + dy
    return unbounded[0] if unbounded else (-1.0, 1.0, -1.0, 1.0)


def _label(symbol: Symbol) -> str:
    """In matplotlib's own math if the name is a plain one, and otherwise as text."""
    if symbol.name.isascii() and symbol.name.isidentifier() and r"\text" not in latex(symbol):
        return f"${latex(symbol)}$"
    return symbol.name.replace("$", r"\$")
