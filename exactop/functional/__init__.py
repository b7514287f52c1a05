"""The Functional that users hold."""

from exactop.functional.face import Functional, extend, random_functional

__all__ = ["Functional", "extend", "random_functional"]
