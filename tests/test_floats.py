"""Floats lose no digit, are averaged only within rounding, and say how they were read."""

import json
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from click.testing import CliRunner

import exactop as xo
from exactop.cli import main
from exactop.stability.stability_test.rouche import is_within_margin

signal = pytest.importorskip("scipy.signal")

AVERAGED = "were averaged"
DEPENDS = "depends on how the floats are read"
EDGE = {(0, 0): 1, (1, 0): 0.6, (2, 0): -0.28}


def says(answer, words):
    return words in " ".join(answer.notes)


def exact(fraction):
    return xo.scalar(Fraction(fraction))


def run(*arguments):
    result = CliRunner().invoke(main, [*map(str, arguments), "--format", "json"])
    return result.exit_code, json.loads(result.stdout) if result.stdout else result.output


def autocorrelation(seed, method, dtype):
    """The grid of level (1,2) in floats, and the exact functional of the same data."""
    random = np.random.default_rng(seed)
    x = random.normal(size=(7, 9)) + seed % 3
    x = (x + 1j * random.normal(size=x.shape) if np.dtype(dtype).kind == "c" else x).astype(dtype)
    if method == "fft":
        spectrum = np.fft.fft2(x, (13, 17))
        whole = np.fft.fftshift(np.fft.ifft2(spectrum * spectrum.conj()))
    else:
        whole = signal.correlate2d(x, x)
    return whole[5:8, 6:11], x


def by_index(grid):
    return {(i - 1, j - 2): grid[i, j] for i in range(3) for j in range(5)}


def noisy_matrix(dtype=complex):
    exact_matrix = xo.to_numpy(xo.random_functional((1, 2), 3).C)
    rotation = np.linalg.qr(np.random.default_rng(0).normal(size=(6, 6)))[0].astype(dtype)
    return rotation.T @ (rotation @ exact_matrix.astype(dtype)), exact_matrix


# Reading


@pytest.mark.parametrize(
    ("value", "digits"),
    [
        (0.9999999999999999, "0.9999999999999999"),
        (sympy.Float(0.9999999999999999), "0.9999999999999999"),
        (sympy.Float("0.1", 40), "0.1"),
        (sympy.Float("-0." + "123456789" * 5), "-0." + "123456789" * 5),
        (sympy.Float("1.25e-400", 3), "1.25e-400"),
        (sympy.Float(np.float32(0.1)), "0.1"),
        (np.float32(0.1), "0.1"),
        (np.float16(0.1), "0.1"),
        (np.longdouble("0.1"), "0.1"),
        (Decimal("0.1" + "0" * 40 + "1"), "0.1" + "0" * 40 + "1"),
    ],
)
def test_a_float_is_its_shortest_decimal_wherever_it_stands(value, digits):
    expected = exact(digits)
    assert xo.scalar(value) == expected
    assert xo.polynomial({(1, 0): value}).coefficient(1, 0)[0, 0] == expected
    holder = sympy.Matrix if isinstance(value, sympy.Float) else np.array
    assert xo.Matrix.from_rows(holder([[value]]))[0, 0] == expected
    assert xo.MatrixPolynomials([holder([[value]])]).moments[0][0, 0] == expected
    assert xo.Functional.from_matrix(holder([[value]]), (0, 0)).moments[0, 0] == expected


def test_the_last_digit_of_a_sympy_float_decides():
    v = 0.9999999999999999
    assert xo.Functional.from_matrix(sympy.Matrix([[1, v], [v, 1]]), (1, 0)).positivity()
    assert xo.stable(1 - v * sympy.Symbol("z"))


@pytest.mark.parametrize("bits", [11, 24, 70, 200])
def test_a_sympy_float_comes_back_from_its_decimal(bits):
    for number in [sympy.pi, sympy.Rational(-1, 3), sympy.Integer(2) ** -90, sympy.E**99]:
        value = sympy.Float(number.evalf(80), precision=bits)
        assert sympy.Float(xo.scalar(value).to_sympy(), precision=bits) == value
        with xo.floats("binary"):
            assert xo.scalar(value).to_sympy() == sympy.Rational(value)


def test_print_options_lose_no_digit():
    with np.printoptions(legacy="1.13"):
        assert xo.scalar(np.float64(1) / 3) == exact("0.3333333333333333")


