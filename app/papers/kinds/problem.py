"""A problem on a paper. Its variant is {"given": ..., "options": the offers of steps asked as multiple choice}."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from markupsafe import Markup

from app.assignments import contents
from app.assignments.contents import asked_steps, key_problem, shown_problem
from app.assignments.models import Entry, Mode, Shows
from app.papers.facts.models import Mark, Part
from app.papers.kinds.base import Answers, Key, Kind, Variant
from app.papers.kinds.hints import step_hints
from app.papers.kinds.openings import opening_of, statement_of
from app.papers.kinds.options import offers_for
from generators.groups import Draw
from generators.variants import draw_group
from grader.marking import mark_problem
from grader.policy import Policy
from grader.reading import Preview, Status, preview, read_answer
from problems.errors import SolveError
from problems.model import Problem
from problems.presentation.mathml import to_mathml
from problems.presentation.method import label_of
from problems.presentation.solution import Solution, worked_solution
from problems.presentation.statement import Statement
from problems.presentation.wording import Wording
from problems.solver import solve
from problems.text import Lang
from problems.values import read_givens, write_values


def shows_formulas(part: Part) -> bool:
    return part.entry.item.assignment.shows == Shows.FORMULAS


def policy_of(part: Part) -> Policy:
    rules = part.attempt.assignment
    return Policy(
        follow_through=rules.follow_through,
        missing_unit=rules.missing_unit,
        early_rounding=rules.early_rounding,
        tolerance=part.entry.tolerance,
        unit_shown=rules.unit_shown,
    )


class ProblemKind(Kind):
    paper_template = "attempts/problem.html"
    result_template = "results/problem.html"

    def draw(self, entry: Entry, count: int, seed: str, taken: Sequence[Variant]) -> tuple[list[Variant], int | None]:
        givens = [variant["given"] for variant in taken]
        draw = (
            draw_group(shown_problem(entry), count, seed, givens) if taken else _first_draw(entry.digest, count, seed)
        )
        variants = [{"given": dict(given)} for given in draw.variants]
        return variants, len(taken) + draw.distinct if draw.distinct < count else None

    def complete(self, entry: Entry, variant: Variant, seed: str) -> Variant:
        problem, given = shown_problem(entry), variant["given"]
        offers = {step: found for step in entry.as_choice if (found := offers_for(problem, given, step, seed + step))}
        return variant | {"options": offers} if offers else variant

    def fields(self, part: Part) -> dict[str, list[str]]:
        return {name: [name] for name in (*shown_problem(part).choices, *asked_steps(part))}

    def view(self, part: Part, lang: Lang) -> Statement:
        return statement_of(shown_problem(part), part.variant, lang, part.entry.asked, shows_formulas(part))

    def reading(self, part: Part, name: str, text: str, lang: Lang) -> Preview | None:
        problem = shown_problem(part)
        if name not in self.fields(part) or name in part.variant.get("options", ()):
            return None
        field = problem.quantity(name)
        if field.options:
            return None
        return preview(text, field.unit, lang, unit_shown=part.attempt.assignment.unit_shown, extra=problem.spellings)

    def typed(self, part: Part, step: str, answers: Answers) -> str:
        if step not in answers:
            return ""
        answer = answers[step]
        if options := part.variant.get("options", {}).get(step):
            picked = {str(place): option for place, option in enumerate(options, 1)}.get(answer.text)
            return picked["text"][answer.lang] if picked else ""
        return answer.text

    def hints(self, part: Part, answers: Answers, lang: Lang) -> dict[str, list[Markup]]:
        words = Wording(shown_problem(part), lang)
        solution = self.solution(part, answers, lang)
        return step_hints(words, asked_steps(part), solution, shows_formulas(part), _still_secret(part))

    def mark(self, part: Part, answers: Answers, reveal: bool, key: Key | None = None) -> list[Mark]:
        # The feedback never names the right value: the page of results sets it beside each step.
        key = key or Key.of(part.entry)
        problem, policy = contents.problem(key.digest), replace(policy_of(part), tolerance=key.tolerance)
        typed = {name: text for name in self.fields(part) if (text := self.typed(part, name, answers))}
        asked = [name for name in asked_steps(part) if name in problem.steps]
        languages = {name: answers[name].lang for name in typed}
        start = opening_of(part.variant)
        result = mark_problem(
            problem, start.given, typed, "en", policy, asked=asked, typed_in=languages, own_givens=start.own
        )
        return [
            Mark(
                step=name,
                typed=typed.get(name, ""),
                verdict=str(step.verdict),
                credit=step.credit,
                mistake=step.mistake,
                feedback_en=step.feedback["en"],
                feedback_ru=step.feedback["ru"],
                read_as=step.read_as,
                weight=step.weight,
                is_choice=name in problem.choices,
                needs_teacher=False,
            )
            for name, step in result.steps.items()
        ]

    def meaning(self, part: Part, step: str, answers: Answers) -> str:
        problem, text = shown_problem(part), self.typed(part, step, answers)
        if not text or step in part.variant.get("options", ()) or problem.quantity(step).options:
            return answers[step].text.strip() if text else ""
        unit, unit_shown = problem.quantity(step).unit, part.attempt.assignment.unit_shown
        reading = read_answer(text, unit, answers[step].lang, unit_shown=unit_shown, extra=problem.spellings)
        if reading.status in (Status.QUANTITY, Status.BARE_NUMBER):
            return f"{reading.status} {reading.value:.12g}"
        return reading.read_as("en") or " ".join(text.split())

    def carried_over(self, part: Part, is_seen: bool) -> Variant:
        if is_seen or "options" not in part.variant:
            return part.variant
        # The options were worked out by the old formulas, so the right one may not be among them.
        bare = {name: value for name, value in part.variant.items() if name != "options"}
        return self.complete(part.entry, bare, f"{part.attempt.assignment.seed}/part/{part.id}")

    def solution(self, part: Part, answers: Answers, lang: Lang) -> Solution:
        problem = key_problem(part.entry)
        return worked_solution(problem, _as_chosen(problem, part, answers), lang)

    def columns(self, entry: Entry, lang: Lang) -> dict[str, tuple[Markup, Markup]]:
        words = Wording(shown_problem(entry), lang)
        steps = (words.problem.steps[name] for name in words.problem.results)
        return {step.name: (to_mathml(words.symbol(step.name)), label_of(step, words)) for step in steps}

    def labels(self, entry: Entry, lang: Lang) -> dict[str, str]:
        words = Wording(shown_problem(entry), lang)
        quantities = {**words.problem.givens, **words.problem.steps}
        return {name: label_of(quantity, words).striptags() or name for name, quantity in quantities.items()}


def _still_secret(part: Part) -> set[str]:
    """In work that counts, a later step's hint must not give away a result that the student has yet to find."""
    if part.attempt.assignment.mode == Mode.PRACTICE:
        return set()
    found = {tried.step for tried in part.tries if tried.verdict == "correct" and tried.corrected_credit is None}
    return set(asked_steps(part)) - found


def _as_chosen(problem: Problem, part: Part, answers: Answers) -> dict[str, str]:
    """The variant's givens, with each choice that the student made rightly in place of its default."""
    given, chosen = part.variant["given"], [name for name in problem.choices if name in answers]
    if not chosen:
        return dict(given)
    texts, languages = {name: answers[name].text for name in chosen}, {name: answers[name].lang for name in chosen}
    carried = mark_problem(problem, given, texts, "en", policy_of(part), typed_in=languages).carried
    taken = {name: carried[name].value for name in chosen if not carried[name].is_wrong}
    own = {**given, **write_values(problem, taken, taken)}
    try:
        solve(problem, read_givens(problem, own))
    except SolveError:
        return dict(given)
    return own


@lru_cache(maxsize=32)
def _first_draw(digest: str, count: int, seed: str) -> Draw:
    """Previews and publishing ask for the same draw again and again."""
    return draw_group(contents.problem(digest), count, seed)
