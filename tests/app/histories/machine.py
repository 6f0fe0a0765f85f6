"""The state machine of marks. An operation does one thing in the application, and the same in the model.

To add one, write a method with `@operation` here, and say in `model.py` what it means.
"""

import re
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import NamedTuple

from hypothesis import note
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule
from pytest import approx
from sqlalchemy import select

from app.base.db import db
from app.base.settings import current_settings
from app.papers.facts.models import Extension
from app.papers.facts.timing import to_stamp
from app.review.regrading.models import Cause, Regrade
from app.review.regrading.operations import propose_key
from app.running.backups.restoring import restore
from app.running.backups.saving import back_up
from tests.app.histories.model import DAY, Rules, Work
from tests.app.histories.outputs import Outputs
from tests.app.histories.sample import COLOURS, FACTORS, ORDERS, PART_OF, STEPS, worked
from tests.app.histories.school import EXPLANATION, School, as_typed, moment, problem
from tests.support.installations import use_database

_CHECKED = {"checks": True, "tries": 2, "try_penalty": 0.1}
RULES = [
    Rules("exam", "after_close", "last", "steps", minutes=60, closes_at=90),
    Rules("homework", "manual", "first", "formulas", due_at=30, closes_at=3 * DAY, late_penalty=0.2, **_CHECKED),
    Rules("practice", "on_submit", "best", "formulas", checks=True, hints=True, fresh_variants=True),
    Rules("homework", "after_close", "best", "steps", due_at=120, hints=True, **_CHECKED),
    Rules("exam", "on_submit", "first", "formulas", minutes=30, closes_at=2 * DAY),
]
MOST_STUDENTS, MOST_PAPERS = 4, 6
OPERATIONS = {}
# What a marked paper can have been through. A run must come upon each.
SITUATIONS = {
    "ran out": lambda paper: paper.ended_by == "time",
    "late": lambda paper: paper.work.late_share(paper),
    "flagged": lambda paper: paper.flag,
    "kept credit": lambda paper: any(each.kind == "floor" for each in paper.decisions),
    "paid for tries": lambda paper: any(mark.penalty and mark.credit for mark in paper.marks.values()),
    "misled": lambda paper: any(check.worth > check.told for check in paper.checks),
    "earlier text": lambda paper: paper.earlier_factors,
    "second attempt": lambda paper: paper.number > 1,
}
SEEDS = st.binary(min_size=8, max_size=8)


class Proposal(NamedTuple):
    id: int
    part: str
    # The part's new key; None if it is to be dropped or restored.
    key: object
    basis: str
    preview: list


def operation(weight, among=lambda machine: [None]):
    """`among` lists what it can be done to just now. The method is given one of those, unless that is None."""

    def register(method):
        OPERATIONS[method.__name__] = weight, among
        return method

    return register


def papers(which):
    return lambda machine: [paper for paper in machine.work.papers if which(machine.work, paper)]


def steps(which):
    marked = papers(lambda work, paper: paper.is_marked)
    return lambda machine: [(p, step) for p in marked(machine) for step in PART_OF if which(machine.work, p, step)]


def when(condition):
    return lambda machine: [None] if condition(machine) else []


def can_deal(work, paper):
    return work.is_newest(paper) and len(work.papers) < MOST_PAPERS


