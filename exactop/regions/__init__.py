"""Real inequalities in symbols: what is assumed, and what follows from it."""
