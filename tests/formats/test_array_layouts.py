"""Each layout is built here from its definition, with complex moments and n != m."""

import io
import json
import zlib
from itertools import product

import numpy as np
import pytest

from exactop.errors import InputError, TooLargeError
from exactop.functional import Functional
from exactop.runtime import limits

DATA = np.array([[1, 2j, 0, 1], [3, -1, 1 + 1j, 2], [0, 1j, 2, -2]])


def c(i, j):
    cells = list(product(range(3), range(4)))
    return sum(DATA[k + i, l + j] * DATA[k, l].conj() for k, l in cells if (k + i, l + j) in cells)


MONOMIALS = [(i, j) for i in (1, 0) for j in (2, 1, 0)]
ARRAYS = {
    "matrix": np.array([[c(k - i, l - j) for k, l in MONOMIALS] for i, j in MONOMIALS]),
    "grid": np.array([[c(i, j) for j in range(-2, 3)] for i in range(-1, 2)]),
    "blocks": np.array([[c(i, p - q) for q in range(3)] for i in range(2) for p in range(3)]),
    "data": DATA,
}


def expected(n=1, m=2):
    box = product(range(-n, n + 1), range(-m, m + 1))
    return Functional.from_moments({key: complex(c(*key)) for key in box}).moments


def as_text(array, delimiter=","):
    np.savetxt(buffer := io.StringIO(), array, delimiter=delimiter)
    return buffer.getvalue()


def as_mat(compress=True, **variables):
    pytest.importorskip("scipy.io").savemat(
        buffer := io.BytesIO(), variables, do_compression=compress
    )
    return buffer.getvalue()


