"""Arrays of numbers from .npy, .npz and .mat files and from images. Nothing is unpickled."""

from __future__ import annotations

import io
import math
import re
import struct
import subprocess
import sys
import warnings
import zlib
from pathlib import Path
from tokenize import TokenError
from typing import TYPE_CHECKING, Any

from exactop.errors import InputError, located
from exactop.formats import archive, image
from exactop.formats.source import Source, choose, require_library
from exactop.runtime import limits
from exactop.runtime.wording import option
from exactop.tables.cells import brief

if TYPE_CHECKING:
    from numpy.typing import NDArray

_MAT_HEADER = 128
_MAT_BYTE_ORDERS = {b"\x00\x01IM": "<", b"\x01\x00MI": ">"}
_MAT_COMPRESSED = 15
_MAT_4_HEADER = 20
_MAT_4_TYPES = {"<": range(53), ">": range(1000, 1053)}


def read_array(source: Source, variable: str | None) -> NDArray[Any] | None:
    """The array in a binary file, or None if it is another kind. `variable` chooses of several."""
    data = source.data
    with located(source.name):
        if data.startswith(b"\x93NUMPY"):
            return _read_npy(data)
        if data.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT")) or _is_mat_4(data):
            return _read_npy(_mat_as_npy(data, variable))
        if data.startswith(image.SIGNATURES):
            return image.read_image(data)
        if arrays := [x[:-4] for x in archive.member_names(data) if x.endswith(".npy")]:
            if {"format", "shape", "data"} < set(arrays):
                raise InputError("It holds a sparse matrix of SciPy's. Save its .toarray().")
            member = f"{choose(arrays, variable, 'arrays')}.npy"
            return _read_npy(archive.unpack(data, [member])[member])
    return None


def _read_npy(data: bytes) -> NDArray[Any]:
    import numpy as np
    from numpy.lib import format as npy

    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            short = npy.read_magic(stream) == (1, 0)
            read_header = npy.read_array_header_1_0 if short else npy.read_array_header_2_0
            shape, fortran_order, dtype = read_header(stream)
    except (ValueError, TypeError, SyntaxError, TokenError, RecursionError, MemoryError):
        raise InputError("The header of this .npy file is damaged.") from None
    if dtype.hasobject:
        raise InputError("It holds pickled objects, which could run code. Save plain numbers.")
    if dtype.kind not in "biufc":
        raise InputError(f"It holds {brief(str(dtype))}, not numbers.")
    if not 0 < len(shape) <= 3 or min(shape) <= 0:
        raise InputError(f"It holds no table: the array has shape {brief(str(shape))}.")
    count = math.prod(shape)
    limits.check("cells", count, "The number of entries")
    if len(data) - stream.tell() < count * dtype.itemsize:
        raise InputError("The file is cut short.")
    array = np.frombuffer(data, dtype, count, stream.tell())
    array = array.astype(np.uint8 if dtype.kind == "b" else dtype.newbyteorder("="), copy=False)
    return array.reshape(shape, order="F" if fortran_order else "C")


def require_finite(array: NDArray[Any]) -> None:
    import numpy as np

    if not (finite := np.isfinite(array)).all():
        index = np.unravel_index(finite.argmin(), array.shape)
        cause = "NaN, not a number" if np.isnan(array[index]) else "infinite"
        raise InputError(f"The entry {list(map(int, index))}, counted from 0, is {cause}.")


def _is_mat_4(data: bytes) -> bool:
    """Version 4 has no signature. It starts with a type, a shape, a flag and a name."""
    for order, types in _MAT_4_TYPES.items() if len(data) > _MAT_4_HEADER else ():
        kind, _, _, is_complex, length = struct.unpack_from(f"{order}5I", data)
        name = data[_MAT_4_HEADER : _MAT_4_HEADER + length]
        if kind in types and is_complex < 2 and re.fullmatch(rb"\w+\0", name):
            return True
    return False


def _mat_as_npy(data: bytes, variable: str | None) -> bytes:
    """SciPy's reader can crash on a damaged file, so it runs in a process of its own."""
    if data.startswith(b"MATLAB 7.3"):
        raise InputError("MAT-files of version 7.3 are not read. In MATLAB, save with -v7.")
    if not _is_mat_4(data):
        _check_unpacked_size(data)
    require_library("scipy", "Reading .mat files needs SciPy", "mat")
    script = Path(__file__).with_name("mat_to_npy.py")
    command = [sys.executable, "-P", str(script), variable or "", str(limits.current().cells)]
    command.append(option("variable"))
    child = subprocess.run(command, input=data, capture_output=True, check=False)
    if child.returncode != 0:
        raise InputError("This .mat file is damaged.")
    if not child.stdout.startswith(b"\x93NUMPY"):
        raise InputError(child.stdout.decode())
    return child.stdout


def _check_unpacked_size(data: bytes) -> None:
    order = _MAT_BYTE_ORDERS.get(data[_MAT_HEADER - 4 : _MAT_HEADER])
    if order is None:
        raise InputError("This .mat file is damaged.")
    room = limits.current().file_size
    start = _MAT_HEADER
    while start + 8 <= len(data):
        kind, length = struct.unpack_from(f"{order}II", data, start)
        element = data[start + 8 : start + 8 + length]
        start += 8 + length
        try:
            if kind == _MAT_COMPRESSED:
                element = zlib.decompressobj().decompress(element, room + 1)
        except zlib.error:
            element = b""
        if not element:
            raise InputError("This .mat file is damaged.")
        room -= len(element)
        if room < 0:
            raise limits.refusal("file_size", "Unpacked, it has more bytes")
