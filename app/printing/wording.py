"""The fixed words of the PDFs, whose language is chosen apart from the page's."""

from collections.abc import Sequence

from babel import Locale

from app.assignments.contents import shown_problem
from app.assignments.keys import entries_of
from app.assignments.models import Assignment
from app.papers.kinds.digits import asked_digits
from app.printing.boxes import Box
from problems.numbers import format_number
from problems.precision import ASKED_DIGITS
from problems.text import Lang, Text
from question_bank.presentation import QuestionView

OWN_CHOICE = Text("own choice", "на выбор")

_WORDS = {
    "papers": Text("Papers", "Варианты"),
    "key": Text("Key for the teacher", "Ключ для преподавателя"),
    "solutions": Text("Worked solutions", "Решения"),
    "paper": Text("Paper no.", "Работа №"),
    "page": Text("Page", "Стр."),
    "of": Text("of", "из"),
    "date": Text("Date", "Дата"),
    "signature": Text("Signature", "Подпись"),
    "mark": Text("Mark", "Оценка"),
    "data": Text("Your data", "Исходные данные"),
    "given-method": Text("Formulas and rules to use", "Формулы и правила для расчёта"),
    "method": Text("Formulas of the method", "Расчётные формулы"),
    "answers": Text("Your answers", "Ответы"),
    "answer": Text("Answer", "Ответ"),
    "solution": Text("Solution", "Решение"),
    "above": Text("see above", "см. выше"),
    "working": Text("For your working", "Место для расчётов"),
    "missing": Text("This picture could not be printed.", "Этот рисунок не удалось напечатать."),
    "key-note": Text(
        "Results follow from each paper's own data. A student's choice or earlier slip changes later results: "
        "enter the answers to have that allowed for. A dash is a step that does not apply or an answer that you mark.",
        "Результаты получены по данным каждого варианта. Выбор студента или его ошибка меняют дальнейшие результаты: "
        "чтобы это учесть, введите ответы в систему. Прочерк — шаг не выполняется или ответ проверяете вы.",
    ),
}
_WITH_UNITS = Text(
    "Give at least {count} significant digits, and write each result with its unit.",
    "Записывайте результаты с единицами измерения, не менее {count} значащих цифр.",
)
_IN_UNITS = Text(
    "Give at least {count} significant digits, in the unit beside the box.",
    "Записывайте результаты в указанных единицах, не менее {count} значащих цифр.",
)
_OWN_DIGITS = Text("Where a step says how to round, follow it.", "Если в шаге указано округление, следуйте ему.")
_ONE = Text("Write the number of one answer.", "Запишите номер одного ответа.")
_SEVERAL = Text(
    "Write the numbers of all the right answers. A wrong one lowers the mark.",
    "Запишите номера всех верных ответов. Неверный номер снижает балл.",
)
_BY_NUMBER = Text("Write the number of the option in its box.", "Запишите в клетку номер варианта.")
_POINTS = {
    "one": Text("point", "балл"),
    "few": Text("points", "балла"),
    "many": Text("points", "баллов"),
    "other": Text("points", "балла"),
}


def words(assignment: Assignment, lang: Lang) -> dict[str, str]:
    problems = [entry for entry in entries_of(assignment) if entry.kind == "problem"]
    count = max(map(asked_digits, problems), default=ASKED_DIGITS)
    digits = (_IN_UNITS if assignment.unit_shown else _WITH_UNITS).format(count=count)
    if any(step.significant_digits for entry in problems for step in shown_problem(entry).steps.values()):
        digits = Text(f"{digits.en} {_OWN_DIGITS.en}", f"{digits.ru} {_OWN_DIGITS.ru}")
    return {name: text[lang] for name, text in (_WORDS | {"digits": digits}).items()}


def points(count: float, lang: Lang) -> str:
    count = round(count, 2)
    form = Locale(lang).plural_form(int(count) if count == int(count) else count)
    return f"{format_number(count, lang, 6)} {_POINTS[form][lang]}"


def facts(assignment: Assignment, lang: Lang) -> str:
    minutes = Text("{} min", "{} мин")[lang].format(assignment.minutes) if assignment.minutes else ""
    return " · ".join(filter(None, (points(assignment.points, lang), minutes)))


def how_to_answer(view: QuestionView, boxes: Sequence[Box], lang: Lang) -> str:
    if len(boxes) == 1 and boxes[0].options:
        return (_SEVERAL if boxes[0].is_several else _ONE)[lang]
    has_list = any(option.label != option.value for box in boxes for option in box.options)
    return f"{view.hint} {_BY_NUMBER[lang]}" if has_list else view.hint
