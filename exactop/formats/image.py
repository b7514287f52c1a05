"""The pixels of a grey PNG or TIFF image, as they are stored."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any

from exactop.errors import InputError, TooLargeError
from exactop.formats.source import damaged_if_raising, require_library
from exactop.runtime import limits

if TYPE_CHECKING:
    from numpy.typing import NDArray

SIGNATURES = (b"\x89PNG", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")

_PNG_BIT_DEPTH = 24
_BITS, _PHOTOMETRIC, _TILE_WIDTH, _TILE_LENGTH, _SAMPLE_FORMAT = 258, 262, 322, 323, 339
_BLACK_IS_ZERO = 1
_TIFF_KINDS = {1: "u", 2: "i", 3: "f"}
_WAY_ON = "Save its pixels as .npy."


def read_image(data: bytes) -> NDArray[Any]:
    require_library("PIL", "Reading images needs Pillow", "files")
    import numpy as np
    from PIL import Image, UnidentifiedImageError

    with damaged_if_raising("image"):
        try:
            image = Image.open(io.BytesIO(data), formats=("PNG", "TIFF"))
        except Image.DecompressionBombError:
            raise TooLargeError("It has more pixels than Pillow opens. Crop it.") from None
        except UnidentifiedImageError:
            raise InputError(
                f"This image is damaged, or of a kind that Pillow does not read, such as 64-bit "
                f"floats. {_WAY_ON}"
            ) from None
        limits.check("cells", image.width * image.height, "The number of pixels")
        if image.mode not in ("1", "L", "I", "F") and not image.mode.startswith("I;16"):
            raise InputError(
                f"It has colour, a palette or transparency (mode {image.mode}). Save one channel, "
                "or a conversion to grey, as a plain grey image."
            )
        if getattr(image, "is_animated", False):
            raise InputError("It holds several images. Save the one that you want alone.")
        if image.format == "PNG":
            kind, bits = "u", data[_PNG_BIT_DEPTH]
        else:
            kind, bits = _tiff_sample(image.tag_v2)  # type: ignore[attr-defined]
        # Pillow stretches other depths to the range of a byte.
        if bits not in (1, 8, 16, 32):
            raise InputError(f"It has {bits} bits to a pixel, not 1, 8, 16 or 32. {_WAY_ON}")
        # Pillow holds signed bytes as unsigned, and unsigned 32-bit integers as signed.
        return np.asarray(image).astype(f"{kind}{max(bits // 8, 1)}")


def _tiff_sample(tags: Any) -> tuple[str, int]:
    """The kind of number in a pixel, as NumPy spells it, and its bits."""
    tile = tags.get(_TILE_WIDTH, 0) * tags.get(_TILE_LENGTH, 0)
    limits.check("cells", tile, "The number of pixels in a tile")
    if tags.get(_PHOTOMETRIC) != _BLACK_IS_ZERO:
        raise InputError(f"Its 0 is white, so its pixels can be read in two ways. {_WAY_ON}")
    return _TIFF_KINDS[tags.get(_SAMPLE_FORMAT, (1,))[0]], tags.get(_BITS, (1,))[0]