def test_binary_reads_floats_and_decimal_numerals_only():
    with xo.floats("binary"):
        assert xo.scalar(0.1) == xo.scalar("0.1") == xo.scalar("2*(5e-2)") == exact(0.1)
        assert xo.scalar(np.complex64(0.1j)).imag == exact(Fraction(13421773, 2**27))
        assert xo.scalar("1/10") == xo.scalar(Decimal("0.1")) == exact("1/10")
        assert xo.scalar(str(10**25)) == 10**25
        with pytest.raises(xo.InputError, match="range of doubles"):
            xo.scalar("1e400")
    assert xo.scalar(0.1) == exact("1/10")
    with pytest.raises(xo.InputError, match="decimal"), xo.floats("hex"):
        pass


@pytest.mark.parametrize("value", [float("nan"), np.float32("inf"), complex(0, float("inf"))])
def test_only_finite_floats_are_numbers(value):
    with pytest.raises(xo.InputError, match="finite"):
        xo.scalar(value)


def test_a_binary_file_keeps_the_type_of_its_floats(tmp_path):
    np.save(path := tmp_path / "r.npy", np.array([1, 0.1], np.float32))
    assert run("moments", path, "--layout", "list")[1]["moments"]["1,0"] == "1/10"
    stored = run("moments", path, "--layout", "list", "--floats", "binary")[1]["moments"]["1,0"]
    assert stored == f"13421773/{2**27}"


# Means


@pytest.mark.parametrize("method", ["fft", "correlate2d"])
@pytest.mark.parametrize("dtype", [np.float64, np.complex128, np.float32, np.complex64])
def test_computed_autocorrelations_are_accepted(method, dtype):
    for seed in range(24):
        grid, x = autocorrelation(seed, method, dtype)
        L = xo.Functional.from_moments(by_index(grid))
        assert says(L, AVERAGED) != np.array_equal(grid, grid[::-1, ::-1].conj())
        assert L.positivity()
        lag = np.sum(x[1:, :-2].astype(complex) * x[:-1, 2:].conj())
        assert abs(complex(L.moments[1, -2]) - lag) < 100 * np.finfo(dtype).eps * abs(grid[1, 2])


def test_some_of_those_autocorrelations_are_not_hermitian():
    grids = [autocorrelation(seed, "fft", np.complex128)[0] for seed in range(6)]
    assert not all(np.array_equal(grid, grid[::-1, ::-1].conj()) for grid in grids)


def test_the_mean_is_exact_and_an_exact_entry_stays():
    L = xo.Functional.from_moments({(0, 0): 1 + 1e-17j, (1, 0): 0.3, (-1, 0): 0.1 + 0.2})
    assert L.moments[0, 0] == 1
    assert L.moments[1, 0] == exact("0.30000000000000002")
    L = xo.Functional.from_moments({(0, 0): 1, (1, 0): Fraction(1, 3), (-1, 0): 1 / 3})
    assert L.moments[-1, 0] == exact("1/3")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (0.3, 0.3 + 1e-12),
        (np.float32(0.3), np.float32(0.3001)),
        (Fraction(3, 10), Fraction(3, 10) + Fraction(1, 10**30)),
        ("0.3", "0.3000000000000000000000001"),
        (Decimal("0.3"), Decimal("0.30000000000000004")),
    ],
)
def test_other_differences_are_refused(first, second):
    with pytest.raises(xo.InputError, match="conjugates"):
        xo.Functional.from_moments({(0, 0): np.float32(1), (1, 0): first, (-1, 0): second})


def test_every_answer_from_means_says_so():
    L = xo.Functional.from_matrix(noisy_matrix()[0], (1, 2))
    small = xo.Functional.from_moments({(0, 0): 1, (1, 0): 0.3, (-1, 0): 0.1 + 0.2})
    answers = [
        *(L, L.moments, L.positivity(), L.level(1, 1), L.parameters(), L.swapped()),
        *(L.extend((1, 2)), xo.levinson(L), xo.verblunsky(L), xo.maximum_entropy(small)),
        *(xo.bernstein_szego(small), xo.report(small), pickle.loads(pickle.dumps(L)).positivity()),
        xo.factor({(0, 0): 1, (1, 0): 0.3, (-1, 0): 0.1 + 0.2}),
    ]
    for answer in answers:
        assert says(answer, AVERAGED), type(answer)
        assert pickle.loads(pickle.dumps(answer)).notes == answer.notes
    assert repr(xo.report(small)).count(AVERAGED) == 1
    assert AVERAGED in " ".join(xo.latex(L.positivity()).split())


