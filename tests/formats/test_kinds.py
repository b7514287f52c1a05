"""Files that say what they are: Octave's, Matrix Market, Mathematica's, workbooks and images."""

import io
import struct
import zipfile
import zlib

import numpy as np
import openpyxl
import pytest
from PIL import Image

from exactop.errors import InputError, TooLargeError
from exactop.formats import source
from exactop.runtime import limits

X = np.array([[3, 1, 4], [1, 5, 9], [2, 6, 5], [3, 5, 8]])
Z = [[1, 2j, 0], [3, -1, 1.5 + 1j]]
H = np.array([[4, 1 - 2j, 0], [1 + 2j, 5, 0.5j], [0, -0.5j, 6]])

OCTAVE = {
    "X": X,
    "Z": Z,
    "diagonal": np.diag([3, 1, 4]),
    "wide": np.eye(2, 3),
    "cdiagonal": np.diag([1 + 2j, 3]),
    "permutation": np.eye(3)[:, [1, 2, 0]],
    "range": [[1, 3, 5, 7]],
    "falling": [[1, 0.75, 0.5, 0.25, 0]],
    "tenths": [[k * 0.1 for k in range(6)]],
    "S": [[0, 2, 0], [7, 0, 0]],
    "ZS": Z,
    "BS": [[1, 0], [1, 1]],
    "scalar": [[2.5]],
    "cscalar": [[1 - 2j]],
    "single_": [[0.1, 0.5]],
    "bytes": X,
    "small": [[-3]],
    "flags": X > 4,
    "flag": [[1]],
    "blocks": [[9, 1], [1, 9], [1, 2], [3, 1], [0, 1], [1, 0]],
    "shared": [[1, 2]],
}
MARKET = {
    "general": X,
    "symmetric": H.real,
    "hermitian": H,
    "skew": [[0, 2, -3], [-2, 0, 5], [3, -5, 0]],
}


def written(save, *arguments, **options):
    save(buffer := io.BytesIO(), *arguments, **options)
    return buffer.getvalue()


def picture(array, form="PNG", **options):
    return written(Image.fromarray(array).save, form, **options)


def book(rows, corner=(1, 1)):
    workbook = openpyxl.Workbook()
    workbook.create_sheet("an empty sheet")
    for r, row in enumerate(rows, corner[0]):
        for c, value in enumerate(row, corner[1]):
            workbook.active.cell(r, c, value)
    return written(workbook.save)


def edited(content, old, new, method=zipfile.ZIP_DEFLATED):
    original = zipfile.ZipFile(io.BytesIO(content))
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as archive:
        for name in original.namelist():
            archive.writestr(name, original.read(name).replace(old, new))
    return buffer.getvalue()


@pytest.mark.parametrize("name", OCTAVE)
def test_octaves_type_is_obeyed(cells, sample, name):
    rows, _ = cells(sample("octave_all.txt"), variable=name, layout="blocks")
    assert np.array_equal(rows, OCTAVE[name])


@pytest.mark.parametrize(
    ("header", "expected"), [("0 0.3 0.1", [0, 0.1, 0.2, 0.3]), ("5.3 4.2 -1.1", [5.3])]
)
def test_a_range_ends_where_octave_ends_it(cells, header, expected):
    assert cells(f"# name: r\n# type: range\n# base, limit, increment\n{header}")[0] == [expected]


def test_a_lone_variable_needs_no_name(cells, sample, read):
    assert np.array_equal(cells(sample("octave_matrix.txt"))[0], X)
    rows = "# name: c\n# type: matrix\n# rows: 2\n# columns: 3\n 0 0 2\n 1 0 0.5\n"
    assert str(read(rows).moments[1, 0]) == "1/2"


@pytest.mark.parametrize(
    ("variable", "message"),
    [
        (None, "variable=: 'X', 'Z'"),
        ("inner", "variable=: 'X', 'Z'"),
        ("words", "type string"),
        ("cells", "type cell"),
        ("record", "type scalar struct"),
        ("empty", "no table"),
    ],
)
def test_what_is_no_matrix_is_refused_by_name(cells, sample, variable, message):
    with pytest.raises(InputError, match=message):
        cells(sample("octave_all.txt"), variable=variable)


@pytest.mark.parametrize("storage", ["array", "coordinate"])
@pytest.mark.parametrize("symmetry", MARKET)
def test_matrix_markets_banner_is_obeyed(cells, sample, storage, symmetry):
    assert np.array_equal(cells(sample(f"{storage}_{symmetry}.mtx"))[0], MARKET[symmetry])


@pytest.mark.parametrize(
    "content",
    [
        "{{1, 2 I, 0}, {3, -1, 3/2 + I}}",
        "(* Created with the Wolfram Language : www.wolfram.com *)\n"
        "{{1., 2*I, 0},\n {3, -1, 15.`*^-1 + \\\n I}}\n",
        "{1, Complex[0, 2], 0 E}\n{Sqrt[9], -1, Rational[3, 2] + I}",
    ],
)
def test_mathematicas_lists_are_read(cells, content):
    assert cells(content)[0] == Z


def test_a_workbook_is_read_by_sheet(cells, read, sample):
    content = sample("pandas_sheets.xlsx")
    assert np.array_equal(cells(content, variable="dated")[0], X)
    assert str(read(content, variable="rows").moments[1, 0]) == "1/3"
    with pytest.raises(InputError, match="sheets with variable=: 'dated', 'rows'"):
        cells(content)


