"""The ground fields, one a file, and `Scalar`, which adds square roots to any of them."""
