"""What a PDF rests on, so that one which a later change has outdated can say so."""

import hashlib
import json
from collections.abc import Sequence

from app.assignments.models import Assignment
from app.papers.facts.models import Attempt, Part
from app.printing.models import Printout


def papers_in(printout: Printout, papers: Sequence[Attempt]) -> list[Attempt]:
    return [paper for paper in papers if printout.student_id in (None, paper.student_id)]


def basis_of(assignment: Assignment, papers: Sequence[Attempt], document: str) -> str:
    """A digest that changes when this document of these papers would."""
    rules: list[object] = [assignment.title.to_json(), assignment.unit_shown]
    if document == "papers":
        has_problem = any(part.entry.kind == "problem" for paper in papers for part in paper.parts)
        rules += [assignment.instructions, assignment.minutes, has_problem and assignment.shows]
    dealt = [[paper.id, paper.student.name, [_of_part(part, document) for part in paper.parts]] for paper in papers]
    return hashlib.sha256(json.dumps([rules, dealt], sort_keys=True).encode()).hexdigest()


def is_outdated(printout: Printout, papers: Sequence[Attempt]) -> bool:
    """One that was made before its basis was recorded cannot be vouched for."""
    if not printout.pages:
        return False
    return printout.basis != basis_of(printout.assignment, papers_in(printout, papers), printout.order["document"])


def _of_part(part: Part, document: str) -> list[object]:
    entry = part.entry
    basis = [part.variant, part.digest, entry.asked, entry.item.points, document != "papers" and entry.key_digest]
    return [*basis, *(entry.with_formula or ())]
