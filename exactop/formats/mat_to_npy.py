"""A script that turns the .mat file on standard input into a .npy file on standard output.

Its arguments are the variable's name, which may be empty, the most entries to accept, and how the
user names a variable. If there is no such array to give, it writes a sentence for them instead.
"""

import io
import math
import sys

_INTEGERS = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
_NUMERIC = {"double", "single", "logical", "sparse", *_INTEGERS}


def convert(data: bytes, variable: str, most_entries: int, option: str) -> bytes:
    import numpy as np
    from numpy.lib import format as npy
    from scipy.io import loadmat, whosmat
    from scipy.sparse import issparse

    shapes = {name: shape for name, shape, kind in whosmat(io.BytesIO(data)) if kind in _NUMERIC}
    if not shapes:
        return b"It holds no numeric array. Cells, structs and sym objects are not read."
    if not variable and len(shapes) == 1:
        [variable] = shapes
    if variable not in shapes:
        names = ", ".join(map(ascii, list(shapes)[:20]))
        return f"Choose one of its numeric arrays with {option}: {names}.".encode()
    output = io.BytesIO()
    shape = tuple(map(int, shapes[variable]))
    if math.prod(shape) > most_entries:
        # The header is enough for the caller to refuse it.
        npy.write_array_header_1_0(output, {"descr": "<f8", "fortran_order": False, "shape": shape})
        return output.getvalue()
    array = loadmat(io.BytesIO(data), variable_names=[variable])[variable]
    array = array.toarray() if issparse(array) else array
    # MATLAB stacks matrices along the last axis, NumPy along the first.
    np.save(output, np.moveaxis(array, 2, 0) if array.ndim == 3 else array, allow_pickle=False)
    return output.getvalue()


if __name__ == "__main__":
    _, name, most, spelling = sys.argv
    sys.stdout.buffer.write(convert(sys.stdin.buffer.read(), name, int(most), spelling))
