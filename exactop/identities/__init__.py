"""The catalogue of the paper's statements, and the checker for them and for typed identities."""

from exactop.identities.outcome import Outcome
from exactop.identities.verification import Verification
from exactop.identities.verify import verify

__all__ = ["Outcome", "Verification", "verify"]