WRITERS = {
    "csv": as_text,
    "titled": lambda array: "Sample of 3 May at noon today\n\n" + as_text(array, " "),
    "json": lambda array: json.dumps(array.astype(str).tolist()),
    "npy": lambda array: array,
    "fortran npy": lambda array: np.asfortranarray(array.astype(">c8")),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("layout", ARRAYS)
def test_every_layout_gives_the_same_moments(read, layout, writer):
    level = (1, 2) if layout == "data" else None
    assert read(WRITERS[writer](ARRAYS[layout]), layout=layout, level=level).moments == expected()


@pytest.mark.parametrize("layout", ARRAYS)
def test_a_lower_level_is_a_part(read, layout):
    assert read(ARRAYS[layout], layout=layout, level=(1, 1)).moments == expected(1, 1)


def test_blocks_are_stacked_as_each_tool_stacks_them(read):
    blocks = ARRAYS["blocks"].reshape(2, 3, 3)
    assert read(blocks, layout="blocks").moments == expected()
    matlab = as_mat(C=np.dstack(list(blocks)), other=np.eye(2))
    assert read(matlab, layout="blocks", variable="C").moments == expected()
    with pytest.raises(InputError, match="variable=: 'C', 'other'"):
        read(matlab, layout="blocks")


@pytest.mark.parametrize(
    "content",
    [
        "1,0.1+0.5i",
        "1\n0.1 + 0.5i",
        "Value\n1\n0.1+0.5i",
        "im;re\n0;1\n0,5;0,1",
        np.array([1, 0.1 + 0.5j], np.complex64),
    ],
)
def test_a_list_is_in_the_variable_z(read, content):
    moments = Functional.from_moments({(0, 0): 1, (1, 0): "1/10 + I/2"}).moments
    assert read(content, layout="list").moments == moments


def test_a_toeplitz_matrix_needs_its_shape(read):
    content = "2,-i\ni,2"
    with pytest.raises(InputError, match=r"level=\(1, 0\) or level=\(0, 1\)"):
        read(content, layout="matrix")
    in_z = read(content, layout="matrix", level=(1, 0)).moments
    in_w = read(content, layout="matrix", block_size=2).moments
    assert in_z == in_w.swapped() == Functional.from_moments({(0, 0): 2, (1, 0): "I"}).moments


def test_a_first_row_of_words_needs_a_decision(read):
    with pytest.raises(InputError, match="skip_rows=1 or skip_rows=0"):
        read("r\n2\n1", layout="list")
    assert read("r\n2\n1", layout="list", skip_rows=0).degree == (2, 0)
    assert read("r\n2\n1", layout="list", skip_rows=1).degree == (1, 0)


def spoiled(layout, cell, value):
    array = ARRAYS[layout].copy()
    array[cell] = value
    return array


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (DATA, {}, r"shape \(3, 4\).*layout="),
        (DATA, {"layout": "data"}, "level="),
        (DATA, {"layout": "matrix"}, "is square"),
        (DATA, {"layout": "grid"}, r"\(2n\+1\) by \(2m\+1\)"),
        (DATA, {"layout": "list"}, "one row or one column"),
        (DATA, {"layout": "blocks"}, "one below another"),
        (spoiled("matrix", (4, 2), 99), {"layout": "matrix"}, r"row 5, column 3: .*c\[1,-1\]"),
        (spoiled("grid", (0, 1), 99), {"layout": "grid"}, "row 1, column 2, .* conjugates"),
        (spoiled("data", (2, 1), np.nan), {"layout": "data"}, r"\[2, 1\].* NaN"),
        (ARRAYS["matrix"], {"layout": "matrix", "block_size": 4}, "no blocks of size 4"),
        ("2,1\n0,2", {"layout": "matrix", "block_size": 1}, "conjugates"),
        ("1,2\n3", {"layout": "data", "level": (0, 0)}, "row 2: It has 1 cells"),
        ("0,1\n5,6\n7,8", {"layout": "data", "level": (0, 0)}, "could be a header"),
        ("Run of 3\n1 2 3\n4 5 6", {"layout": "data", "level": (0, 0)}, "could be a header"),
        ("2\n# c1\n1\n\n0", {"layout": "list"}, "row 4: A value may be missing"),
        ("value", {"layout": "list"}, "is empty"),
        ("NaN,1\n1,2", {"layout": "blocks"}, "row 1: NaN is NaN"),
        ("1\n#N/A\n0", {"layout": "list"}, "row 2, column 1: #N/A"),
        (np.array([{}]), {"layout": "list"}, "pickled"),
        (np.array(["1"]), {"layout": "list"}, "not numbers"),
        (np.zeros((0, 3)), {"layout": "list"}, "no table"),
        (b"\x93NUMPY\x01\x00\x03\x00{((", {"layout": "list"}, "damaged"),
        (b"MATLAB 7.3 MAT-file", {"layout": "list"}, "-v7"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_named_with_its_place(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


@pytest.mark.parametrize(("shape", "message"), [((9, 9), "cut short"), ((10**9, 10**9), "cells=N")])
def test_a_header_is_not_believed(read, shape, message):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(buffer := io.BytesIO(), header)
    with pytest.raises(InputError, match=message):
        read(buffer.getvalue(), layout="grid")


def test_a_mat_file_is_measured_unpacked(read):
    content = as_mat(x=np.zeros((100, 100)))
    assert len(content) < 1000 < len(zlib.decompress(content[136:]))
    with limits.raised(file_size=1000), pytest.raises(TooLargeError, match="Unpacked"):
        read(content, layout="grid")


def test_a_damaged_mat_file_is_a_clear_error(read):
    content = bytearray(as_mat(compress=False, x=np.eye(3)))
    content[176] = 0xFF  # The type of the data, which SciPy uses as an index unchecked.
    with pytest.raises(InputError, match="damaged"):
        read(bytes(content), layout="grid")


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(("layout", "expected"), [("data", 4), ("blocks", 0)])
def test_an_empty_last_column_is_padding_only_if_the_user_says_so(
    read, delimiter, layout, expected
):
    text = "2,1,\n1,2,\n0,0,\n0,0,\n".replace(",", delimiter)
    options = {"layout": layout, "level": (1, 1)}
    with pytest.raises(InputError, match=r"Column 3 is empty.*columns=2"):
        read(text, **options)
    with pytest.raises(InputError, match="2 columns of values, not 3"):
        read(text, columns=3, **options)
    assert read(text, columns=2, **options).moments[1, 0] == expected


def test_an_empty_row_does_not_close_up_data(read):
    with pytest.raises(InputError, match="row 2: A value may be missing"):
        read("1,2,3\n,,\n4,5,6\n7,8,9", layout="data", level=(1, 0))


def test_a_signal_with_decimal_commas_is_not_taken_for_two_columns(read):
    text, options = "1,5\n-2,5\n", {"layout": "data", "level": (0, 0)}
    with pytest.raises(InputError, match=r"delimiter=.comma. or decimal=.comma."):
        read(text, **options)
    assert read(text, decimal="comma", **options).moments[0, 0] == 8.5
    assert read(text, delimiter="comma", **options).moments[0, 0] == 55
