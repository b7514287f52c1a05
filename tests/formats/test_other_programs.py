"""Tables as pandas, R and SciPy write or hold them. The sum of the squares of X is 296."""

import csv
import io

import numpy as np
import pytest

import exactop as xo
from exactop.errors import InputError
from tests.formats.test_value_columns import DATA, SIGNAL, X, advised

pd = pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SHUFFLED = [7, 2, 11, 5]


def xlsx(frame, **options):
    pytest.importorskip("openpyxl")
    frame.to_excel(buffer := io.BytesIO(), **options)
    return buffer.getvalue()


@pytest.mark.parametrize("skip_rows", [None, 1])
@pytest.mark.parametrize("headings", [None, list("abc")])
@pytest.mark.parametrize("delimiter", " ,\t;")
def test_a_shuffled_index_is_left_out(cells, delimiter, headings, skip_rows):
    text = pd.DataFrame(X, SHUFFLED, headings).to_csv(sep=delimiter)
    rows, warning = cells(text, layout="data", skip_rows=skip_rows)
    assert rows == X and "left out as an index" in warning


@pytest.mark.parametrize("header", ["a b c", "0 1 2", " 10 20 30", "left middle right"])
def test_to_skip_a_short_header_does_not_make_values_of_the_index(cells, header):
    text = header + "\n" + pd.DataFrame(X, SHUFFLED).to_csv(sep=" ", header=False)
    _, warning = cells(text, layout="data", skip_rows=1)
    assert cells(text, layout="data", skip_rows=1, **advised(warning)) == (X, "")


@pytest.mark.parametrize("place", [0, 1, 3])
@pytest.mark.parametrize(
    "labels",
    [[0, 1, 2, 3], [0.2, 0.3, 0.75, 2], [1993, 1992, 1991, 1990], [3, 4, 1, 2], [2, 0, 3, 1]],
)
def test_labels_are_noticed_in_any_column(cells, labels, place):
    frame = pd.DataFrame(X, columns=list("abc"))
    frame.insert(place, "d", labels)
    text = frame.to_csv(header=False, index=False)
    _, warning = cells(text, layout="data")
    assert cells(text, layout="data", **advised(warning)) == (X, "")
    with pytest.warns(UserWarning, match=f"Column {place + 1}"):
        [note] = xo.Functional.from_data(frame, (0, 0)).positivity().notes
    assert xo.Functional.from_data(frame, (0, 0), **advised(note)).moments[0, 0] == 296


def test_three_uneven_times_are_noticed(cells):
    assert "Column 1 rises" in cells("0 3\n0.1 1\n0.35 2", layout="data")[1]


def test_noise_in_many_columns_gets_no_warning(cells):
    noise = np.random.default_rng(0).normal(size=(4, 200))
    assert (np.diff(noise, axis=0) > 0).all(axis=0).any()
    assert cells(pd.DataFrame(noise).to_csv(), layout="data")[1] == ""


@pytest.mark.parametrize("calendar", ["qtr", "Q", "part"])
def test_the_advice_leaves_a_calendar_out(cells, calendar):
    frame = pd.DataFrame({"YEAR": [1990, 1990, 1991, 1991], calendar: [3, 4, 1, 2]})
    frame[list("abc")] = X
    with pytest.raises(InputError, match="Column 2") as refusal:
        cells(frame.to_csv(index=False), layout="data")
    options = advised(str(refusal.value))
    assert cells(frame.to_csv(index=False), layout="data", **options) == (X, "")
    with pytest.raises(InputError, match="Column 1 is headed as a time") as refusal:
        xo.Functional.from_data(frame, (0, 0))
    assert advised(str(refusal.value)) == options
    assert xo.Functional.from_data(frame, (0, 0), **options).moments[0, 0] == 296


@pytest.mark.parametrize("index", [False, True])
@pytest.mark.parametrize("kind", [",", " ", "xlsx"])
def test_numbers_marked_as_text_are_headings(cells, kind, index):
    frame = pd.DataFrame(X, list("1234"), ["10", "20", "40"])
    if kind == "xlsx":
        content = xlsx(frame, index=index)
    else:
        # As R's write.csv and write.table do.
        label = None if kind == "," else False
        content = frame.to_csv(
            sep=kind, index=index, index_label=label, quoting=csv.QUOTE_NONNUMERIC
        )
    rows, warning = cells(content, layout="data")
    assert rows == X and bool(warning) != index
    assert cells(content, layout="data", column="10") == (SIGNAL, "")
    if not index:
        assert cells(content, layout="data", **advised(warning))[0] == [[10, 20, 40], *X]


@pytest.mark.parametrize(
    ("text", "first"),
    [('"5","-2"\n"3","4"', 5), ('"0,5","2,5"\n3,4', 0.5), ('"1/2","1/4"\n3,4', 0.5)],
)
def test_other_quoted_numbers_are_values(cells, text, first):
    assert cells(text, layout="data")[0][0][0] == first


@pytest.mark.parametrize("header", [False, True])
@pytest.mark.parametrize("values", [[3, 1, None], [None, 3, 1]])
def test_a_missing_value_at_either_end_is_refused(cells, values, header):
    text = pd.DataFrame({"x": values}).to_csv(index=False, header=header)
    with pytest.raises(InputError, match=f"row {values.index(None) + 1 + header}: .* missing"):
        cells(text, layout="data", skip_rows=int(header))


def test_an_empty_last_row_is_not_dropped_in_silence(cells):
    sheet = xlsx(pd.DataFrame([3, 1, None]), index=False, header=False)
    for content in ("3\n1\n\n", "3;5\n1;2\n;", sheet):
        assert "Row 3 is empty" in cells(content, layout="data")[1]
    for content in ("3\n1\n", "3\n1\n# end\n", "3;5\n1;2\n\n"):
        assert cells(content, layout="data")[1] == ""


def test_each_column_of_a_frame_keeps_its_type():
    frame = pd.DataFrame({"a": np.float32([0.1]), "b": [2**60 + 1], "c": [True]})
    expected = xo.scalar("1/100") + (2**60 + 1) ** 2 + 1
    assert xo.Functional.from_data(frame, (0, 0)).moments[0, 0] == expected


def test_a_number_that_is_also_a_heading_is_not_taken_silently():
    with pytest.warns(UserWarning, match="headed 0"):
        assert xo.Functional.from_data(pd.DataFrame(X), (0, 0), column=1).moments[0, 0] == 23
    assert xo.Functional.from_data(X, (0, 0), column=np.int64(1)).moments[0, 0] == 23


def test_version_4_of_the_mat_file(read):
    pytest.importorskip("scipy.io").savemat(buffer := io.BytesIO(), {"X": X}, format="4")
    moments = read(buffer.getvalue(), "x.mat", **DATA).moments
    assert (moments[0, 0], moments[1, 0]) == (296, 197)
    with pytest.raises(InputError, match="damaged"):
        read(buffer.getvalue()[:-9], "x.mat", **DATA)


def test_a_pgm_image_is_refused_by_name(read):
    pytest.importorskip("PIL.Image").fromarray(np.uint8(X)).save(buffer := io.BytesIO(), "PPM")
    for content in (buffer.getvalue(), "P2\n# plain\n2 1\n15\n3 1\n"):
        with pytest.raises(InputError, match="is a PGM"):
            read(content, **DATA)
    assert read("P2\n3\n1\n4\n", **DATA, column="P2").moments[0, 0] == 26
