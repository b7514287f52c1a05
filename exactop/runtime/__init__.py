"""What holds for a whole run: limits, progress and parallel jobs."""
