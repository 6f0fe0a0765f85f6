"""Making and storing papers: for the group at publishing, for a late joiner, and for a retake."""

from collections.abc import Mapping, Sequence

from sqlalchemy import ColumnElement, delete, insert, select

from app.assignments.keys import entries_of
from app.assignments.models import Assignment, Entry
from app.base import clock
from app.base.db import db
from app.papers.dealing.seats import Dealt, Seat, fill
from app.papers.facts.extensions import common_allowance
from app.papers.facts.models import Attempt, Extension, Part
from app.papers.facts.queries import papers_of
from app.papers.marks.release import answered_questions, are_solutions_out, keep_results_out
from app.people.identity.models import Student
from generators.papers import numbers_down_the_list
from problems.errors import InputError

# Papers that are not yet stored, and the entries that are short of distinct variants, with how many they have.
Plan = tuple[list[Seat], dict[Entry, int]]


def manual_numbers(assignment: Assignment, students: Sequence[Student], start: int = 0) -> dict[int, int]:
    """By student id: the number set by hand, or the next one down the list. Empty for random variants."""
    if not assignment.uses_manual:
        return {}
    available = [variant["number"] for variant in assignment.manual_variants]
    numbers = numbers_down_the_list(available, len(students), start)
    return {s.id: assignment.manual_numbers.get(str(s.id), n) for s, n in zip(students, numbers, strict=True)}


def plan(assignment: Assignment) -> Plan:
    """The papers that publishing would make now."""
    students = assignment.group.active_students
    numbers = manual_numbers(assignment, students)
    seats = [Seat(student, manual_number=numbers.get(student.id)) for student in students]
    return seats, fill(assignment, seats)


def publish(assignment: Assignment) -> None:
    """Make every paper now, so that the first minute of an exam only reads. It commits what came before it."""
    while not assignment.published_at:
        if not assignment.items:
            raise InputError("Add a problem or a question first.", "Сначала добавьте задачу или вопрос.")
        # Drawing is slow, so it comes before the lock, which on SQLite would stall another group's exam.
        db.session.commit()
        basis, planned = _basis_of_plan(assignment), plan(assignment)
        db.lock(assignment)
        db.session.expire_all()
        if not assignment.published_at and _basis_of_plan(assignment) == basis:
            _store(assignment, *planned)
            assignment.published_at = clock.now()


def _basis_of_plan(assignment: Assignment) -> object:
    """All that the papers depend on. Another tab may change it while they are being drawn."""
    entries = [(e.item_id, e.id, e.digest, e.asked, e.as_choice, e.with_formula) for e in entries_of(assignment)]
    items = [(item.id, item.position, item.count) for item in assignment.items]
    students = [student.id for student in assignment.group.active_students]
    return entries, items, students, assignment.uses_manual, assignment.manual_numbers


def withdraw(assignment: Assignment) -> None:
    """Back to a draft, while nobody has started."""
    require_standalone(assignment)
    db.lock(assignment)
    theirs = Attempt.assignment_id == assignment.id
    db.session.execute(delete(Attempt).where(theirs, Attempt.started_at.is_(None)))
    if db.session.scalar(select(Attempt.id).where(theirs).limit(1)):
        raise InputError("A student has started, so it stays published.", "Студенты уже начали, снять задание нельзя.")
    db.session.execute(delete(Extension).where(Extension.assignment_id == assignment.id))
    assignment.published_at = assignment.released_at = assignment.keys_out_at = None
    for item in assignment.items:
        for entry in item.entries:
            entry.distinct_variants = None


def require_standalone(assignment: Assignment) -> None:
    if assignment.project_id:
        raise InputError(
            "This is a stage of a project, and the other stages rest on it. A student's paper can be reopened instead.",
            "Это этап проекта, и от него зависят другие этапы. Вместо этого можно вернуть работу на доработку.",
        )


def as_paper(assignment: Assignment, seat: Seat) -> Attempt:
    """A planned paper, for a preview. It is not stored."""
    parts = [Part(entry=entry, position=n, variant=variant) for n, (entry, variant) in enumerate(seat.parts, 1)]
    return Attempt(
        assignment=assignment, student=seat.student, number=seat.number, manual_number=seat.manual_number, parts=parts
    )


def plan_further_paper(last: Attempt) -> Plan:
    """It is slow and stores nothing, so call it before taking a lock where you can."""
    assignment = last.assignment
    require_standalone(assignment)
    seat = Seat(last.student, last.number + 1, seen={part.entry.digest for part in last.parts} | _keys_out(assignment))
    # Practice has no end of variants, so there a paper need only differ from the student's own.
    whose = [Attempt.student_id == last.student_id] if assignment.fresh_variants else []
    short = fill(assignment, [seat], _dealt(assignment, *whose))
    return [seat], {} if assignment.fresh_variants else short


