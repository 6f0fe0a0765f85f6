"""Which of the checks before handing in still count. A corrected key takes back those that it judged unfairly."""

from collections.abc import Sequence

from app.papers.facts.models import Mark, Part, Try


def standing_tries(tries: Sequence[Try]) -> list[Try]:
    """Less those that the present key judges otherwise, and those made after a right answer was called wrong."""
    standing, misled_steps = [], set()
    for tried in tries:
        if _was_misled(tried) and tried.corrected_credit == 1:
            misled_steps.add(tried.step)
        if tried.corrected_credit is None and tried.step not in misled_steps:
            standing.append(tried)
    return standing


def misled_credit(tries: Sequence[Try], step: str) -> float:
    """What the best answer would have earned, of those that a faulty key talked the student out of."""
    return max((t.corrected_credit or 0.0 for t in tries if t.step == step and _was_misled(t)), default=0.0)


def tries_left(part: Part, step: str) -> int | None:
    assignment = part.attempt.assignment
    if not assignment.checks or assignment.tries is None:
        return None
    return max(0, assignment.tries - sum(tried.spent and tried.step == step for tried in standing_tries(part.tries)))


def penalty(tries: Sequence[Try], mark: Mark, cost: float) -> float:
    """The share lost to wrong tries. A try at the answer that was handed in is not an earlier one."""
    wrong = (t for t in standing_tries(tries) if t.spent and t.step == mark.step and not t.has_answer_of(mark))
    return min(1.0, cost * sum(1 for _ in wrong))


def _was_misled(tried: Try) -> bool:
    return tried.corrected_credit is not None and tried.corrected_credit > tried.credit
