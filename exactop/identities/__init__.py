"""The catalogue of the paper's statements, and checks and proofs of them and of typed ones."""

from exactop.identities.outcome import Outcome
from exactop.identities.prove import prove
from exactop.identities.verification import Verification
from exactop.identities.verify import verify

__all__ = ["Outcome", "Verification", "prove", "verify"]