def further_paper(last: Attempt, planned: Plan | None = None) -> Attempt:
    is_fitting = planned is not None and planned[0][0].number == last.number + 1
    return _store(last.assignment, *(planned if planned and is_fitting else plan_further_paper(last)))[0]


def set_manual_numbers(assignment: Assignment, typed: Mapping[str, str]) -> None:
    """Take variant numbers by student id. Published papers change too, unless they are started."""
    available = {str(variant["number"]): variant["number"] for variant in assignment.manual_variants}
    if unknown := [text[:20] for text in typed.values() if text.strip() not in available]:
        raise InputError(f"The manual has no variant “{unknown[0]}”.", f"В пособии нет варианта «{unknown[0]}».")
    wanted = {student: available[text.strip()] for student, text in typed.items()}
    db.lock(assignment)
    students = assignment.group.active_students
    changed = {str(id_): n for id_, n in manual_numbers(assignment, students).items() if wanted.get(str(id_), n) != n}
    assignment.manual_numbers = assignment.manual_numbers | {student: wanted[student] for student in changed}
    for attempt in papers_of(assignment):
        number = wanted.get(str(attempt.student_id))
        if number and attempt.manual_number not in (None, number):
            _redeal(attempt, number)


def _redeal(attempt: Attempt, manual_number: int) -> None:
    db.lock(attempt)
    if attempt.started_at:
        name = attempt.student.name
        raise InputError(f"{name} has started, so the variant stays.", f"{name}: работа начата, вариант не изменить.")
    seat = Seat(attempt.student, attempt.number, manual_number)
    fill(attempt.assignment, [seat], _dealt(attempt.assignment, Attempt.id != attempt.id))
    attempt.parts.clear()
    db.session.flush()
    attempt.manual_number = manual_number
    attempt.parts += [Part(entry=entry, position=n, variant=v) for n, (entry, v) in enumerate(seat.parts, 1)]


def deal_to_newcomers(assignment: Assignment) -> None:
    """Give a paper to each student of the group who has none, and commit."""
    while assignment.published_at:
        served, newcomers = _served_and_not(assignment)
        if not newcomers:
            return
        # Once solutions are out, one of the manual's few variants may be among them.
        numbers = {} if are_solutions_out(assignment) else manual_numbers(assignment, newcomers, start=len(served))
        seen = _keys_out(assignment)
        seats = [Seat(student, manual_number=numbers.get(student.id), seen=seen) for student in newcomers]
        short = fill(assignment, seats, _dealt(assignment, Attempt.number == 1))
        db.lock(assignment)
        if assignment.published_at and _served_and_not(assignment) == (served, newcomers):
            keep_results_out(assignment)
            _store(assignment, seats, short)
        db.session.commit()


def _served_and_not(assignment: Assignment) -> tuple[set[int], Sequence[Student]]:
    """The ids of the students who have a paper, and the group's students who have none."""
    served = select(Attempt.student_id).where(Attempt.assignment_id == assignment.id, Attempt.number == 1)
    others = select(Student).filter_by(group_id=assignment.group_id, archived=False).where(Student.id.not_in(served))
    return set(db.session.scalars(served)), db.session.scalars(others.order_by(Student.position, Student.id)).all()


def _keys_out(assignment: Assignment) -> set[str]:
    return {entry.digest for entry in answered_questions(assignment)} if are_solutions_out(assignment) else set()


def _dealt(assignment: Assignment, *which: ColumnElement[bool]) -> list[Dealt]:
    rows = db.session.execute(
        select(Entry, Part.variant)
        .select_from(Part)
        .join(Part.entry)
        .join(Part.attempt)
        .where(Attempt.assignment_id == assignment.id, *which)
        .order_by(Part.id)
    )
    return [(entry, variant) for entry, variant in rows]


def _store(assignment: Assignment, seats: Sequence[Seat], short: dict[Entry, int]) -> list[Attempt]:
    """In bulk: the ORM would send a large group's rows one by one, with SQLite's write lock held."""
    if not seats:
        return []
    for entry, distinct in short.items():
        # The first shortage counted truly; a later one counts the earlier papers, alike or not.
        entry.distinct_variants = entry.distinct_variants or distinct
    rows = [{"student_id": s.student.id, "number": s.number, "manual_number": s.manual_number} for s in seats]
    making = insert(Attempt).values(assignment_id=assignment.id, **common_allowance(assignment)._asdict())
    making = making.execution_options(render_nulls=True)
    made = {attempt.student_id: attempt for attempt in db.session.scalars(making.returning(Attempt), rows)}
    parts = [
        {"attempt_id": made[seat.student.id].id, "entry_id": entry.id, "position": position, "variant": variant}
        for seat in seats
        for position, (entry, variant) in enumerate(seat.parts, 1)
    ]
    db.session.execute(insert(Part), parts)
    return list(made.values())
