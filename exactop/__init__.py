"""An exact engine for orthogonal polynomials on the bi-circle.

The names here are the public interface. Each is imported when first used, so that a small job
starts quickly.

Examples
--------
>>> import exactop as xo
>>> L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "1/2"})
>>> L.level(1, 0).monic[0]
z - 1/2
"""

import ast
import sys
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from exactop.pickling import FormerModules

__version__ = "0.1.0"

# The one list of exports: type checkers and editors follow it, and `_homes` reads it.
if TYPE_CHECKING:
    from exactop.closed_forms.compare import Comparison as Comparison
    from exactop.closed_forms.formula import Formula as Formula
    from exactop.closed_forms.formula import FormulaMatrix as FormulaMatrix
    from exactop.documents.filter_plots import plot_density as plot_density
    from exactop.documents.filter_plots import plot_roots as plot_roots
    from exactop.documents.region_plots import plot_discs as plot_discs
    from exactop.documents.region_plots import plot_region as plot_region
    from exactop.documents.report import Report as Report
    from exactop.documents.report import report as report
    from exactop.errors import DivisionByZeroError as DivisionByZeroError
    from exactop.errors import ExactopError as ExactopError
    from exactop.errors import InputError as InputError
    from exactop.errors import NoSuchEntryError as NoSuchEntryError
    from exactop.errors import NotPositiveError as NotPositiveError
    from exactop.errors import TooLargeError as TooLargeError
    from exactop.errors import UndecidedError as UndecidedError
    from exactop.errors import WrongTypeError as WrongTypeError
    from exactop.expressions.floats import floats as floats
    from exactop.fields.fallback import exactly as exactly
    from exactop.formats.coefficient_files import read_coefficients as read_coefficients
    from exactop.formats.export import to_flint as to_flint
    from exactop.formats.export import to_mpmath as to_mpmath
    from exactop.formats.export import to_numpy as to_numpy
    from exactop.formats.reading import read_functional as read_functional
    from exactop.functional import Functional as Functional
    from exactop.functional import extend as extend
    from exactop.functional import random_functional as random_functional
    from exactop.functional.derivation import Derivation as Derivation
    from exactop.functional.derivation import derive as derive
    from exactop.functional.one_variable import Levinson as Levinson
    from exactop.functional.one_variable import Verblunsky as Verblunsky
    from exactop.functional.one_variable import levinson as levinson
    from exactop.functional.one_variable import verblunsky as verblunsky
    from exactop.identities import Outcome as Outcome
    from exactop.identities import Verification as Verification
    from exactop.identities import prove as prove
    from exactop.identities import verify as verify
    from exactop.identities.discovery.discover import Discovery as Discovery
    from exactop.identities.discovery.discover import discover as discover
    from exactop.linalg.matrix import Matrix as Matrix
    from exactop.moments.table import Moments as Moments
    from exactop.orthogonal.kernel import Kernel as Kernel
    from exactop.orthogonal.kernel import reproducing_kernel as reproducing_kernel
    from exactop.orthogonal.level import Level as Level
    from exactop.orthogonal.matrix_polynomials import MatrixPolynomials as MatrixPolynomials
    from exactop.parameters.extension import Extension as Extension
    from exactop.parameters.parameter_table import Parameters as Parameters
    from exactop.parameters.positivity import Positivity as Positivity
    from exactop.polynomials.laurent import Polynomial as Polynomial
    from exactop.polynomials.reading import polynomial as polynomial
    from exactop.printing.dialects import to_text as to_text
    from exactop.printing.latex import latex as latex
    from exactop.results import Answer as Answer
    from exactop.results import Known as Known
    from exactop.results import Result as Result
    from exactop.runtime.jobs import parallel as parallel
    from exactop.runtime.limits import limits as limits
    from exactop.scalars.reading import scalar as scalar
    from exactop.scalars.scalar import Scalar as Scalar
    from exactop.spectral.bernstein_szego import BernsteinSzego as BernsteinSzego
    from exactop.spectral.bernstein_szego import bernstein_szego as bernstein_szego
    from exactop.spectral.maximum_entropy import MaximumEntropy as MaximumEntropy
    from exactop.spectral.maximum_entropy import maximum_entropy as maximum_entropy
    from exactop.spectral.spectral_moments import (
        SpectralMoments as SpectralMoments,
    )
    from exactop.spectral.spectral_moments import (
        spectral_moments as spectral_moments,
    )
    from exactop.stability.coefficient_tables import CoefficientTable as CoefficientTable
    from exactop.stability.fejer_riesz.factorisation import Factorisation as Factorisation
    from exactop.stability.fejer_riesz.factorisation import factor as factor
    from exactop.stability.least_squares import LeastSquaresInverse as LeastSquaresInverse
    from exactop.stability.least_squares import least_squares_inverse as least_squares_inverse
    from exactop.stability.matrix_fejer_riesz.outer_factor import OuterFactor as OuterFactor
    from exactop.stability.matrix_fejer_riesz.outer_factor import outer_factor as outer_factor
    from exactop.stability.stability_test.stability_answer import Stability as Stability
    from exactop.stability.stability_test.stability_radius import StabilityMargin as StabilityMargin
    from exactop.stability.stability_test.stable import stable as stable
    from exactop.toeplitz.structure import is_doubly_toeplitz as is_doubly_toeplitz
    from exactop.toeplitz.structure import is_toeplitz as is_toeplitz
else:

    @cache
    def _homes() -> dict[str, str]:
        module = ast.parse(__spec__.loader.get_source(__name__))
        exports = next(node.body for node in module.body if isinstance(node, ast.If))
        return {alias.name: line.module for line in exports for alias in line.names}

    def __getattr__(name: str) -> object:
        if name == "__all__":
            return sorted(_homes())
        if name not in _homes():
            raise AttributeError(f"module 'exactop' has no attribute {name!r}")
        return getattr(import_module(_homes()[name]), name)

    def __dir__() -> list[str]:
        return sorted([*_homes(), "__version__"])


# Last in the list, so that it is asked only for modules that do not exist.
sys.meta_path.append(FormerModules())
