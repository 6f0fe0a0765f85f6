"""A verdict, with what can be said of it without giving the key away."""

from typing import NamedTuple

from grader.verdicts import Verdict
from problems.text import NO_TEXT, Text


class Judgement(NamedTuple):
    verdict: Verdict
    cause: Text = NO_TEXT


CORRECT, WRONG = Judgement(Verdict.CORRECT), Judgement(Verdict.WRONG)
