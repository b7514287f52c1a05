"""The expression tree: its grammar, its bounds, its evaluation, its tidying and its plain text."""
