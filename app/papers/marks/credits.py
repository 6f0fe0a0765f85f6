"""What a part earns, from the grader's marks and the teacher's decisions. These functions read and store nothing."""

from collections.abc import Sequence
from typing import NamedTuple

from app.papers.facts.models import Appeal, Mark, Part, Ruling, Suspicion, Try, is_same_text
from app.papers.facts.words import Basis, Decision, Queue, RulingKind
from app.papers.marks.tries import misled_credit
from grader.scores import problem_score
from grader.verdicts import Verdict

NOISE = 1e-9


class Facts(NamedTuple):
    """All that a part's score rests on. A preview puts its own facts in place of the stored ones."""

    marks: Sequence[Mark]
    answers_digest: str
    tries: Sequence[Try]
    rulings: Sequence[Ruling]
    flag: Suspicion | None
    is_dropped: bool

    @classmethod
    def of(cls, part: Part) -> "Facts":
        flag = next((flag for flag in part.attempt.flags if flag.position == part.position), None)
        return cls(part.marks, part.answers_digest, part.tries, part.rulings, flag, part.entry.dropped)


class Credit(NamedTuple):
    earned: float
    basis: Basis


def part_score(facts: Facts) -> float:
    if facts.is_dropped:
        return 1.0
    score = problem_score(
        [step_credit(facts, mark).earned for mark in facts.marks if not mark.is_choice],
        [step_credit(facts, mark).earned for mark in facts.marks if mark.is_choice],
        [mark.weight for mark in facts.marks if not mark.is_choice],
    )
    return max(score, _part_floor(facts))


def step_credit(facts: Facts, mark: Mark) -> Credit:
    if ruling := override_of(facts, mark):
        return Credit(ruling.credit, Basis.OVERRIDE)
    credit, basis = before_penalty(facts, mark)
    return Credit(credit * (1 - mark.penalty), basis)


def before_penalty(facts: Facts, mark: Mark) -> Credit:
    """The credit with no override, before wrong tries are paid for."""
    own = Credit(mark.credit, Basis.GRADER)
    if mark.verdict == Verdict.FOLLOW_THROUGH and (flag := standing_flag(facts)) and flag.decision != Decision.CLEARED:
        own = Credit(0.0, Basis.WITHHELD if flag.decision else Basis.HELD)
    floors = [Credit(ruling.credit, Basis.FLOOR) for ruling in rulings_on(facts, mark, RulingKind.FLOOR)]
    misled = Credit(misled_credit(facts.tries, mark.step), Basis.MISLED)
    return max((own, misled, *floors), key=lambda credit: credit.earned)


def override_of(facts: Facts, mark: Mark) -> Ruling | None:
    return next(reversed(rulings_on(facts, mark, RulingKind.OVERRIDE)), None)


def rulings_on(facts: Facts, mark: Mark, kind: RulingKind) -> list[Ruling]:
    """Those that hold now. One that was about another answer does not."""
    standing = (ruling for ruling in facts.rulings if ruling.withdrawn_at is None and ruling.kind == kind)
    return [ruling for ruling in standing if ruling.step == mark.step and is_same_text(ruling.about, mark.typed)]


def standing_flag(facts: Facts) -> Suspicion | None:
    """The part's flag for copying, unless the answers that raised it have changed."""
    if facts.flag is None or facts.is_dropped:
        return None
    typed = {mark.step: mark.typed for mark in facts.marks}
    is_standing = all(is_same_text(text, typed.get(step, "")) for step, text in facts.flag.about.items())
    return facts.flag if is_standing else None


def appeal_of(mark: Mark) -> Appeal | None:
    """The appeal about the step's present answer."""
    return next((appeal for appeal in reversed(mark.appeals) if is_same_text(appeal.about, mark.typed)), None)


def appeal_outcome(facts: Facts, appeal: Appeal) -> str:
    """One of: waiting, granted, declined, lapsed (its credit has gone again), outdated (the answer has changed)."""
    if appeal is not appeal_of(appeal.mark):
        return "outdated"
    earned = 1.0 if facts.is_dropped else step_credit(facts, appeal.mark).earned
    if appeal.answered_at is None and earned < 1:
        return "waiting"
    if earned > appeal.earned_before + NOISE:
        return "granted"
    return "lapsed" if (appeal.earned_after or 0.0) > appeal.earned_before + NOISE else "declined"


def waits_in(facts: Facts, mark: Mark) -> Queue | None:
    """The teacher's queue in which this step stands."""
    if (appeal := appeal_of(mark)) and appeal_outcome(facts, appeal) == "waiting":
        return Queue.APPEALS
    if mark.needs_teacher and not facts.is_dropped and override_of(facts, mark) is None:
        return Queue.WRITTEN
    return None


def is_flag_waiting(facts: Facts) -> bool:
    flag = standing_flag(facts)
    return flag is not None and flag.decision is None


def _part_floor(facts: Facts) -> float:
    """A floor under the whole part. It gives way to a teacher who takes credit off afterwards."""
    lowering = [
        ruling
        for mark in facts.marks
        if (ruling := override_of(facts, mark)) and ruling.credit < before_penalty(facts, mark).earned
    ]
    floor = 0.0
    for ruling in facts.rulings:
        if ruling in lowering:
            floor = 0.0
        elif ruling.kind == RulingKind.FLOOR and ruling.step is None and ruling.withdrawn_at is None:
            floor = max(floor, ruling.credit) if ruling.about == facts.answers_digest else floor
    return floor