def test_columns_of_a_workbook_have_the_sheets_numbers(cells):
    content = book([["A title"], [], ["year", "x"], [1990, 1.234], [1991, "0,5"]], corner=(2, 3))
    with pytest.raises(InputError, match='3 "year", 4 "x"'):
        cells(content)
    assert cells(content, column=4, decimal="comma")[0] == [[1.234], [0.5]]


def test_a_formula_gives_its_stored_result_or_a_refusal(cells):
    content = book([[5], ["=A1+1"]])
    with pytest.raises(InputError, match=r"row 2, column 1: =A1\+1 is a formula"):
        cells(content)
    calculated = edited(content, b'fullCalcOnLoad="1"', b"")
    empty = b"<v />" if b"<v />" in edited(content, b"", b"", zipfile.ZIP_STORED) else b"<v></v>"
    assert cells(edited(calculated, empty, b"<v>6</v>"))[0] == [[5], [6]]
    assert cells(edited(calculated, empty, b"<v>0</v>"))[0] == [[5], [0]]
    with pytest.raises(InputError, match="is a formula"):
        cells(edited(content, empty, b"<v>0</v>"))


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_an_npz_file_is_read_by_array(cells, save):
    assert cells(written(save, np.float32([0.1, 7])))[0] == [[0.1], [7]]
    assert cells(written(save, x=X, z=Z), variable="z")[0] == Z


@pytest.mark.parametrize(
    ("form", "array"),
    [
        ("PNG", X > 4),
        ("PNG", X.astype("u1")),
        ("PNG", (X * 7000).astype("u2")),
        ("TIFF", X.astype("u1")),
        ("TIFF", (X * 7000).astype(">u2")),
        ("TIFF", (X * -70000).astype("i4")),
        ("TIFF", (X / -8).astype("f4")),
    ],
)
def test_a_grey_image_gives_its_pixels(cells, form, array):
    assert np.array_equal(cells(picture(array, form))[0], array)


def png_header(width, height, bits=8):
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, bits, 0, 0, 0, 0)
    content = picture(X.astype("u1"))
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


GREY = X.astype("u1")
MM = "%%MatrixMarket matrix "
FAULTS = {
    "mode RGB": picture(np.dstack([GREY] * 3)),
    "several images": picture(GREY, "TIFF", save_all=True, append_images=[Image.new("L", (1, 1))]),
    "0 is white": picture(GREY, "TIFF", tiffinfo={262: 0}),
    "4 bits": png_header(3, 4, bits=4),
    "image is damaged": picture(GREY)[:50],
    r"\[0, 0\].* NaN": picture(np.float32([[np.nan]]), "TIFF"),
    "number of pixels is 25000000": png_header(5000, 5000),
    "more pixels": png_header(10**6, 10**6),
    "arrays with variable=: 'x', 'y'": written(np.savez, x=X, y=X),
    "pickled": written(np.savez, np.array([{}])),
    "Its compression": edited(written(np.savez, X), b"", b"", zipfile.ZIP_BZIP2),
    "XML entities": edited(book([[1]]), b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
    "workbook is damaged": edited(book([[1]]), b"</sheetData>", b""),
    "rows read": edited(book([[1]]), b'<row r="1"', b'<row r="999999999"'),
    "True is not a number": book([[1], [True]]),
    "Octave's binary": b"Octave-1-L\0",
    "promises 4 numbers, and 3": "# name: a\n# type: matrix\n# rows: 2\n# columns: 2\n1 2\n3",
    "entries is 1000000000000": "# name: a\n# type: range\n# base, limit, increment\n1 1e12 1",
    "type novel": "# name: a\n# type: novel\n1 2",
    "pattern general.* not read": MM + "coordinate pattern general\n1 1 1\n1 1",
    "promises 4 entries, and 3": MM + "array real general\n2 2\n1\n2\n3",
    "promises 3 entries, and 4": MM + "array real symmetric\n2 2\n1\n2\n2\n1",
    "row 3: .*no entry 3,1": MM + "coordinate real general\n2 2 1\n3 1 5",
    "1,2 is given twice": MM + "coordinate real symmetric\n2 2 2\n2 1 5\n1 2 5",
    "two numbers": MM + "array complex general\n1 1\n5",
    "entries is 10000000000,": MM + "coordinate real general\n100000 100000 0",
    "Its braces": "{{1, 2}, {3, 4}",
    "row 2: It has 1 cells": "{{1, 2}, {3}}",
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_is_named(cells, message):
    with limits.raised(rows=1000), pytest.raises(InputError, match=f"^file.*{message}"):
        cells(FAULTS[message])


@pytest.mark.parametrize(
    "content",
    [written(np.savez_compressed, np.zeros(9999)), book([[0] * 50] * 50)],
    ids=["npz", "xlsx"],
)
def test_an_archive_is_measured_unpacked(cells, content):
    with limits.raised(file_size=len(content)), pytest.raises(TooLargeError, match="Unpacked"):
        cells(content)


@pytest.mark.parametrize("content", [picture(GREY), book([[1]])], ids=["png", "xlsx"])
def test_a_missing_library_names_its_extra(cells, monkeypatch, content):
    monkeypatch.setattr(source, "find_spec", lambda module: None)
    with pytest.raises(InputError, match=r"exactop\[files\]"):
        cells(content)
