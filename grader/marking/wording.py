"""What a student is told of a step: one or two plain sentences, which never give the right answer."""

from grader.answers.asked_formulas import SUFFIX
from grader.answers.entries import Entry
from grader.answers.judgement import Judgement
from grader.marking.credit import fault_of
from grader.marking.judging.walk import Diagnosis, Standing, Walk
from grader.marking.judging.ways import equations_of
from grader.mistakes.slip import named
from grader.reading import warning
from grader.verdicts import Verdict
from problems.model import Given, Step
from problems.text import LANGUAGES, Text
from problems.values.formulas import Symbolic

CORRECT = Text("Correct.", "Верно.")
_BLANK = Text("No answer was given.", "Ответа нет.")
_CHOICE_TAKEN = Text("This choice is within its limits.", "Выбранное значение допустимо.")
_CHOICE_REFUSED = Text(
    "This choice is outside the limits that the problem sets. Later steps are checked with it all the same.",
    "Выбранное значение выходит за пределы, заданные в условии. Следующие шаги всё же проверены с ним.",
)
_NOTHING_TO_FIND = Text("By your own values, this step is not needed.", "При ваших значениях этот шаг не нужен.")
_DRIFTED = Text(
    "Correct for your own earlier values, as you rounded or picked them.",
    "Верно для ваших предыдущих значений, с учётом их округления или выбора.",
)
_FOLLOWS = Text(
    "This step is done right, but it rests on your value of {source}, which is off.",
    "Этот шаг выполнен верно, но опирается на неверное значение величины {source}.",
)
_FOLLOWS_FORMULA = Text(
    "This step is done right, but it rests on your formula for {source}, which is wrong.",
    "Этот шаг выполнен верно, но опирается на неверную формулу для величины {source}.",
)
_OTHER_CASE = Text(
    "This is the right formula for your own earlier values, but some of them are off.",
    "Формула верна для ваших предыдущих значений, но среди них есть неверные.",
)
_WRONG_FORMULA = Text("This is not the formula for {step}.", "Эта формула не даёт величину {step}.")
_CHECK_FORMULA = Text("Derive it again, term by term.", "Выведите её заново, слагаемое за слагаемым.")
_SAME_SLIP = Text(
    "This value is off by the same slip as {first}, which is counted there.",
    "Здесь сказалась та же ошибка, что и в величине {first}; она учтена там.",
)
_WRONG_NUMBER = Text(
    "{step} does not follow from the givens and your earlier values.",
    "Значение величины {step} не получается из исходных данных и ваших предыдущих шагов.",
)
_WRONG_PICK = Text(
    "This answer for {step} does not follow from the givens and your earlier values.",
    "Такой ответ на шаге {step} не следует из исходных данных и ваших предыдущих шагов.",
)
_SMALL_SLIP = Text(
    "{step} is close, but further off than rounding explains, and later steps magnify the gap.",
    "Значение величины {step} близко к верному, но округлением расхождение не объяснить, а дальше оно растёт.",
)
_CHECK_NUMBER = Text(
    "Check the formula and the units of what you put in.", "Проверьте формулу и единицы величин в ней."
)
_CHECK_SYSTEM = Text(
    "Put your values into each equation of the system to see which one fails.",
    "Подставьте свои значения в каждое уравнение системы и найдите то, которое не выполняется.",
)
_CHECK_ROOTS = Text(
    "Put each of your roots into the equation to test it.", "Проверьте каждый свой корень подстановкой в уравнение."
)
_CHECK_PICK = Text("Read the rule for this step again.", "Перечитайте правило для этого шага.")
_SURE = Text("It looks as if {clause}.", "Похоже, {clause}.")
_UNSURE = Text("Could it be that {clause}?", "Может быть, {clause}?")


def of_step(walk: Walk, step: Step, entry: Entry, verdict: Verdict) -> Text:
    problem, finding = walk.paper.problem, walk.findings[step.name]
    if verdict is Verdict.WRONG or (verdict is Verdict.WRONG_UNIT and entry.latex):
        fault = fault_of(walk, step, entry)
        return _of_wrong(step, walk.diagnoses.get(step.name), fault, step.name in walk.supposed.blamed)
    if verdict not in (Verdict.CORRECT, Verdict.FOLLOW_THROUGH):
        return warning(entry.reading, step.unit) or _BLANK
    if finding.standing is Standing.SPARED:
        return _NOTHING_TO_FIND
    if verdict is Verdict.CORRECT:
        return _DRIFTED if finding.has_drifted or finding.standing is Standing.FOLLOWS else CORRECT
    if first := walk.charged_at.get(step.name):
        return _SAME_SLIP.format(first=named(problem.steps[first]))
    slips = walk.slips_behind(step.name)
    source = next(name for name in (*problem.givens, *problem.steps) if {name, name + SUFFIX} & slips)
    return (_FOLLOWS if source in slips else _FOLLOWS_FORMULA).format(source=named(problem.quantity(source)))


def of_formula(step: Step, judgement: Judgement, diagnosis: Diagnosis | None) -> Text:
    if judgement.verdict not in (Verdict.WRONG, Verdict.WRONG_UNIT):
        plain = {Verdict.CORRECT: CORRECT, Verdict.FOLLOW_THROUGH: _OTHER_CASE, Verdict.BLANK: _BLANK}
        return plain.get(judgement.verdict, judgement.cause)
    if diagnosis or judgement.cause:
        return _of_wrong(step, diagnosis, judgement)
    return _joined(_WRONG_FORMULA.format(step=named(step)), _CHECK_FORMULA)


def _of_wrong(step: Step, diagnosis: Diagnosis | None, fault: Judgement | None, is_small: bool = False) -> Text:
    if fault and fault.cause:
        return _joined(fault.cause, wrong(step, diagnosis)) if diagnosis else fault.cause
    return wrong(step, diagnosis, is_small)


def of_choice(given: Given, entry: Entry, verdict: Verdict) -> Text:
    return _CHOICE_REFUSED if verdict is Verdict.WRONG else warning(entry.reading, given.unit) or _CHOICE_TAKEN


def wrong(step: Step, diagnosis: Diagnosis | None, is_small: bool = False) -> Text:
    """What is wrong, then what to do about it."""
    if diagnosis is None and isinstance(step.value_kind, Symbolic):
        return _joined(_WRONG_FORMULA.format(step=named(step)), _CHECK_FORMULA)
    if diagnosis is None:
        finding = _SMALL_SLIP if is_small else _WRONG_PICK if step.is_exact else _WRONG_NUMBER
        advice = _CHECK_PICK if step.is_exact else _CHECK_SYSTEM if equations_of(step) else _CHECK_NUMBER
        return _joined(finding.format(step=named(step)), _CHECK_ROOTS if step.value_kind.name == "set" else advice)
    slip = diagnosis.slip
    if slip.is_authors:
        return slip.clause
    clause = slip.clause.format(step=named(step), what=slip.what)
    return _joined((_SURE if diagnosis.is_sure else _UNSURE).format(clause=clause), slip.advice)


def _joined(finding: Text, advice: Text) -> Text:
    return Text(*(f"{finding[lang]} {advice[lang]}".strip() for lang in LANGUAGES))
