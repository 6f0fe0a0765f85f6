"""A given taken wrongly in several steps. It is told from those steps together, so it has no formula."""

from grader.mistakes.slip import Slip
from problems.text import Text

MISREAD_GIVEN = Slip(
    "misread-given",
    Text("a wrong value of {what} was used throughout", "во всём расчёте взято неверное значение величины {what}"),
    Text("Compare it and its unit with the statement.", "Сверьте это значение и его единицу с условием."),
)
