"""An iteration stopped before its result came close to the assumed value. It is told from a whole pass of the loop."""

from grader.mistakes.slip import Slip
from problems.text import Text

STOPPED_EARLY = Slip(
    "stopped-early",
    Text(
        "the value assumed for {what} is too far from the one that you found",
        "принятое значение величины {what} слишком далеко от полученного",
    ),
    Text("Assume your result, and go through these steps again.", "Примите полученное значение и повторите расчёт."),
)
