"""Known has moved to results.py: import it from there."""

from exactop.results import Known as Known
