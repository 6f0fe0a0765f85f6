from app.attempts.models import Attempt
from app.attempts.queries import WITH_MARKS, load_paper
from app.db import db


def lock_paper(attempt: Attempt) -> Attempt:
    """Keep other writers off the paper until the commit, and read it afresh with its marks."""
    db.lock(attempt)
    return load_paper(attempt.id, WITH_MARKS)
