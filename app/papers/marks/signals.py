from typing import NamedTuple

from blinker import Namespace

from app.papers.facts.models import Mark


class StepChange(NamedTuple):
    """The credit that a step earned before (None if it had no mark) and earns now."""

    mark: Mark
    before: float | None
    after: float


# Sent in the transaction of the change, as `(attempt, before: float | None, reason: str, steps: list[StepChange])`.
# `before` is the paper's earlier score. The reason is "marked", "reopened", or whatever the caller gave.
marks_changed = Namespace().signal("marks-changed")
# Sent as `(attempt)` when a paper has been marked afresh, from other answers or by another key, whatever it now earns.
judged_anew = Namespace().signal("judged-anew")
