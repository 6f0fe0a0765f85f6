from sqlalchemy.orm.interfaces import ORMOption

from app.assignments.models import Assignment
from app.papers.facts.models import Attempt
from app.papers.facts.queries import papers_of


def latest_papers(assignment: Assignment, *options: ORMOption) -> list[Attempt]:
    """The newest paper of each student who is still in the group, in list order."""
    newest = {paper.student_id: paper for paper in papers_of(assignment, *options)}
    return [
        paper
        for paper in newest.values()
        if paper.student.group_id == assignment.group_id and not paper.student.archived
    ]
