"""The model of one paper: what was typed, checked and decided, and what that earns. It imports nothing of Stepmark."""

from dataclasses import dataclass
from statistics import mean
from typing import NamedTuple

from tests.app.histories.sample import PART_OF, POINTS, STEPS, judge

NOISE = 1e-6


class Typed(NamedTuple):
    step: str
    answer: object
    typed_at: int
    saved_at: int


class Mark(NamedTuple):
    answer: object
    verdict: str
    credit: float
    penalty: float


@dataclass
class Check:
    step: str
    answers: dict
    told: float
    is_charged: bool
    # What the present key gives for the same answers.
    worth: float


@dataclass(eq=False)
class Decision:
    """An override or a floor. It is about a step and its answer, or about a part and all of its answers."""

    kind: str
    about: tuple
    credit: float
    regrade: object = None


@dataclass
class Appeal:
    before: float
    after: float | None = None


@dataclass
class Flag:
    evidence: dict
    ruling: str | None = None


class Paper:
    def __init__(self, work, student, number):
        self.work, self.student, self.number = work, student, number
        self.variant = student if number == 1 else 4
        self.started = self.ends = self.ended = self.ended_by = self.last_save = self.keys_seen = self.flag = None
        self.is_marked = False
        self.log, self.late, self.checks, self.decisions = [], [], [], []
        # A reopened paper keeps its marks, unseen, until it is marked again.
        self.marks, self.appeals = {}, {}
        self.shown_factor, self.earlier_factors = work.keys["problem"].factor, []

    def __repr__(self):
        return f"paper {self.number} of student {self.student}"

    @property
    def is_open(self):
        return self.started is not None and self.ended is None

    def answers(self, at=None):
        log = sorted(self.log, key=lambda typed: typed.typed_at)
        last = {typed.step: typed.answer for typed in log if at is None or typed.saved_at <= at}
        return {step: answer for step, answer in last.items() if answer is not None}

    # Checking

    def judged(self, part, answers):
        """By the key, or by a text that was corrected while the student worked, if that gives more."""
        key = self.work.keys[part]
        keys = [key, *(key._replace(factor=factor) for factor in self.earlier_factors if part == "problem")]
        found = (judge(part, each, answers, self.variant) for each in keys)
        return max(found, key=lambda verdicts: sum(credit for _, credit in verdicts.values()))

    def check(self, part):
        answers = self.answers()
        for step, (verdict, credit) in self.judged(part, answers).items():
            if verdict != "blank":
                is_new = all(check.answers[step] != answers[step] for check in self.checks_of(step))
                is_charged = verdict == "wrong" and is_new and not self.is_locked(step)
                self.checks.append(Check(step, answers, credit, is_charged, credit))

    def checks_of(self, step):
        return [check for check in self.checks if check.step == step]

    def wrong_tries(self, step):
        """A corrected key takes back the tries that it judges otherwise, and all after a right one that it refused."""
        tries = []
        for check in self.checks_of(step):
            if check.worth == 1 > check.told:
                break
            if check.is_charged and check.worth == check.told:
                tries.append(check.answers[step])
        return tries

    def is_locked(self, step):
        return self.work.rules.tries is not None and len(self.wrong_tries(step)) >= self.work.rules.tries

    # Marking

    def fresh_marks(self, part):
        answers, marks = self.answers(), {}
        for step, (verdict, credit) in self.judged(part, answers).items():
            others = sum(tried != answers.get(step) for tried in self.wrong_tries(step))
            marks[step] = Mark(answers.get(step), verdict, credit, min(1, others * self.work.rules.try_penalty))
        return marks

    def about(self, name):
        """A step or a part, with the answers that it was marked for."""
        return name, *(self.marks[step].answer for step in STEPS.get(name, [name]))

    def decisions_on(self, name, kind):
        return [each for each in self.decisions if (each.kind, each.about) == (kind, self.about(name))]

    def is_flagged(self):
        return self.flag is not None and all(self.marks[s].answer == a for s, a in self.flag.evidence.items())

    def credit(self, step):
        """With no override, before wrong tries are paid for."""
        mark = self.marks[step]
        is_held = mark.verdict == "follows" and self.is_flagged() and self.flag.ruling != "clear"
        refused = [check.worth for check in self.checks_of(step) if check.worth > check.told]
        floors = [floor.credit for floor in self.decisions_on(step, "floor")]
        return max([0 if is_held and "problem" not in self.work.dropped else mark.credit, *refused, *floors])

    def earned(self, step):
        overrides = self.decisions_on(step, "override")
        return overrides[0].credit if overrides else self.credit(step) * (1 - self.marks[step].penalty)

    def share(self, part):
        if part in self.work.dropped:
            return 1
        overrides = [(step, each) for step in STEPS[part] for each in self.decisions_on(step, "override")]
        # A floor under a whole part gives way to a teacher who takes credit off afterwards.
        since = max((self.decisions.index(each) for s, each in overrides if each.credit < self.credit(s)), default=0)
        floors = [floor.credit for floor in self.decisions_on(part, "floor") if floor in self.decisions[since:]]
        return max([mean(self.earned(step) for step in STEPS[part]), *floors])

    @property
    def score(self):
        if not self.is_marked:
            return None
        won = sum(points * self.share(part) for part, points in POINTS.items()) / sum(POINTS.values())
        return won * (1 - self.work.late_share(self))

    def regrade(self, part, had, keeper):
        """`had` is `self.credits(part)` under the old key. With a `keeper`, a regrade, no credit is lowered."""
        for check in (check for check in self.checks if PART_OF[check.step] == part):
            was_standing, check.worth = check.worth == check.told, self.judged(part, check.answers)[check.step][1]
            if keeper and not self.is_marked and was_standing and check.worth < check.told:
                had = [*had, ((check.step, check.answers[check.step]), check.told, "told")]
        old_marks = self.marks
        self.marks = old_marks | self.fresh_marks(part)
        for about, credit, how in had if keeper else ():
            name = about[0]
            now = self.share(name) if name in STEPS else self.credit(name)
            if how == "told" or (about == self.about(name) and now < credit - NOISE):
                self.decisions.append(Decision("floor", about, credit, keeper))
        if not self.is_marked:
            self.marks = old_marks

    def credits(self, part):
        if not self.marks:
            return []
        steps = [(self.about(step), self.credit(step), "marked") for step in STEPS[part]]
        return [*steps, (self.about(part), self.share(part), "marked")]

    # The teacher's word

    def override(self, step, credit):
        self.decisions = [each for each in self.decisions if each not in self.decisions_on(step, "override")]
        if credit is not None:
            self.decisions.append(Decision("override", self.about(step), credit))

    def appeal(self, step):
        self.appeals[self.about(step)] = Appeal(self.earned(step))

    def reply(self, step, credit):
        self.appeals[self.about(step)].after = self.earned(step) if credit is None else credit
        if credit is not None:
            self.override(step, credit)

    def outcome(self, about):
        step, appeal = about[0], self.appeals[about]
        if about != self.about(step):
            return "outdated"
        earned = 1 if PART_OF[step] in self.work.dropped else self.earned(step)
        if appeal.after is None and earned < 1:
            return "waiting"
        if earned > appeal.before + NOISE:
            return "granted"
        return "lapsed" if (appeal.after or 0) > appeal.before + NOISE else "declined"

    def can_appeal(self, step):
        is_settled = self.about(step) not in self.appeals and not self.is_unread(step)
        return is_settled and self.earned(step) < 1 and PART_OF[step] not in self.work.dropped

    def is_unread(self, step):
        is_moot = self.decisions_on(step, "override") or PART_OF[step] in self.work.dropped
        return self.marks[step].verdict == "pending" and not is_moot

    def appealed_steps(self):
        return [about[0] for about in self.appeals if self.is_marked and self.outcome(about) == "waiting"]

    @property
    def is_provisional(self):
        if not self.is_marked:
            return False
        is_flag_waiting = self.is_flagged() and self.flag.ruling is None and "problem" not in self.work.dropped
        return bool(self.appealed_steps() or self.is_unread("essay") or is_flag_waiting)
