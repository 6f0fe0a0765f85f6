"""A problem on a paper. Its variant is {"given": ..., "options": the offers of steps asked as multiple choice}."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from markupsafe import Markup

from app.assignments import contents
from app.assignments.contents import asked_formulas, asked_steps, key_problem, shown_problem
from app.assignments.models import Entry, Mode, Shows
from app.papers.facts.models import Mark, Part
from app.papers.kinds.base import Answers, Key, Kind, Variant
from app.papers.kinds.hints import step_hints
from app.papers.kinds.openings import opening_of, statement_of
from app.papers.kinds.options import offers_for
from app.papers.kinds.solutions import ProblemKey, key_of
from generators.groups import Draw
from generators.variants import draw_group
from grader.fields import meaning_of, preview_answer
from grader.marking import mark_problem
from grader.policy import Policy
from grader.reading import Preview
from problems.errors import SolveError
from problems.model import Problem
from problems.presentation.mathml import to_mathml
from problems.presentation.method import label_of
from problems.presentation.statement import Statement, asking_formulas, formula_field, formula_label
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
        return {name: [name] for name in _field_names(part)}

    def view(self, part: Part, lang: Lang) -> Statement:
        return statement_of(_as_asked(part), part.variant, lang, part.entry.asked, shows_formulas(part))

    def reading(self, part: Part, name: str, text: str, lang: Lang) -> Preview | None:
        if name not in self.fields(part) or _is_picked(part, name):
            return None
        unit_shown = part.attempt.assignment.unit_shown
        return preview_answer(shown_problem(part), name, text, lang, unit_shown=unit_shown, given=part.variant["given"])

    def typed(self, part: Part, step: str, answers: Answers) -> str:
        if step not in answers:
            return ""
        answer = answers[step]
        if options := part.variant.get("options", {}).get(step):
            picked = {str(place): option for place, option in enumerate(options, 1)}.get(answer.text)
            return picked["text"][answer.lang] if picked else ""
        return answer.text

    def in_words(self, part: Part, answers: Answers, lang: Lang) -> dict[str, str]:
        problem, typed = shown_problem(part), super().in_words(part, answers, lang)
        labels = {name: quantity.options for name, quantity in {**problem.givens, **problem.steps}.items()}
        return {
            step: labels[step][text][lang] if text in labels.get(step, ()) else text for step, text in typed.items()
        }

    def hints(self, part: Part, answers: Answers, lang: Lang) -> dict[str, list[Markup]]:
        words = Wording(_as_asked(part), lang)
        solution = self.solution(part, answers, lang)
        return step_hints(words, asked_steps(part), solution, shows_formulas(part), _still_secret(part))

    def mark(self, part: Part, answers: Answers, reveal: bool, key: Key | None = None) -> list[Mark]:
        # The feedback never names the right value: the page of results sets it beside each step.
        key = key or Key.of(part.entry)
        problem, policy = contents.problem(key.digest), replace(policy_of(part), tolerance=key.tolerance)
        fields = self.fields(part)
        typed = {name: text for name in fields if (text := self.typed(part, name, answers))}
        asked = [name for name in asked_steps(part) if name in problem.steps]
        languages = {name: answers[name].lang for name in typed}
        start = opening_of(part.variant)
        result = mark_problem(
            problem,
            start.given,
            typed,
            "en",
            policy,
            asked=asked,
            typed_in=languages,
            own_givens=start.own,
            ask_formulas=asked_formulas(part),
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
            # A corrected key may ask for a formula that this paper had no field for.
            if name in fields
        ]

    def meaning(self, part: Part, step: str, answers: Answers) -> str:
        text = self.typed(part, step, answers)
        if not text or _is_picked(part, step):
            return answers[step].text.strip() if text else ""
        lang, unit_shown = answers[step].lang, part.attempt.assignment.unit_shown
        return meaning_of(shown_problem(part), step, text, lang, unit_shown=unit_shown, given=part.variant["given"])

    def carried_over(self, part: Part, is_seen: bool) -> Variant:
        if is_seen or "options" not in part.variant:
            return part.variant
        # The options were worked out by the old formulas, so the right one may not be among them.
        bare = {name: value for name, value in part.variant.items() if name != "options"}
        return self.complete(part.entry, bare, f"{part.attempt.assignment.seed}/part/{part.id}")

    def solution(self, part: Part, answers: Answers, lang: Lang) -> ProblemKey:
        problem = key_problem(part.entry)
        return key_of(problem, _as_chosen(problem, part, answers), lang, asked_formulas(part))

    def columns(self, entry: Entry, lang: Lang) -> dict[str, tuple[Markup, Markup]]:
        words = Wording(shown_problem(entry), lang)
        columns, with_formula = {}, asked_formulas(entry)
        for name in words.problem.results:
            step, symbol = words.problem.steps[name], words.symbol(name)
            if name in with_formula:
                columns[formula_field(name)] = (to_mathml(rf"{symbol} = \ldots"), formula_label(step, words))
            columns[name] = (to_mathml(symbol), label_of(step, words))
        return columns

    def labels(self, entry: Entry, lang: Lang) -> dict[str, str]:
        words = Wording(shown_problem(entry), lang)
        quantities = {**words.problem.givens, **words.problem.steps}
        labels = {name: label_of(quantity, words) for name, quantity in quantities.items()}
        labels |= {
            formula_field(name): formula_label(words.problem.steps[name], words) for name in asked_formulas(entry)
        }
        return {name: label.striptags() or name for name, label in labels.items()}


def _as_asked(part: Part) -> Problem:
    return asking_formulas(shown_problem(part), frozenset(asked_formulas(part)))


def _field_names(part: Part) -> Iterator[str]:
    yield from shown_problem(part).choices
    with_formula = asked_formulas(part)
    for name in asked_steps(part):
        yield from (formula_field(name), name) if name in with_formula else (name,)


def _is_picked(part: Part, name: str) -> bool:
    """Whether the field's answer is one of its options."""
    problem = shown_problem(part)
    quantity = problem.steps.get(name) or problem.givens.get(name)
    return name in part.variant.get("options", ()) or bool(quantity and quantity.options)


def _still_secret(part: Part) -> set[str]:
    """In work that counts, a later step's hint must not give away a result that the student has yet to find.

    A formula is not given away in practice either.
    """
    if part.attempt.assignment.mode == Mode.PRACTICE:
        return {name for name in asked_steps(part) if shown_problem(part).steps[name].value_kind.name == "formula"}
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
