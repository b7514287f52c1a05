"""Checking a statement at one level: by samples, by search, or by expansion."""
