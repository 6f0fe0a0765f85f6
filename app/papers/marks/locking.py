from app.base.db import db
from app.papers.facts.models import Attempt
from app.papers.facts.queries import WITH_MARKS, load_paper


def lock_paper(attempt: Attempt) -> Attempt:
    """Keep other writers off the paper until the commit, and read it afresh with its marks."""
    db.lock(attempt)
    return load_paper(attempt.id, WITH_MARKS)
