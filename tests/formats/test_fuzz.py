"""Any file gives a functional or a clear error. Set EXACTOP_FUZZ to a count for a long run."""

import csv
import io
import os

import numpy as np
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactop.errors import ExactopError
from exactop.formats.options import ARRAY_LAYOUTS, ROW_LAYOUTS, Reading
from exactop.formats.reading import contents_of
from exactop.formats.source import Source
from exactop.runtime import limits

LONG_RUN = int(os.environ.get("EXACTOP_FUZZ", "0"))
fuzz = settings(max_examples=LONG_RUN or 150, derandomize=not LONG_RUN, deadline=None)

PIECES = [
    *'0129,;\t|\n\r "#%.-+/^()[]{}:ijetuα−\0\ufeff',
    *("value", "re", "im", "sep=", "nan", "null", "1,234", "sqrt", "9" * 30, "\\u"),
    *('"moments"', '"parameters"', '"uhat"', '"digits"', '"level"', '"format"', '"1,1"'),
]


def npy(array):
    np.save(buffer := io.BytesIO(), array)
    return buffer.getvalue()


SAMPLES = [
    b"i,j,value\n0,0,4\n1,0,1/2+i\n0,1,t\n1,1,0\n-1,1,0.25\n",
    b"Title\nre;im\n1,5;0\n0,25;1\n",
    b"4 1 0\n1 4 1\n0 1 4\n",
    b'{"moments": {"0,0": 2, "1,0": "1"}, "parameters": {"1,0": 0.5}, "digits": 3}',
    b'{"parameters": {"1,1": "1/2"}, "uhat": {"1,1": 0.5}, "level": [1, 1], "real_symbols": []}',
    b"[[2, 1], [1, 2]]",
    npy(np.eye(3)),
    b",a,b\n0,2,1\n1,1,2\n",
    b'"V1" "V2"\n"1" 2 1\n"2" 1 2\n',
    b"year,x\n1990,2\n1991,1\n",
    b"{{2, 1}, {1, 2}}",
    b"%%MatrixMarket matrix coordinate complex hermitian\n2 2 2\n1 1 2 0\n2 1 1 1\n",
    b"# name: a\n# type: sparse matrix\n# nnz: 1\n# rows: 1\n# columns: 3\n1 2 7\n",
]
pieces = st.lists(st.sampled_from(PIECES), max_size=4).map(lambda x: "".join(x).encode())
readings = st.builds(
    Reading,
    layout=st.none() | st.sampled_from(ROW_LAYOUTS + ARRAY_LAYOUTS),
    decimal=st.sampled_from([None, None, "comma"]),
    column=st.sampled_from([None, None, None, 2, "x", ("1", "2")]),
    skip_rows=st.sampled_from([None, None, 0, 2]),
)


@st.composite
def damaged_files(draw):
    data = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        patch = draw(pieces | st.binary(max_size=2))
        data = data[:start] + patch + data[start + draw(st.integers(0, 6)) :]
    return data


@fuzz
@given(damaged_files() | st.binary(), readings, st.sampled_from([None, None, (1, 1)]))
def test_any_file_gives_a_functional_or_a_clear_error(data, reading, level):
    try:
        with limits.raised(level=3, exponent=100):
            contents = contents_of(Source("sample", data), level, False, reading)
            assert contents.functional().degree == contents.level
    except ExactopError as error:
        assert str(error).startswith("sample")
        assert len(str(error).encode()) < 1000


@fuzz
@given(
    st.lists(st.integers(-(10**7), 10**7), min_size=1, max_size=4),
    st.sampled_from(",;\t|"),
    st.sampled_from([".", ","]),
    st.booleans(),
    st.integers(0, 4),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le"]),
)
def test_a_spreadsheet_is_never_misread(numbers, delimiter, mark, grouped, places, encoding):
    def written(number):
        text = format(number / 10**places, f"{',' * grouped}.{places}f")
        return text if mark == "." else text.translate(str.maketrans(".,", ",."))

    rows = [(i, 0, written(number)) for i, number in enumerate(numbers)]
    csv.writer(buffer := io.StringIO(), delimiter=delimiter).writerows(rows)
    source = Source("sample", buffer.getvalue().encode(encoding))
    declared = Reading(
        layout="moments",
        decimal="point" if mark == "." else "comma",
        delimiter="comma" if delimiter == "," else None,
    )
    # Outside semicolon files a lone point is decimal, as in every programming language.
    misleading = mark == "," and grouped and places == 0 and delimiter != ";"
    for reading in [declared] if misleading else [declared, Reading(layout="moments")]:
        try:
            moments = contents_of(source, None, False, reading).moments
        except ExactopError as error:
            assert reading is not declared and "decimal=" in str(error)
        else:
            assert [x.as_rational() for x in moments.values()] == [
                fmpq(number, 10**places) for number in numbers
            ]
