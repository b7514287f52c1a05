"""`Scalar`, which adds square roots to any ground field: reading, signs, rounding and writing."""