@pytest.mark.parametrize("dtype", [np.complex128, np.complex64])
def test_matrices_and_blocks(dtype):
    noisy, clean = noisy_matrix(dtype)
    for made in (
        xo.Functional.from_matrix(noisy, (1, 2)),
        xo.MatrixPolynomials.from_matrix(noisy, 3),
        xo.MatrixPolynomials([noisy]),
    ):
        assert says(made, AVERAGED)
        assert np.allclose(xo.to_numpy(made.C), clean, atol=1e-5 * abs(clean[0, 0]))
    assert says(xo.maximum_entropy([noisy[:3, :3]]), AVERAGED)
    noisy[4, 1] += 1
    with pytest.raises(xo.InputError, match=r"entry \[4,1\].*put their mean"):
        xo.Functional.from_matrix(noisy, (1, 2))


@pytest.mark.parametrize("dtype", [np.complex128, np.complex64])
@pytest.mark.parametrize("layout", ["grid", "matrix", "blocks"])
@pytest.mark.parametrize("suffix", ["npy", "csv"])
def test_files(tmp_path, suffix, layout, dtype):
    matrix = noisy_matrix(dtype)[0]
    arrays = {
        "grid": autocorrelation(1, "fft", dtype)[0],
        "matrix": matrix,
        "blocks": matrix[:, :3],
    }
    array, path = arrays[layout], tmp_path / f"c.{suffix}"

    def check():
        np.save(path, array) if suffix == "npy" else np.savetxt(path, array, delimiter=",")
        return run("check", path, "--layout", layout)

    status, answer = check()
    assert status == 0
    assert AVERAGED in answer["notes"][0]
    array[-1, -1] += abs(array).max() / 100
    with pytest.raises(xo.InputError, match=f"row {len(array)}, column {array.shape[1]}.*mean"):
        np.save(path, array) if suffix == "npy" else np.savetxt(path, array, delimiter=",")
        xo.read_functional(path, layout=layout)


# Verdicts


def test_positivity_that_rests_on_the_reading():
    # The determinant (1 - b)(1 + b - 2a²) of T(1, a, b) is 0 for the decimals.
    assert 1 + Fraction(-0.28) - 2 * Fraction(0.6) ** 2 > 0
    found = xo.Functional.from_moments(EDGE).positivity()
    assert found.verdict == "positive_semidefinite"
    assert says(found, "it is: positive definite")
    with xo.floats("binary"):
        L = xo.Functional.from_moments(EDGE)
    assert L.positivity()
    assert says(L.positivity(), "it is: positive semidefinite")
    assert not L.positivity((1, 0)).notes
    with pytest.raises(xo.NotPositiveError, match=r"xo.floats..binary"):
        xo.Functional.from_moments(EDGE).level(2, 0)
    assert says(xo.extend(EDGE, (3, 0)), "it is: extendable")
    assert not xo.extend(EDGE, (2, 0)).notes


def test_exact_input_has_one_reading():
    typed = {key: str(value) for key, value in EDGE.items()}
    assert not xo.Functional.from_moments(typed).positivity().notes
    assert not xo.stable("1 - 0.3*z - 0.7*w").notes


def test_parameters_that_rest_on_the_reading():
    assert Fraction(0.28) ** 2 + Fraction(0.96) ** 2 < 1
    found = xo.Functional.from_parameters({(1, 0): 0.28 + 0.96j}).positivity()
    assert not found
    assert says(found, "it is: positive definite")


def test_a_butterworth_filter_that_rests_on_the_reading():
    a = signal.butter(10, 0.013)[1]
    decimal = xo.stable(a)
    with xo.floats("binary"):
        binary = xo.stable(coefficients=list(a))
    assert says(decimal, DEPENDS) == says(binary, DEPENDS) == (decimal.stable != binary.stable)
    assert not xo.stable(signal.butter(4, 0.2)[1]).notes


def test_stability_in_two_variables_that_rests_on_the_reading():
    assert Fraction(0.3) + Fraction(0.7) < 1
    table = [[1, -0.3], [-0.7, 0]]
    assert not xo.stable(coefficients=table)
    assert says(xo.stable(coefficients=table), "it is: stable")
    # Here the first answer is "stable", and must not be carried over.
    status, answer = run("stable", "1 - 0.7*z - 0.3*w", "--floats", "binary")
    assert status == 0
    assert "it is: not stable" in answer["notes"][0]
    assert not xo.stable(coefficients=[[1, -0.3], [-0.6, 0]]).notes


def test_stability_is_carried_over_only_within_the_margin():
    p = xo.polynomial("3 - z - I*w")
    assert is_within_margin(p, p + xo.scalar("9/10"))
    assert not is_within_margin(p, p - xo.scalar(1))
    # The least modulus, 1e-6, lies between the samples.
    p = xo.polynomial("2.000001 - (3 + 4*I)/5*z - (5 + 12*I)/13*w")
    assert not is_within_margin(p, p - xo.scalar("1e-6"))


