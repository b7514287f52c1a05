"""The Functional that users hold."""

from exactop.functional.functional import Functional, extend, random_functional

__all__ = ["Functional", "extend", "random_functional"]
