"""The ground fields, one a file. `scalars` adds square roots to any of them."""
