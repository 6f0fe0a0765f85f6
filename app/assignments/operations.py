"""Building an assignment. Its items can change until it is published."""

from collections.abc import Sequence
from typing import Any

from app.assignments import contents
from app.assignments.models import Assignment, ConfirmedKey, Counting, Entry, Item, Mode, Release, Shows
from app.assignments.sources import SHIPPED, Offer, question_offer, shipped_problem_offer
from app.base import clock
from app.base.db import db
from app.people.identity.models import Group, Teacher
from problems.errors import InputError
from problems.presentation.statement import steps_with_formula
from problems.presets import Preset, QuestionDraw
from problems.text import Text
from question_bank.catalogue import questions

MAX_PARTS = 200

_PLAIN = {
    "shows": Shows.STEPS,
    "checks": False,
    "tries": None,
    "try_penalty": 0.0,
    "hints": False,
    "fresh_variants": False,
    "counting": Counting.LAST,
}
MODE_RULES: dict[str, dict[str, Any]] = {
    Mode.PRACTICE: _PLAIN
    | {"shows": Shows.FORMULAS, "checks": True, "hints": True, "fresh_variants": True}
    | {"release": Release.ON_SUBMIT, "counting": Counting.BEST},
    Mode.HOMEWORK: _PLAIN | {"checks": True, "tries": 3, "try_penalty": 0.1, "release": Release.MANUAL},
    Mode.EXAM: _PLAIN | {"release": Release.AFTER_CLOSE},
}


def create_assignment(group: Group, title: Text, mode: str) -> Assignment:
    assignment = Assignment(group=group, title=title)
    apply_mode(assignment, mode)
    db.session.add(assignment)
    db.session.flush()
    return assignment


def apply_mode(assignment: Assignment, mode: str) -> None:
    assignment.mode = mode
    for name, value in MODE_RULES[mode].items():
        setattr(assignment, name, value)


def create_from_preset(group: Group, preset: Preset) -> Assignment:
    assignment = create_assignment(group, preset.title, preset.mode)
    assignment.minutes = preset.minutes
    if preset.mode != Mode.PRACTICE:
        # Ready work that counts gives nothing away until the teacher says so.
        assignment.release, assignment.checks = Release.MANUAL, False
    assignment.manual_variants = [
        {"number": variant.number, "problem": variant.problem, "given": dict(variant.given)}
        for variant in preset.variants
    ]
    for draw in preset.items:
        if isinstance(draw, QuestionDraw):
            # Ready work marks itself, so no student draws a question that waits for the teacher.
            found = questions(preset.course, tag=draw.tag, topic=draw.topic)
            pool = [question_offer(q) for q in found if q.carries_marks and q.type != "written"]
            add_item(assignment, SHIPPED, pool, draw.count, draw.points)
        else:
            pool = [shipped_problem_offer(problem_id) for problem_id in draw.problems]
            add_item(assignment, SHIPPED, pool, 1, draw.points)
    return assignment


def set_up(assignment: Assignment, release: str, uses_manual: bool) -> None:
    require_draft(assignment)
    assignment.release, assignment.uses_manual = release, uses_manual and bool(assignment.manual_variants)


def add_item(
    assignment: Assignment, source: str, pool: Sequence[Offer], count: int = 1, points: float | None = None
) -> Item:
    """Every paper gets `count` of the pool."""
    require_draft(assignment)
    _check_count(assignment, count, len(pool))
    snapshots = [offer.snapshot() for offer in pool]
    contents.store(snapshots)
    item = Item(
        title=_pool_title(pool),
        position=max((item.position for item in assignment.items), default=0) + 1,
        count=count,
        points=max(offer.points for offer in pool) if points is None else points,
        entries=[
            Entry(kind=o.kind, source=source, ref=o.ref, title=o.title, digest=s.digest, key_digest=s.digest)
            for o, s in zip(pool, snapshots, strict=True)
        ],
    )
    assignment.items.append(item)
    db.session.flush()
    return item


def change_item(item: Item, count: int, points: float) -> None:
    require_draft(item.assignment)
    _check_count(item.assignment, count, len(item.entries), replacing=item.count)
    item.count, item.points = count, points


def move_item(item: Item, by: int) -> None:
    require_draft(item.assignment)
    items = item.assignment.items
    if 0 <= (place := items.index(item) + by) < len(items):
        item.position, items[place].position = items[place].position, item.position


def remove_item(item: Item) -> None:
    require_draft(item.assignment)
    item.assignment.items.remove(item)


def ask_steps(
    entry: Entry, steps: Sequence[str], asked: Sequence[str], as_choice: Sequence[str], with_formula: Sequence[str] = ()
) -> None:
    """Choose, of a problem's `steps`, those that are asked, those asked as multiple choice, and with their formula."""
    require_draft(entry.item.assignment)
    chosen = [name for name in steps if name in asked]
    if not chosen:
        raise InputError("Ask at least one step.", "Оставьте хотя бы один шаг.")
    entry.asked = None if len(chosen) == len(steps) else chosen
    ways = {name: ways_to_ask(entry, name) for name in chosen}
    entry.as_choice = [name for name in chosen if name in as_choice and "choice" in ways[name]]
    entry.with_formula = [name for name in chosen if name in with_formula and "formula" in ways[name]] or None


def ways_to_ask(entry: Entry, name: str) -> list[str]:
    """Of "typed", "formula" (typed with its formula too), "choice" and "no". An author may insist on the formula."""
    problem = contents.shown_problem(entry)
    step, has_formula = problem.steps[name], name in steps_with_formula(problem)
    if step.ask_formula and has_formula:
        return ["formula", "no"]
    # Computed options are plain numbers, all rounded alike.
    has_options = not (step.value_kind.is_compound or step.significant_digits or step.direction)
    return ["typed", *["formula"] * has_formula, *["choice"] * has_options, "no"]


def confirm_keys(teacher: Teacher, entries: Sequence[Entry]) -> None:
    rows = [{"teacher_id": teacher.id, "digest": entry.key_digest, "confirmed_at": clock.now()} for entry in entries]
    if rows:
        db.session.execute(db.insert(ConfirmedKey).on_conflict_do_nothing(), rows)


def require_draft(assignment: Assignment) -> None:
    db.lock(assignment)
    if assignment.published_at:
        raise InputError(
            "This assignment is published, so its papers can no longer change.",
            "Задание опубликовано, поэтому состав работ уже нельзя менять.",
        )


def _check_count(assignment: Assignment, count: int, pool_size: int, replacing: int = 0) -> None:
    if not 0 < count <= pool_size:
        raise InputError(
            f"Cannot draw {count} from a pool of {pool_size}.", f"Нельзя выбрать {count} из {pool_size} имеющихся."
        )
    if sum(item.count for item in assignment.items) - replacing + count > MAX_PARTS:
        raise InputError(
            f"A paper holds at most {MAX_PARTS} problems and questions.",
            f"В работе может быть не больше {MAX_PARTS} задач и вопросов.",
        )


def _pool_title(pool: Sequence[Offer]) -> Text:
    if len(pool) == 1:
        return pool[0].title
    if len({offer.topic for offer in pool}) == 1 and pool[0].topic:
        return pool[0].topic
    if all(offer.kind == "question" for offer in pool):
        return Text("Questions", "Вопросы")
    return Text("Problems", "Задачи")
