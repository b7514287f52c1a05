"""The expression tree: its grammar, its bounds and its evaluation. Nothing here prints."""