def test_a_factor_that_rests_on_the_reading():
    found = xo.factor({(0, 0): 2, (1, 0): -0.3, (-1, 0): -0.3, (2, 0): -0.7, (-2, 0): -0.7})
    assert not found
    assert says(found, "it is: factorable")


# Tables of coefficients


def test_a_table_of_coefficients():
    table = [[1, -0.9], [-0.9, 0.5]]
    for found in (xo.stable(coefficients=table), xo.stable(np.array(table))):
        z, w = found.zero
        assert xo.scalar(1) - exact("9/10") * (z + w) + z * w / 2 == 0
    assert xo.stable(np.array([[4, 1j, 0], [2, 0, 3]])).p == xo.polynomial(
        "4 + I*w + 2*z + 3*z*w^2"
    )
    assert xo.stable(coefficients=[2, "1/3"]).p == xo.polynomial("2 + z/3")
    assert xo.stable(xo.Matrix.from_rows(table))
    for neither_or_both in ({}, {"p": "z", "coefficients": [1]}):
        with pytest.raises(xo.InputError, match="not both"):
            xo.stable(**neither_or_both)


@pytest.mark.parametrize("table", [[[1, -0.9], [-0.9, 0.5]], [1, -0.5], [["1", "1/2", 0]]])
@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (xo.stable, "coefficients="),
        (lambda p: xo.least_squares_inverse(p, (1, 1)), "NumPy array"),
        (lambda p: xo.spectral_moments((1, 1), p=p), "NumPy array"),
        (xo.factor, "mapping"),
        (xo.outer_factor, "mapping"),
    ],
)
def test_a_list_of_numbers_is_not_taken_for_a_constant_matrix(table, function, advice):
    with pytest.raises(xo.InputError, match=advice):
        function(table)


def ending(answer):
    """The notes of an answer, or its refusal."""
    try:
        return " ".join(answer().notes)
    except xo.NotPositiveError as refusal:
        return str(refusal)


@pytest.mark.parametrize("reading", ["decimal", "binary"])
@pytest.mark.parametrize(
    "answer",
    [
        # With 0.6 and -0.28 as decimals the matrix is singular, and the others vanish at z = 1.
        lambda x: xo.derive({(0, 0): 1, (1, 0): 0.6, (2, 0): -0.28 + x}),
        lambda x: xo.derive(xo.Functional.from_moments({(0, 0): 1, (1, 0): 0.6, (2, 0): x - 0.28})),
        lambda x: xo.derive({(0, 0): 1, (1, 0): 0.6, (2, 0): x - 0.28}, (3, 0), extend=True),
        lambda x: xo.spectral_moments((1, 0), p=np.array([1 + x, -0.7, -0.3]), digits=3),
        lambda x: xo.spectral_moments(
            (1, 0), f=1 + x - 0.7 * cosine(1) - 0.3 * cosine(2), digits=3
        ),
    ],
)
def test_derivations_and_weights_say_when_the_readings_disagree(answer, reading):
    with xo.floats(reading):
        assert "depends on how the floats are read" in ending(lambda: answer(0))
        assert ending(lambda: answer(0.1)) == ""


def cosine(k):
    z = sympy.Symbol("z")
    return (z**k + z**-k) / 2


@pytest.mark.parametrize(
    "answer",
    [
        lambda digits: xo.scalar("sqrt(2)").rounded(digits),
        lambda digits: xo.to_text(xo.scalar("sqrt(2)"), digits=digits),
        lambda digits: xo.latex(xo.polynomial("z/3 + w"), digits=digits),
        lambda digits: xo.to_flint(xo.scalar("sqrt(2)"), digits),
        lambda digits: xo.stable("1 + z + w", digits),
        lambda digits: xo.factor("3 + z + 1/z", digits),
        lambda digits: xo.outer_factor("3 + z + 1/z", digits),
        lambda digits: xo.spectral_moments((1, 0), p="2 + z", digits=digits),
    ],
)
def test_digits_may_be_an_integer_of_numpy(answer):
    # Ten times this would overflow.
    assert str(answer(np.int8(20))) == str(answer(20))


def test_numpy_rounds_exactly():
    x = xo.scalar("5/3 - I/4")
    assert np.round(x) == 2
    assert np.round(x, 1) == xo.scalar("17/10 - I/5")
    assert np.round(x.real, 30) == Fraction(int("1" + "6" * 29 + "7"), 10**30)
    assert np.round(xo.Matrix.from_rows([[x, "sqrt(2)"]]), 1)[0, 1] == Fraction(7, 5)