class Histories(RuleBasedStateMachine):
    """One rule picks the operations by weight. Left to itself, hypothesis would seldom get a paper as far as a mark."""

    def __init__(self, app, rules, seed, reached, wanted=(), pages_every=1):
        """`reached` counts what was done. The `wanted` operations are picked at almost their first chance."""
        super().__init__()
        self.wanted, self.pages_every, self.offered = wanted, pages_every, []
        self.seed, self.reached, self.done = seed, reached, Counter()
        self.work, self.school = Work(replace(rules), students=2), School(app, rules, students=2)
        self.outputs, self.proposal = Outputs(self.school, self.work), None

    def teardown(self):
        self.school.close()

    @initialize(seed=SEEDS)
    def open(self, seed):
        self.seed = f"{self.seed}/{seed.hex()}"
        self.random = Random(self.seed)
        self.reached["histories"] += 1
        self._do("publish")
        for paper in self.work.papers:
            if self.random.random() < 0.7:
                self._wait(1)
                self._do("start", paper)
                if self.work.rules.checks:
                    self._wait(1)
                    self._do("err_and_mend", paper)
        if self.work.rules.shows == "formulas" and self.random.random() < 0.5:
            self._wait(1)
            self._do("correct_formula")

    @rule(seed=SEEDS)
    def go_on(self, seed):
        self.random = Random(f"{self.seed}/{self.done.total()}/{seed.hex()}")
        self._wait(self._pause())
        targets = {name: found for name, (_, among) in OPERATIONS.items() if (found := among(self))}
        weights = [
            OPERATIONS[name][0] * (1 if self.done[name] else 30 if name in self.wanted else 2) for name in targets
        ]
        [name] = self.random.choices(list(targets), weights)
        self._do(name, self.pick(*targets[name]))

    def _pause(self):
        """Mostly a minute. Now and then it reaches a deadline, or just passes one."""
        work = self.work
        moments = [moment for paper in work.papers for moment in (paper.ends, *work.times(paper)[:2])]
        ahead = sorted({int(moment) - work.now for moment in moments if moment is not None and moment > work.now})
        return self.pick(*ahead[:2]) + self.pick(0, 1, 1, 5) if ahead and self.random.random() < 0.1 else 1

    def _wait(self, minutes):
        """Papers that run out are not yet ended or marked in the application when the next operation meets them."""
        self.work.wait(minutes)
        self.school.set_time(self.work.now)

    def _do(self, name, target=None):
        self.school.press_twice = self.random.random() < 0.2
        note(f"minute {self.work.now}: {name} {target or ''}{', pressed twice' * self.school.press_twice}")
        getattr(self, name)(*([] if target is None else [target]))
        self.done[name] += 1
        self.reached[name] += 1
        self.work.reschedule()
        # People look a moment later, so that an answer of this minute came before a key of this minute.
        self.school.set_time(self.work.now, seconds=1)
        self._settle()
        self.outputs.check_data()
        if self.done.total() % self.pages_every == 0:
            self.outputs.check_pages()
        for paper in (paper for paper in self.work.papers if paper.is_marked):
            self.reached.update(name for name, is_so in SITUATIONS.items() if is_so(paper))

    def _settle(self):
        self.work.settle()
        self.school.run_jobs()
        self.school.meet(self.work.papers)

    def pick(self, *options):
        picked = self.random.choice(options)
        if len(options) > 1:
            note(f"    {picked}")
        return picked

    def _answers(self, paper, parts=STEPS):
        """For some of these parts: right, slipped, nearly right, by another formula, copied, or wiped."""
        work, own, factor = self.work, paper.variant, self.work.keys["problem"].factor
        classmate = self.random.choice([s for s in range(len(work.time_factors)) if s != paper.student])
        ways = {
            "problem": [
                *(worked(own, each) for each in FACTORS),
                worked(own, factor, slip=2.3),
                *(worked(own, factor, last_slip=slip) for slip in (1.05, 0.37)),
                *(worked(classmate, each) for each in (factor, factor, *FACTORS)),
                worked(own, factor) | {"b": None, "c": None},
            ],
            "choice": [{"colour": colour} for colour in COLOURS],
            "ordering": [{"order": order} for order in (work.keys["ordering"], *ORDERS[:4], None)],
            "written": [{"essay": words} for words in ("Some words", "Other words", None)],
        }
        chosen = [part for part in parts if self.random.random() < 0.75] or list(parts)
        return {step: answer for part in chosen for step, answer in self.pick(*ways[part]).items()}

    def _as_student(self, paper, action="", **request):
        return self.school.post(f"/work/{self.school.ids[paper]}{action}", paper.student, **request)

    def _as_teacher(self, paper, action, **request):
        return self.school.post(f"/papers/{self.school.ids[paper]}/{action}", **request)

    def _send(self, paper, answers):
        stamp, fields = to_stamp(moment(self.work.now)), self.school.fields(paper, answers)
        sent = [{"field": field, "text": text, "lang": "en", "stamp": stamp} for field, text in fields.items()]
        self._as_student(
            paper, "/answers", json={"answers": sent}, status=200 if self.work.save(paper, answers) else 409
        )

    def _check(self, paper, parts):
        for part in parts:
            self._as_student(paper, check=list(STEPS).index(part) + 1)
            paper.check(part)

    # Students

    @operation(6, papers(lambda work, paper: paper.started is None))
    def start(self, paper):
        self._as_student(paper, "/start", status=302 if self.work.start(paper) else 400)
        if paper.is_open:
            self.save(paper)

    @operation(4, papers(lambda work, paper: paper.is_open))
    def save(self, paper):
        self._send(paper, self._answers(paper))

    @operation(1, papers(lambda work, paper: paper.is_open and paper.answers()))
    def save_unchanged(self, paper):
        self._send(paper, paper.answers())

    @operation(9, papers(lambda work, paper: paper.is_open and work.rules.checks))
    def check(self, paper):
        """Two parts as they stand, and then perhaps a second thought about them."""
        parts = [self.pick("problem", "problem", "written"), self.pick("choice", "choice", "ordering")]
        self._check(paper, parts)
        if self.pick(True, True, False):
            self._wait(1)
            if paper.is_open:
                self._send(paper, self._answers(paper, parts))

    @operation(2, papers(lambda work, paper: paper.is_open and work.rules.checks))
    def err_and_mend(self, paper):
        """A slip and a wrong colour are checked, and then put right."""
        factor, colour = self.work.keys["problem"].factor, self.work.keys["choice"]
        wrong = self.pick(*(other for other in COLOURS if other != colour))
        self._send(paper, worked(paper.variant, factor, slip=2.3) | {"colour": wrong})
        self._check(paper, ["problem", "choice"])
        self._wait(1)
        if paper.is_open:
            self._send(paper, worked(paper.variant, factor) | {"colour": colour})

    @operation(1, papers(lambda work, paper: paper.is_open))
    def hint(self, paper):
        self._as_student(paper, hint="1.a")
        assert ("A sample hint" in self.outputs.students_page(paper, "?hint=1.a")) == self.work.rules.hints

    @operation(6, papers(lambda work, paper: paper.is_open))
    def hand_in(self, paper):
        self._as_student(paper, "/hand-in")
        self.work.hand_in(paper, "student")

    @operation(3, papers(lambda work, paper: work.rules.fresh_variants and paper.is_marked and can_deal(work, paper)))
    def go_again(self, paper):
        self._as_student(paper, "/again", status=302 if self.work.again(paper.student) else 400)

    @operation(3, papers(lambda work, paper: paper.ended_by in ("time", "student") and paper.ended > work.now - 20))
    def answer_late(self, paper):
        checked = {PART_OF[check.step] for check in paper.checks}
        self._send(paper, self._answers(paper, [*(p for p in ("problem", "choice") if p not in checked), "written"]))

    @operation(4, steps(lambda work, paper, step: work.shows_keys(paper) and paper.can_appeal(step)))
    def appeal(self, target):
        paper, step = target
        self.school.post(f"{self.school.mark_url(paper, step)}/appeal", paper.student, text="Why?")
        paper.appeal(step)

    # The teacher, on papers

    @operation(0.3)
    def publish(self):
        self.school.post(f"{self.school.url}/publish")

    @operation(0.7, when(lambda self: len(self.work.time_factors) < MOST_STUDENTS))
    def join_late(self):
        self.school.join()
        self.work.join()

    @operation(1, papers(lambda work, paper: paper.is_open))
    def collect(self, paper):
        self._as_teacher(paper, "collect")
        self.work.hand_in(paper, "teacher")

    @operation(3, papers(lambda work, paper: True))
    def enter_from_paper(self, paper):
        answers = self._answers(paper)
        self._as_teacher(paper, "enter", blank=1, **self.school.fields(paper, answers))
        self.work.enter(paper, answers)

    @operation(4, when(lambda self: any(late not in self.offered for p in self.work.papers for late in p.late)))
    def accept_late_answers(self):
        self._settle()
        url, minutes = f"{self.school.url}/late", self.pick(2, 30, 30)
        shown = re.search(r'name="answers" value="([^"]*)"', self.school.get(f"{url}?minutes={minutes}").text)
        self.school.post(url, minutes=minutes, answers=shown[1] if shown else "")
        self.work.accept_late(minutes)
        self.offered = [late for paper in self.work.papers for late in paper.late if minutes > 2]

    @operation(2)
    def release_or_hide(self):
        self.work.is_released_by_hand ^= True
        self.school.post(f"{self.school.url}/release", **{} if self.work.is_released_by_hand else {"hide": 1})

    @operation(0.3)
    def back_up_and_restore(self):
        with tempfile.TemporaryDirectory() as folder:
            back_up(current_settings(), db.engine, backup := Path(folder, "backup.zip"))
            self.school.post(f"{self.school.url}/delete", status=302)
            db.session.commit()
            db.engine.dispose()
            if db.engine.name != "sqlite":
                use_database(current_settings().data, current_settings().database_url)
            restore(backup, current_settings().data, overwrite=True)

    # The teacher, on marks

    @operation(3, steps(lambda work, paper, step: True))
    def override(self, target):
        (paper, step), credit = target, self.pick(0, 0.5, 1)
        self.school.post(self.school.mark_url(paper, step), credit=100 * credit)
        paper.override(step, credit)

    @operation(1.5, steps(lambda work, paper, step: paper.decisions_on(step, "override")))
    def undo_override(self, target):
        paper, step = target
        self.school.post(self.school.mark_url(paper, step), undo=1)
        paper.override(step, None)

    @operation(3, steps(lambda work, paper, step: step in paper.appealed_steps()))
    def reply(self, target):
        (paper, step), credit = target, self.pick(None, 0.5, 1)
        form = {"keep": 1} if credit is None else {"credit": 100 * credit}
        self.school.post(f"{self.school.mark_url(paper, step)}/reply", **form)
        paper.reply(step, credit)

    @operation(4, papers(lambda work, paper: paper.is_marked and paper.flag))
    def rule_on_copying(self, paper):
        [flag] = self.school.attempt(paper).flags
        ruling = None if paper.flag.ruling else self.pick("clear", "withhold")
        self.school.post(f"/flags/{flag.id}", **{ruling or "undo": 1})
        paper.flag.ruling = ruling

    # Regrading

    @operation(2)
    def correct_choice(self):
        colour = self.pick(*(colour for colour in COLOURS if colour != self.work.keys["choice"]))
        self._propose("choice", colour, cause="key", **{f"right-{COLOURS.index(colour)}": 1})

    @operation(2)
    def correct_ordering(self):
        old = self.work.keys["ordering"]
        new = self.pick(*(order for order in ORDERS if order != old))
        places = {f"place-{place}": new.index(item) for place, item in enumerate(old)}
        self._propose("ordering", new, cause="key", explanation=EXPLANATION, **places)

    @operation(2.5)
    def correct_formula(self):
        key = self.work.keys["problem"]
        [factor] = set(FACTORS) - {key.factor}
        self._settle()
        regrade = propose_key(self.school.entry("problem"), Cause.NEWEST, problem(factor))
        self._preview(regrade.id, "problem", key._replace(factor=factor))

    @operation(1)
    def change_tolerance(self):
        key = self.work.keys["problem"]
        new = key._replace(tolerance=None if key.tolerance else 0.1)
        self._propose("problem", new, cause="tolerance", tolerance="10" if new.tolerance else "")

    @operation(1, lambda self: [part for part in STEPS if part not in self.work.dropped])
    def drop(self, part):
        self._propose(part, None, cause="drop")

    @operation(3, lambda self: sorted(self.work.dropped))
    def restore_item(self, part):
        self._propose(part, None, cause="restore")

    def _propose(self, part, key, **form):
        self._settle()
        page = self.school.post(f"/entries/{self.school.entry_ids[part]}/regrade", **form).location
        self._preview(int(page.rpartition("/")[2]), part, key)

    def _preview(self, regrade_id, part, key):
        """It is mostly applied at once. Otherwise its page stays open while other things happen."""
        self.school.run_jobs()
        regrade = db.session.get_one(Regrade, regrade_id)
        self.proposal = Proposal(regrade_id, part, key, regrade.basis, regrade.preview)
        if self.pick(True, True, True, False):
            assert self.apply_old_preview(), "a fresh preview was refused"

    @operation(3, when(lambda self: self.proposal))
    def apply_old_preview(self):
        """Either nothing is applied, or exactly what the preview showed."""
        self._settle()
        work, shown, self.proposal = self.work, self.proposal, None
        never_lower = self.pick(True, False)
        self.school.post(f"/regrades/{shown.id}", basis=shown.basis, **{"never_lower": 1} if never_lower else {})
        if not db.session.get_one(Regrade, shown.id).applied_at:
            self.reached["a stale preview"] += 1
            return False
        before = {self.school.ids[paper]: paper.score for paper in work.papers}
        if shown.key is None:
            work.dropped ^= {shown.part}
        else:
            work.regrade(shown.part, shown.key, keeper=never_lower and shown.id)
        promised = before | {paper_id: scores[1 + never_lower] for paper_id, *scores in shown.preview}
        assert {self.school.ids[paper]: paper.score for paper in work.papers} == approx(promised, abs=1e-4)
        for paper in (paper for paper in work.papers if paper.is_marked):
            assert not (never_lower and shown.key) or paper.score >= before[self.school.ids[paper]] - 1e-6
            work.look_for_copying(paper)
        return True

    @operation(1.5, lambda self: sorted({d.regrade for p in self.work.papers for d in p.decisions if d.regrade}))
    def take_back_kept_credit(self, regrade_id):
        self.school.post(f"/regrades/{regrade_id}", take_back=1)
        self.work.take_back_kept_credit(regrade_id)

    # The teacher, on time

    @operation(1.5, papers(lambda work, paper: paper.ended is None and can_deal(work, paper)))
    def extend(self, paper):
        self._as_teacher(paper, "extend", minutes=(minutes := self.pick(10, 45)))
        self.work.give_time(paper, minutes)

    @operation(3, papers(lambda work, paper: paper.ended is not None))
    def reopen(self, paper):
        self.extend(paper)

    @operation(1.5)
    def extend_everyone(self):
        minutes, began = self.pick(10, 45, DAY), self.pick(None, self.work.now - 30)
        self.school.post(f"{self.school.url}/extend", minutes=minutes, ran_out_since=as_typed(began))
        self.work.extend_everyone(minutes, began)

    @operation(1.5, lambda self: [grant for grant in self.work.grants if grant.kind != "stop"])
    def take_back_time(self, grant):
        whose = {"assignment_id": self.school.id, "attempt_id": self.school.ids.get(grant.paper), "withdrawn_at": None}
        extension = db.session.scalars(select(Extension).filter_by(made_at=moment(grant.made), **whose)).one()
        self.school.post(f"/extensions/{extension.id}/withdraw")
        self.work.grants.remove(grant)

    @operation(2.5, papers(lambda work, paper: not paper.is_open and can_deal(work, paper)))
    def give_retake(self, paper):
        until = self.pick(None, self.work.now + 20, self.work.now + DAY, self.work.now + DAY, self.work.now - 5)
        self._as_teacher(paper, "retake", own_close=as_typed(until))
        self.work.give_window(paper, until)

    @operation(3, papers(lambda work, paper: paper.number > 1 and paper.started is None and work.is_newest(paper)))
    def cancel_retake(self, paper):
        self._as_teacher(paper, "cancel")
        self.work.cancel_retake(paper)

    @operation(2)
    def change_dates(self):
        rules, now = self.work.rules, self.work.now
        closes = self.pick(None, now - 10, now + 15, now + 2 * DAY)
        due = None if rules.mode != "homework" else (now if closes is None else closes) - self.pick(0, 20, DAY + 20)
        penalty = None if due is None else self.pick(None, 0.2, 0.2)
        minutes = rules.minutes and self.pick(30, 60)
        form = {name: getattr(rules, name) for name in ("release", "counting", "shows")}
        form |= {name: "y" for name in ("checks", "hints", "fresh_variants") if getattr(rules, name)}
        form |= {"tries": rules.tries or "", "try_penalty": 100 * rules.try_penalty, "minutes": minutes or ""}
        form |= {"follow_through": 100, "missing_unit": 50, "early_rounding": 50, "title": "Sample", "stop_now": "y"}
        form |= {"accepts_late": "y", "late_penalty": 100 * penalty} if penalty else {"late_penalty": 0}
        self.school.post(f"{self.school.url}/rules", due_at=as_typed(due), closes_at=as_typed(closes), **form)
        self.work.change_dates(due_at=due, closes_at=closes, late_penalty=penalty, minutes=minutes)

    @operation(1, lambda self: list(range(len(self.work.time_factors))))
    def change_time_factor(self, student):
        factor = self.pick(*(each for each in (1, 1.5, 2) if each != self.work.time_factors[student]))
        self.school.post(f"/students/{self.school.student_ids[student]}", name=f"Student {student}", time_factor=factor)
        self.work.time_factors[student] = factor
