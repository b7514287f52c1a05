"""Pictures of a filter: its spectral density, and its roots. They are drawn in floating point."""

from __future__ import annotations

from math import pi
from typing import TYPE_CHECKING, Any

from exactop.documents.figure import PlotPath, check_plot_path, new_figure, saved
from exactop.errors import InputError
from exactop.polynomials.laurent import Polynomial, nonzero_terms
from exactop.stability.coefficient_checks import require_numbers
from exactop.stability.reading import of_same_modulus, only_scalar, read_analytic, trigonometric
from exactop.stability.variables import Variables

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DENSITY_SAMPLES = 256
_ROOT_SAMPLES = 720
# Roots farther out than this many times the nearest one are left off the picture.
_VIEW = 4
_TICKS = ["−π", "−π/2", "0", "π/2", "π"]


def plot_density(p: object = None, path: PlotPath | None = None, *, f: object = None) -> Figure:
    """Draw the spectral density 1/|p|², or 1/f, over the torus. It is blank where f ≤ 0.

    Parameters
    ----------
    p
        One polynomial, as for `xo.stable`.
    path
        A file to save the figure to. Its name ends in .pdf, .png or .svg.
    f
        In place of `p`, a real trigonometric polynomial, as for `xo.factor`.

    Returns
    -------
    matplotlib.figure.Figure
        It is drawn in floating point, and proves nothing.

    Raises
    ------
    InputError
        If f is not real or nowhere positive, matplotlib is missing, or the file cannot be written.
    UndecidedError
        If the coefficients have symbols.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.plot_density("3 + z + I*w").axes[0].get_xlabel()
    'θ = arg z'
    """
    if (p is None) == (f is None):
        raise InputError("Give either p, for the density 1/|p|², or f, for the density 1/f.")
    if path is not None:
        check_plot_path(path)
    figure = new_figure(5.5, 4.5)
    import numpy
    from matplotlib.colors import LogNorm

    angles = (numpy.arange(_DENSITY_SAMPLES) + 0.5) * 2 * pi / _DENSITY_SAMPLES - pi
    if f is None:
        values = abs(_on_torus(only_scalar(of_same_modulus(p), "p"), angles)) ** 2
    else:
        values = _on_torus(only_scalar(trigonometric(f), "f"), angles)
        if not numpy.allclose(values.imag, 0, atol=1e-9 * abs(values).max()):
            raise InputError("f is not real on the torus, so 1/f is no density.")
    positive = numpy.ma.masked_less_equal(values.real, 0)
    if not positive.count():
        raise InputError("There is no density to plot: its denominator is nowhere positive.")
    axes = figure.subplots()
    image = axes.imshow(1 / positive.T, origin="lower", extent=(-pi, pi) * 2, norm=LogNorm())
    axes.set_xticks(_quarter_turns(), _TICKS)
    axes.set_yticks(_quarter_turns(), _TICKS)
    axes.set(xlabel="θ = arg z", ylabel="φ = arg w")
    figure.colorbar(image, label="1/|p|²" if f is None else "1/f")
    return saved(figure, path)


def plot_roots(p: object, path: PlotPath | None = None) -> Figure:
    """Draw the roots in w of p(z, w) as z goes round the circle. A stable p has none in the disc.

    Parameters
    ----------
    p
        A polynomial, as for `xo.stable`. Of a square matrix, the determinant is taken.
    path
        A file to save the figure to. Its name ends in .pdf, .png or .svg.

    Returns
    -------
    matplotlib.figure.Figure
        It is drawn in floating point, and proves nothing.

    Raises
    ------
    InputError
        If p does not depend on w, matplotlib is missing, or the file cannot be written.
    UndecidedError
        If the coefficients have symbols.

    Examples
    --------
    >>> import exactop as xo
    >>> xo.plot_roots("3 + z + I*w").axes[0].get_xlabel()
    'Re w'
    """
    if path is not None:
        check_plot_path(path)
    return roots_figure(*read_analytic(p), path)


def roots_figure(p: Polynomial, variables: Variables, path: PlotPath | None) -> Figure:
    figure = new_figure(5.5, 4.5)
    import numpy
    from matplotlib.patches import Circle

    scalar, (z, w) = p.det(), variables.meanings
    if not scalar.degree[1]:
        raise InputError(
            f"The polynomial does not depend on {w}, so it has no roots in {w} to plot."
        )
    angles = numpy.linspace(-pi, pi, _ROOT_SAMPLES, endpoint=False)
    found = [numpy.roots(row[::-1]) for row in _slices(scalar, angles)]
    roots = numpy.concatenate(found)
    colours = numpy.repeat(angles, [len(group) for group in found])
    axes = figure.subplots()
    axes.add_patch(Circle((0, 0), 1, facecolor="0.92", edgecolor="0.3"))
    dots = axes.scatter(roots.real, roots.imag, s=4, c=colours, cmap="hsv", vmin=-pi, vmax=pi)
    moduli = numpy.maximum(numpy.abs(roots), 1)
    reach = 1.1 * min(moduli.max(), _VIEW * moduli.min()) if len(roots) else 1.1
    axes.set(
        xlim=(-reach, reach), ylim=(-reach, reach), xlabel=f"Re {w}", ylabel=f"Im {w}", aspect=1
    )
    figure.colorbar(dots, label=f"θ = arg {z}").set_ticks(_quarter_turns(), labels=_TICKS)
    return saved(figure, path)


def _quarter_turns() -> list[float]:
    return [k * pi / 2 for k in range(-2, 3)]


def _slices(p: Polynomial, angles: Any) -> Any:
    """For each z, the coefficients in w, the constant term first and negative powers last."""
    import numpy

    require_numbers(p)
    table = numpy.zeros((len(angles), 2 * p.degree[1] + 1), complex)
    for (i, j), c in nonzero_terms(p).items():
        table[:, j] += complex(c) * numpy.exp(1j * i * angles)
    if not numpy.isfinite(table).all():
        raise InputError("The coefficients are too large to plot. Divide them by a constant.")
    return table


def _on_torus(p: Polynomial, angles: Any) -> Any:
    """The values, with z along the first axis."""
    import numpy

    m = p.degree[1]
    powers = [*range(m + 1), *range(-m, 0)]
    return _slices(p, angles) @ numpy.exp(1j * numpy.outer(powers, angles))
