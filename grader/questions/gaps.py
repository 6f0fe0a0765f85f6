"""Marking gaps: each by its own kind, and then by their weights."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from grader.questions.mark import Entered, Finding, earned, joined
from grader.verdicts import Verdict
from problems.text import Lang, Text
from question_bank.kinds.base import Body, Variant
from question_bank.kinds.gaps import Gap, Gaps

MarkBody = Callable[[Body, Variant, Mapping[str, str], Lang], Finding]


def mark_gaps(body: Gaps, variant: Variant, entered: Entered, mark_body: MarkBody) -> Finding:
    found = [
        (gap, mark_body(gap.body, own, gap.own_answers(entered.fields), entered.lang))
        for gap, own in body.drawn(variant)
    ]
    share = sum(gap.weight * finding.credit for gap, finding in found) / sum(gap.weight for gap in body.gaps)
    whole = earned(share, _by_gap((gap, finding.comment) for gap, finding in found))
    unread = [(gap, finding) for gap, finding in found if finding.verdict is Verdict.UNREADABLE]
    if unread:
        # The student may try again for free, so is told nothing of the other gaps. Those keep their credit.
        return Finding(Verdict.UNREADABLE, whole.credit, _by_gap((gap, finding.message) for gap, finding in unread))
    return replace(whole, message=_by_gap((gap, finding.message) for gap, finding in found))


def _by_gap(notes: Iterable[tuple[Gap, Text]]) -> Text:
    return joined(joined((Text(gap.marker), note), " ") for gap, note in notes if note)
