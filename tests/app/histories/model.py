"""The model of an assignment and its group. Time is in whole minutes. It imports nothing of Stepmark."""

import math
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from tests.app.histories.model_paper import Flag, Paper, Typed
from tests.app.histories.sample import FIRST_KEYS, STEPS, fits, worked

DAY = 24 * 60


@dataclass
class Rules:
    """They are named as an assignment's columns are."""

    mode: str
    release: str
    counting: str
    shows: str
    minutes: int | None = None
    due_at: int | None = None
    closes_at: int | None = None
    late_penalty: float | None = None
    checks: bool = False
    tries: int | None = None
    try_penalty: float = 0.0
    hints: bool = False
    fresh_variants: bool = False


@dataclass(eq=False)
class Grant:
    """More "minutes", also for a "reopening"; a "window" until a moment, or a "stop" at one. No paper: everyone."""

    paper: Paper | None
    kind: str
    amount: int
    made: int


class Times(NamedTuple):
    closes: int | None
    due: int | None
    limit: int | None


def earliest(*moments):
    return min((moment for moment in moments if moment is not None), default=None)


def plus(moment, minutes):
    return None if moment is None else moment + minutes


class Work:
    def __init__(self, rules, students):
        self.rules, self.now = rules, 0
        self.keys, self.dropped = dict(FIRST_KEYS), set()
        self.time_factors, self.papers, self.grants = [], [], []
        self.is_released_by_hand = self.has_come_out = False
        for _ in range(students):
            self.join()

    # What follows from the facts

    def papers_of(self, student):
        return [paper for paper in self.papers if paper.student == student]

    def is_newest(self, paper):
        return paper is self.papers_of(paper.student)[-1]

    @property
    def last_moment(self):
        rules = self.rules
        return rules.due_at if rules.due_at is not None and rules.late_penalty is None else rules.closes_at

    def times(self, paper=None, time_factor=1):
        """With no paper, those of a student who has only what everyone was given."""
        rules, factor = self.rules, self.time_factors[paper.student] if paper else time_factor
        closes, due, stop = plus(self.last_moment, (rules.minutes or 0) * (factor - 1)), rules.due_at, None
        own = common = 0
        for grant in (grant for grant in self.grants if grant.paper in (None, paper)):
            if grant.kind == "stop":
                stop = grant.amount
            elif grant.kind == "window":
                closes, due, stop = grant.amount, None if due is None else grant.amount, None
                common = common if paper.started is not None and paper.started < grant.made else 0
            else:
                closes, due, stop = (plus(moment, grant.amount) for moment in (closes, due, stop))
                own, common = (own + grant.amount, common) if grant.paper else (own, common + grant.amount)
        return Times(earliest(closes, stop), due, rules.minutes and rules.minutes * factor + own + common)

    def end_of(self, paper):
        times = self.times(paper)
        return earliest(times.closes, plus(times.limit, paper.started))

    def is_past(self, moment):
        return moment is not None and moment <= self.now

    def state(self, paper):
        if paper.started is None:
            return "missed" if self.is_past(self.times(paper).closes) else "new"
        return "open" if paper.is_open else "marked"

    def late_share(self, paper):
        """By the first day at whose end the answers were what the student left them as."""
        due, last = self.times(paper).due, paper.last_save
        for grant in reversed([grant for grant in self.grants if grant.paper is paper]):
            if grant.kind == "window" or due is None or last is None:
                break
            if grant.kind == "reopening":  # The paper stays as late as it was.
                due, last = due - grant.amount, min(last, grant.made)
        if due is None or last is None or last <= due:
            return 0
        days = range(math.ceil((last - due) / DAY) + 1)
        late = next(day for day in days if paper.answers(min(due + day * DAY, last)) == paper.answers(last))
        return min(1, late * (self.rules.late_penalty or 0))

    def has_everyone_finished(self):
        """A retake holds nobody back, nor does a paper that a fresh one has replaced."""
        first = [paper for paper in self.papers if paper.number == 1 and paper.ended is None]
        ends = [p.ends if p.is_open else self.times(p).closes for p in first if p.is_open or self.is_newest(p)]
        ends += [] if self.last_moment is None else [self.last_moment]
        return all(end is not None and end < self.now for end in ends)

    @property
    def is_released(self):
        if self.is_released_by_hand or self.rules.release == "on_submit":
            return True
        return self.rules.release == "after_close" and (self.has_come_out or self.has_everyone_finished())

    def shows_keys(self, paper):
        is_retaking = not self.rules.fresh_variants and any(other.is_open for other in self.papers_of(paper.student))
        return paper.is_marked and self.is_released and not is_retaking

    def counted(self, student):
        marked = [paper for paper in self.papers_of(student) if paper.is_marked]
        if self.rules.counting == "best":
            marked.sort(key=lambda paper: -round(paper.score, 9))
        return marked[-1 if self.rules.counting == "last" else 0] if marked else None

    def acceptable(self, paper, minutes):
        """The last late answer to each step that came within `minutes`, before a key, and changes something."""
        if paper.ended is None:
            return []
        first_key = earliest(*(other.keys_seen for other in self.papers))
        news = first_key if first_key is not None and first_key >= paper.ended else None
        until = earliest(paper.ended + minutes, paper.keys_seen, news)
        last = {late.step: late for late in paper.late if late.typed_at <= until}
        return [
            late
            for step, late in last.items()
            if late.answer != paper.answers().get(step)
            and all(typed.typed_at < late.typed_at for typed in paper.log if typed.step == step)
        ]

    # What happens by itself

    def wait(self, minutes):
        self.now += minutes
        for paper in self.papers:
            if paper.is_open and paper.ends is not None and paper.ends < self.now:
                paper.ended, paper.ended_by = paper.ends, "time"
        self._note_results_out()

    def settle(self):
        for paper in self.papers:
            if paper.ended is not None and not paper.is_marked:
                self._mark(paper)
        self._note_results_out()

    def _note_results_out(self):
        if self.has_everyone_finished() and any(paper.ended is not None for paper in self.papers):
            self.has_come_out = True

    def _mark(self, paper):
        paper.marks = {step: mark for part in STEPS for step, mark in paper.fresh_marks(part).items()}
        paper.is_marked = True
        self.look_for_copying(paper)

    def look_for_copying(self, paper):
        """Two wrong steps that are right on a classmate's variant. A ruling lasts while its evidence does."""
        old, paper.flag = paper.flag, None
        for other in self.papers if self.rules.mode != "practice" else ():
            theirs = worked(other.variant, self.keys["problem"].factor)
            evidence = {s: paper.marks[s].answer for s, value in theirs.items() if fits(paper.marks[s].answer, value)}
            if other.student != paper.student and sum(paper.marks[step].verdict == "wrong" for step in evidence) >= 2:
                paper.flag = Flag(evidence, old.ruling if old and evidence.items() <= old.evidence.items() else None)

    # What students do. Whatever may be refused says whether it was done.

    def start(self, paper):
        if paper.started is None and self.state(paper) == "new" and self.is_newest(paper):
            paper.started = self.now
            paper.ends = self.end_of(paper)
        return paper.started is not None

    def save(self, paper, answers):
        typed = [Typed(step, answer, self.now, self.now) for step, answer in answers.items()]
        if paper.is_open:
            paper.log += [each for each in typed if not paper.is_locked(each.step)]
            paper.last_save = self.now
        else:
            paper.late += typed
        return paper.is_open

    def hand_in(self, paper, by):
        if paper.is_open:
            paper.ended, paper.ended_by = self.now, by

    def again(self, student):
        if self.is_past(self.times(time_factor=self.time_factors[student]).closes):
            return False
        return self.start(self._deal(student))

    def see_keys(self, paper):
        paper.keys_seen = earliest(paper.keys_seen, self.now)

    # What the teacher does about papers

    def join(self):
        self.time_factors.append(1)
        self._deal(len(self.time_factors) - 1)

    def _deal(self, student):
        self.papers.append(Paper(self, student, len(self.papers_of(student)) + 1))
        return self.papers[-1]

    def enter(self, paper, answers):
        changed = {step: answer for step, answer in answers.items() if answer != paper.answers().get(step)}
        paper.log += [Typed(step, answer, self.now, self.now) for step, answer in changed.items()]
        paper.started = earliest(paper.started, self.now)
        self.hand_in(paper, "teacher")
        self._mark(paper)

    def accept_late(self, minutes):
        for paper in self.papers:
            if accepted := self.acceptable(paper, minutes):
                paper.log += [late._replace(saved_at=self.now) for late in accepted]
                self._mark(paper)

    def regrade(self, part, key, keeper):
        """Flags are looked at afterwards, so a preview does not foresee them."""
        with self._counting(part):
            had = {paper: paper.credits(part) for paper in self.papers}
            self.keys[part] = key
            for paper in self.papers:
                paper.regrade(part, had[paper], keeper)
        for paper in self.papers:
            if paper.ended is None:
                self._show_newest_text(paper)

    @contextmanager
    def _counting(self, part):
        """A dropped part is regraded as if it counted, since it may be restored."""
        dropped, self.dropped = self.dropped, self.dropped - {part}
        yield
        self.dropped = dropped

    def _show_newest_text(self, paper):
        newest = self.keys["problem"].factor
        if paper.is_open and not paper.marks and self.rules.shows == "formulas" and paper.shown_factor != newest:
            paper.earlier_factors.append(paper.shown_factor)
        paper.shown_factor = newest

    def take_back_kept_credit(self, regrade):
        for paper in self.papers:
            paper.decisions = [each for each in paper.decisions if each.regrade != regrade]

    # What the teacher does about time

    def _grant(self, paper, kind, amount):
        self.grants.append(Grant(paper, kind, amount, self.now))

    def reschedule(self):
        """No paper ends in the past: what was saved while there was time must count."""
        for paper in self.papers:
            if paper.is_open:
                end = self.end_of(paper)
                paper.ends = None if end is None else max(end, self.now)

    def give_time(self, paper, minutes):
        if paper.ended is not None:
            self._reopen(paper, minutes)
        elif self.state(paper) == "missed":
            self.give_window(paper, self.now + minutes)
        else:
            self._grant(paper, "minutes", minutes)

    def _reopen(self, paper, minutes):
        paper.ended = paper.ended_by = paper.keys_seen = None
        paper.is_marked = False
        self._show_newest_text(paper)
        if (end := self.end_of(paper)) is not None and end < self.now + minutes:
            self._grant(paper, "reopening", self.now + minutes - end)

    def extend_everyone(self, minutes, outage_began):
        self._grant(None, "minutes", minutes)
        for paper in self.papers:
            if outage_began is not None and paper.ended_by == "time" and paper.ended >= outage_began:
                self._reopen(paper, minutes)
                self.has_come_out = False
        self._hide_results_while_the_group_works()

    def give_window(self, paper, until):
        """The paper is the student's newest. A fresh one replaces it if it has ended, or its keys are known."""
        if self.is_past(self.times(time_factor=self.time_factors[paper.student]).closes if until is None else until):
            return
        are_keys_out = self.is_released and self.rules.release != "on_submit"
        is_known = are_keys_out and any(other.ended is not None for other in self.papers)
        if paper.ended is not None or (paper.number == 1 and paper.started is None and is_known):
            paper = self._deal(paper.student)
        self.grants = [grant for grant in self.grants if (grant.paper, grant.kind) != (paper, "window")]
        if until is not None:
            self._grant(paper, "window", until)

    def cancel_retake(self, paper):
        self.papers.remove(paper)
        self.grants = [grant for grant in self.grants if grant.paper is not paper]

    def change_dates(self, **dates):
        before = self.last_moment
        vars(self.rules).update(dates)
        if (after := self.last_moment) != before:
            is_stopped = self.is_past(after) and (before is None or after < before)
            if is_stopped or not self.is_past(after):
                self.grants = [grant for grant in self.grants if grant.kind != "stop"]
            if is_stopped:
                self._grant(None, "stop", self.now)
            if after is None:
                self.has_come_out = False
        self._hide_results_while_the_group_works()

    def _hide_results_while_the_group_works(self):
        if (closes := self.times().closes) is not None and closes > self.now:
            self.has_come_out = False
