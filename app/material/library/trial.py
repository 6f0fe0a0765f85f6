"""Trying a problem or a question as a student would meet it, in bounded time."""

import time

from generators.candidates import Supply
from generators.variants import supply_of
from problems.errors import FormatError, InputError, SolveError, at
from problems.loading import load_problem
from problems.model import Problem
from problems.presentation.solution import worked_solution
from problems.presentation.statement import statement
from problems.source import Source
from problems.text import LANGUAGES
from question_bank.kinds.computed import Computed

# Seconds of this thread's own computing, so that a busy server refuses nothing more than an idle one.
SEARCH_SECONDS = 2.0
DRAW_SECONDS = 0.25
_MOST_DRAWS = 3_000


def draw_one(problem: Problem, seed: int | str = 0) -> dict[str, str]:
    """A variant, unless the problem is too slow or too rarely solvable to be dealt to a group."""
    supply, started = supply_of(problem, 1, seed), time.thread_time()
    given = _search(supply, started + SEARCH_SECONDS)
    each = (time.thread_time() - started) / (supply.failures.total() + bool(given is not None))
    if each > DRAW_SECONDS and (given is None or _is_slow_again(supply)):
        raise InputError(
            f"one variant takes over {DRAW_SECONDS} s to solve; simplify the loops, equations or tables",
            f"один вариант решается дольше {DRAW_SECONDS * 1000:.0f} мс; упростите циклы, уравнения или таблицы",
        )
    if given is None:
        raise supply.hopeless(problem.title["en"][:60])
    return given


def try_problem(source: Source) -> Problem:
    problem = load_problem(source)
    with at(file=source.main_file):
        for key, text in (("title", problem.title), ("statement", problem.statement)):
            if not text:
                with at(key):
                    raise FormatError("the text is empty", "текст пуст")
    given = draw_one(problem)
    for lang in LANGUAGES:
        statement(problem, given, lang, formulas=True)
        worked_solution(problem, given, lang)
    return problem


def check_step(body: Computed, problem: Problem) -> None:
    if body.step not in problem.results:
        names = ", ".join(problem.results)
        with at("step"):
            raise FormatError(f"name one of the problem's steps: {names}", f"укажите один из шагов задачи: {names}")
    if problem.steps[body.step].value_kind.is_compound:
        with at("step"):
            raise FormatError(
                "options are computed only for a step whose answer is one number",
                "варианты ответа вычисляются только для шага, ответ которого — одно число",
            )


def _search(supply: Supply, deadline: float) -> dict[str, str] | None:
    for _ in range(_MOST_DRAWS):
        try:
            return supply.attempt(supply.random).given
        except SolveError as error:
            supply.failures[error.cause] += 1
        if time.thread_time() > deadline:
            break
    return None


def _is_slow_again(supply: Supply) -> bool:
    """A first draw also pays for filling caches."""
    started = time.thread_time()
    _search(supply, started)
    return time.thread_time() - started > DRAW_SECONDS
