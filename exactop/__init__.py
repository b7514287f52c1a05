"""An exact engine for orthogonal polynomials on the bi-circle.

The names here are the public interface. Each is imported when first used, so that a small job
starts quickly.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactop.pickling import FormerModules

if TYPE_CHECKING:
    from exactop.closed_forms.derivation import derive as derive
    from exactop.documents.filter_plots import plot_density as plot_density
    from exactop.documents.filter_plots import plot_roots as plot_roots
    from exactop.documents.region_plots import plot_discs as plot_discs
    from exactop.documents.region_plots import plot_region as plot_region
    from exactop.documents.report import report as report
    from exactop.errors import ExactopError as ExactopError
    from exactop.errors import InputError as InputError
    from exactop.errors import NotPositiveError as NotPositiveError
    from exactop.errors import TooLargeError as TooLargeError
    from exactop.errors import UndecidedError as UndecidedError
    from exactop.expressions.floats import floats as floats
    from exactop.fields.fallback import exactly as exactly
    from exactop.formats.export import to_flint as to_flint
    from exactop.formats.export import to_mpmath as to_mpmath
    from exactop.formats.export import to_numpy as to_numpy
    from exactop.formats.reading import read_functional as read_functional
    from exactop.functional import Functional as Functional
    from exactop.functional import extend as extend
    from exactop.functional import random_functional as random_functional
    from exactop.identities import verify as verify
    from exactop.linalg.matrix import Matrix as Matrix
    from exactop.orthogonal.kernel import reproducing_kernel as reproducing_kernel
    from exactop.orthogonal.matrix_polynomials import MatrixPolynomials as MatrixPolynomials
    from exactop.orthogonal.one_variable import levinson as levinson
    from exactop.orthogonal.one_variable import verblunsky as verblunsky
    from exactop.polynomials.reading import polynomial as polynomial
    from exactop.printing.dialects import to_text as to_text
    from exactop.printing.latex import latex as latex
    from exactop.runtime.jobs import parallel as parallel
    from exactop.runtime.limits import limits as limits
    from exactop.scalars.reading import scalar as scalar
    from exactop.stability.bernstein_szego import bernstein_szego as bernstein_szego
    from exactop.stability.fejer_riesz.factorisation import factor as factor
    from exactop.stability.least_squares import least_squares_inverse as least_squares_inverse
    from exactop.stability.matrix_fejer_riesz.outer_factor import outer_factor as outer_factor
    from exactop.stability.maximum_entropy import maximum_entropy as maximum_entropy
    from exactop.stability.reciprocal_moments.spectral_moments import (
        spectral_moments as spectral_moments,
    )
    from exactop.stability.stability_test.stable import stable as stable
    from exactop.toeplitz.structure import is_doubly_toeplitz as is_doubly_toeplitz
    from exactop.toeplitz.structure import is_toeplitz as is_toeplitz

_HOME = {
    "ExactopError": "errors",
    "InputError": "errors",
    "NotPositiveError": "errors",
    "TooLargeError": "errors",
    "UndecidedError": "errors",
    "derive": "closed_forms.derivation",
    "plot_discs": "documents.region_plots",
    "plot_region": "documents.region_plots",
    "exactly": "fields.fallback",
    "scalar": "scalars.reading",
    "levinson": "orthogonal.one_variable",
    "verblunsky": "orthogonal.one_variable",
    "to_flint": "formats.export",
    "to_mpmath": "formats.export",
    "to_numpy": "formats.export",
    "read_functional": "formats.reading",
    "Functional": "functional",
    "extend": "functional",
    "random_functional": "functional",
    "Matrix": "linalg.matrix",
    "polynomial": "polynomials.reading",
    "report": "documents.report",
    "to_text": "printing.dialects",
    "floats": "expressions.floats",
    "latex": "printing.latex",
    "limits": "runtime.limits",
    "parallel": "runtime.jobs",
    "stable": "stability.stability_test.stable",
    "factor": "stability.fejer_riesz.factorisation",
    "bernstein_szego": "stability.bernstein_szego",
    "spectral_moments": "stability.reciprocal_moments.spectral_moments",
    "outer_factor": "stability.matrix_fejer_riesz.outer_factor",
    "maximum_entropy": "stability.maximum_entropy",
    "least_squares_inverse": "stability.least_squares",
    "plot_density": "documents.filter_plots",
    "plot_roots": "documents.filter_plots",
    "verify": "identities",
    "MatrixPolynomials": "orthogonal.matrix_polynomials",
    "is_toeplitz": "toeplitz.structure",
    "is_doubly_toeplitz": "toeplitz.structure",
    "reproducing_kernel": "orthogonal.kernel",
}
__all__ = list(_HOME)

# Last in the list, so that it is asked only for modules that do not exist.
sys.meta_path.append(FormerModules())


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module 'exactop' has no attribute {name!r}")
    return getattr(import_module(f"exactop.{_HOME[name]}"), name)


def __dir__() -> list[str]:
    return sorted(_HOME)
