"""What Moodle XML and GIFT share on the way out."""

from question_bank.formats.outgoing import Outgoing
from question_bank.kinds.choice import Option, Pool
from question_bank.kinds.true_false import TrueFalse

# By default Moodle refuses a file that has any other grade.
_GRADES = (*(n / 10 for n in range(11)), 5 / 6, 3 / 4, 2 / 3, 1 / 3, 1 / 4, 1 / 6, 1 / 7, 1 / 8, 1 / 9, 1 / 20)


def percent(out: Outgoing, credit: float) -> str:
    grade = min(_GRADES, key=lambda grade: abs(grade - abs(credit)))
    if abs(grade - abs(credit)) > 1e-4:
        out.lose("partial credit is rounded to Moodle's grades", "частичный балл округлён до шкалы Moodle")
    return f"{100 * (grade if credit > 0 else -grade) + 0.0:.7g}"


def moodle_options(out: Outgoing, body: Pool | TrueFalse) -> list[Option]:
    options = out.options(body)
    if any(option.last for option in options):
        out.lose("an option meant to stand last is shuffled too", "вариант, стоящий последним, тоже перемешивается")
    return options


def category_line(names: list[str]) -> str:
    return "/".join(("$course$", "top", *(name.strip("/").replace("/", "//") for name in names)))
