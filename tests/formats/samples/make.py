"""Writes the samples that come from pandas, openpyxl and SciPy: python make.py"""

if __name__ == "__main__":
    import numpy as np
    import pandas as pd
    from scipy.io import mmwrite
    from scipy.sparse import coo_array

    X = np.array([[3, 1, 4], [1, 5, 9], [2, 6, 5], [3, 5, 8]])
    frame = pd.DataFrame(X)
    dated = pd.DataFrame(X, pd.date_range("2020-01-01", periods=4), ["a", "b", "c"])
    frame.to_csv("pandas.csv")
    frame.to_csv("pandas_no_header.csv", header=False)
    frame[0].to_csv("pandas_series.csv")
    pd.read_csv("pandas.csv").to_csv("pandas_twice.csv")
    dated.to_csv("pandas_dates.csv")
    dated.to_csv("pandas_dates_no_header.csv", header=False)
    dated.rename_axis("date").to_csv("pandas_named_dates.csv")
    frame.to_excel("pandas.xlsx")
    with pd.ExcelWriter("pandas_sheets.xlsx") as book:
        dated.to_excel(book, sheet_name="dated")
        rows = pd.DataFrame({"i": [0, 1], "j": 0, "value": [2.5, "1/3"]})
        rows.to_excel(book, sheet_name="rows")

    H = np.array([[4, 1 - 2j, 0], [1 + 2j, 5, 0.5j], [0, -0.5j, 6]])
    skew = np.array([[0, 2, -3], [-2, 0, 5], [3, -5, 0]])
    for name, array, symmetry in [
        ("general", X, "general"),
        ("symmetric", H.real, "symmetric"),
        ("hermitian", H, "hermitian"),
        ("skew", skew, "skew-symmetric"),
    ]:
        mmwrite(f"array_{name}.mtx", array, symmetry=symmetry)
        mmwrite(f"coordinate_{name}.mtx", coo_array(array), symmetry=symmetry)
