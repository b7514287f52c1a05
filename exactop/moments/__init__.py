"""The table of moments, its doubly Toeplitz matrices, and the ways to come by one."""

from exactop.moments.table import Moments, generic_moments

__all__ = ["Moments", "generic_moments"]
