"""The words for an assignment's options and for a paper's states."""

from flask_babel import lazy_gettext as _l

from app.assignments.models import Assignment, Counting, Mode, Release, Shows

MODES = {Mode.PRACTICE: _l("Practice"), Mode.HOMEWORK: _l("Homework"), Mode.EXAM: _l("Exam")}
MODE_SUMMARIES = {
    Mode.PRACTICE: _l("Each step is checked at once, with hints and a fresh variant on demand."),
    Mode.HOMEWORK: _l("Limited tries with a penalty, a due date and a rule for late work."),
    Mode.EXAM: _l("A window and a time limit. Nothing is revealed until the last student's window has closed."),
}
RELEASES = {
    Release.MANUAL: _l("When I release them"),
    Release.AFTER_CLOSE: _l("When the last student's window has closed"),
    Release.ON_SUBMIT: _l("As soon as a student hands in"),
}
SHOWS = {Shows.STEPS: _l("The steps alone"), Shows.FORMULAS: _l("The steps with their formulas")}
COUNTINGS = {Counting.LAST: _l("The last"), Counting.BEST: _l("The best"), Counting.FIRST: _l("The first")}
# Each state's words, and the tone of its badge.
STATES = {
    "early": (_l("Not open yet"), ""),
    "new": (_l("Not started"), ""),
    "open": (_l("In progress"), "info"),
    "missed": (_l("Missed"), "warn"),
    "marking": (_l("Being marked"), "info"),
    "failed": (_l("Could not be marked"), "bad"),
    "marked": (_l("Handed in"), "good"),
}


def kind_of_work(assignment: Assignment) -> object:
    return _l("Stage of a project") if assignment.project_id else MODES[Mode(assignment.mode)]
