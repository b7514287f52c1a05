"""A picture of any region: on a line, in the plane of two real symbols, or of a complex one."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from exactop.closed_forms.substitution import Valuation
from exactop.documents.figure import new_figure
from exactop.errors import InputError
from exactop.expressions.tree import Symbol
from exactop.printing.latex import latex
from exactop.regions.domain import Domain
from exactop.regions.intervals import OpenInterval
from exactop.scalars.reading import scalar
from exactop.scalars.scalar import ZERO, Scalar

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Window = tuple[float, float, float, float]

LIGHT, _DARK, EDGE = "#d3e3f3", "#6aa1d4", "#1f4e79"
_SAMPLES = 401
_REACHES = (1.25, 5.0, 25.0, 250.0, 1e4, 1e6, 0.1, 1e-2, 1e-4)


class Layer(NamedTuple):
    """Where all the values of some one of the `parts` are > 0. Each is a function of a grid."""

    parts: Sequence[Sequence[Callable[[Valuation], Any]]]
    label: str

    @staticmethod
    def of(parts: Iterable[Iterable[Scalar]], domain: Domain, label: str) -> Layer:
        """From the parts of a Region, which take the bounds of the domain for granted."""
        bounds = [(x, ZERO) for x in domain.provided]
        for each in domain.assumed:
            if each.operator != "!=":
                left, right = scalar(each.left), scalar(each.right)
                bounds.append((left, right) if ">" in each.operator else (right, left))
        whole = ([*bounds, *((x, ZERO) for x in part)] for part in parts)
        return Layer([[partial(_excess, *pair) for pair in part] for part in whole], label)


def _excess(high: Scalar, low: Scalar, there: Valuation) -> Any:
    return there.scalar(high) - there.scalar(low)


def region_figure(
    layers: Sequence[Layer], symbols: Sequence[Symbol], window: Window | None
) -> Figure:
    """One layer, or two of which the second is darker."""
    is_line = len(symbols) == 1 and symbols[0].real
    figure = new_figure(5.0, 1.6 if is_line else 5.2)
    import numpy
    from matplotlib.patches import Patch

    window = _window(layers[0], symbols) if window is None else _read_window(window)
    x, y = _grid(window)
    axes, handles = figure.add_subplot(), []
    for layer, colour in zip(layers, (LIGHT, _DARK), strict=False):
        margin = _margin(layer, symbols, x, y)
        if (margin > 0).any():
            axes.contourf(x, y, margin, levels=[0, numpy.inf], colors=[colour])
        if (margin > 0).any() and (margin < 0).any():
            axes.contour(x, y, margin, levels=[0], colors=[EDGE], linewidths=0.8)
        handles.append(Patch(facecolor=colour, edgecolor=EDGE, label=layer.label))
    names = [symbol_label(symbol) for symbol in symbols]
    if not symbols[0].real:
        names = [f"{part} {names[0]}" for part in ("Re", "Im")]
    axes.set(xlabel=names[0], xlim=window[:2], ylim=window[2:])
    if is_line:
        axes.set_yticks([])
    else:
        axes.set(ylabel=names[1], box_aspect=1)
    figure.legend(handles=handles, loc="outside lower center", frameon=False)
    return figure


def _read_window(window: Window) -> Window:
    with suppress(TypeError, ValueError, ArithmeticError):
        left, right, bottom, top = map(float, window)
        if 0 < abs((right - left) * (top - bottom)) < cmath.inf:
            return left, right, bottom, top
    raise InputError("Give window as (left, right, bottom, top): the sides of a finite rectangle.")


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


def _margin(layer: Layer, symbols: Sequence[Symbol], x: Any, y: Any) -> Any:
    """Positive exactly on the layer. A condition is read only where the earlier ones hold."""
    import numpy

    # Off the grid's round numbers, where a formula may be 0/0 or a condition exactly zero.
    x, y = x + 1e-9 * (x.max() - x.min()) + 0j, y + 1.7e-9 * (y.max() - y.min()) + 0j
    point = dict(zip(symbols, (x, y) if symbols[0].real else (x + 1j * y,), strict=False))
    there, union = Valuation(_Arrays(), point.__getitem__), -numpy.ones(x.shape)
    with numpy.errstate(all="ignore"):
        for part in layer.parts:
            margin = numpy.ones(x.shape)
            for condition in part:
                value = numpy.nan_to_num(numpy.real(condition(there)), nan=-1)
                # On one scale, the least of the conditions has a smooth zero line.
                value = numpy.clip(value / (numpy.median(abs(value)) or 1), -1, 1)
                margin = numpy.where(margin > 0, numpy.minimum(margin, value), margin)
            union = numpy.maximum(union, margin)
    return union


def around_intervals(intervals: Sequence[OpenInterval]) -> Window:
    """A window that shows all their finite ends."""
    ends = [complex(x).real for pair in intervals for x in pair if isinstance(x, Scalar)] or [0.0]
    room = 0.25 * (max(ends) - min(ends)) or max(abs(ends[0]), 1)
    return min(ends) - room, max(ends) + room, -1, 1


def _window(layer: Layer, symbols: Sequence[Symbol]) -> Window:
    """A little more than the region, or for an unbounded one the first square that meets it."""
    unbounded: list[Window] = []
    for reach in _REACHES:
        x, y = _grid((-reach, reach, -reach, reach))
        inside = _margin(layer, symbols, x, y) > 0
        if inside[[0, -1]].any() or inside[:, [0, -1]].any():
            unbounded.append((-reach, reach, -reach, reach))
        elif inside.any() and not (unbounded and inside.sum() < _SAMPLES):
            xs, ys, step = x[inside], y[inside], 2 * reach / _SAMPLES
            dx, dy = (0.1 * (v.max() - v.min()) + step for v in (xs, ys))
            return xs.min() - dx, xs.max() + dx, ys.min() - dy, ys.max() + dy
    return unbounded[0] if unbounded else (-1.0, 1.0, -1.0, 1.0)


def symbol_label(symbol: Symbol) -> str:
    """In matplotlib's own math if the name is a plain one, and otherwise as text."""
    if symbol.name.isascii() and symbol.name.isidentifier() and r"\text" not in latex(symbol):
        return f"${latex(symbol)}$"
    return symbol.name.replace("$", r"\$")
