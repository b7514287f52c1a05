"""The names in pickles that no longer lead anywhere."""

# The modules that unversioned pickles name, by package. This list is closed.
_MODULES = {
    "bivariate": "family kernels level rows",
    "closed_forms": "admissibility algebra comparison covariances derivation factored forms "
    "formula given parts signs steps vanishing",
    "documents": "report sections",
    "fields.algebraic": "extension field functions generators indexed_root isolation numbers",
    "fields": "balls gaussian monomials precision quotient rational_functions rationals reading "
    "recipes roots scalar signs transcendental",
    "formats": "conventions",
    "functional": "face",
    "identities": "entry failures outcome relations statement verification",
    "linalg": "matrix polynomial",
    "linalg.modular": "table",
    "matrix_polynomials": "family levinson recurrences",
    "moments": "table",
    "notation": "blocks expression known",
    "parameters": "algorithm extension stage table tower verdict",
    "stability": "bernstein_szego certificate entropy factorisation grid least_squares outer "
    "points positive prose spectral_moments verdict",
}
MODULES = frozenset(
    f"exactop.{package}.{module}".rstrip(".")
    for package, modules in _MODULES.items()
    for module in ("", *modules.split())
)

_ROUNDED_KINDS = "Number Decimal Constant Symbol Sum Product Power Call Array Enclosure"

# A class or a function as a release stored it, and its name today.
RENAMED = {
    "bivariate.rows.OrthogonalRows": "Discarded",
    "bivariate.rows.Strip": "Discarded",
    "closed_forms.factored.Factored": "AtomProduct",
    "closed_forms.parts.Disc": "DerivedDisc",
    "closed_forms.signs.Signs": "AtomSigns",
    "closed_forms.steps.Step": "LevelConditions",
    "closed_forms.vanishing.Vanishing": "KZero",
    "fields.algebraic.extension.Extension": "SimpleExtension",
    "fields.recipes.Recipe": "LazyBall",
    "identities.entry.Entry": "CatalogueEntry",
    "matrix_polynomials.recurrences.Pair": "OrthonormalPair",
    # Stored trees open as what `rounded` gives.
    **{f"notation.expression.{kind}": f"Rounded{kind}" for kind in _ROUNDED_KINDS.split()},
    "parameters.table._Table": "_LetterTable",
    "stability.certificate.Certificate": "SumOfSquares",
    "stability.positive.Flaw": "NonpositiveValue",
    "matrix_polynomials.levinson.Predictors": "Discarded",
    "parameters.stage.Stage": "Discarded",
    "parameters.tower.Tower": "Discarded",
}
