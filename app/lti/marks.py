"""For each student of an LMS course: the mark that the LMS should hold, and the one that it does."""

from collections import defaultdict
from dataclasses import dataclass

import sqlalchemy as sa

from app.base.db import db
from app.lti.models import Column, Member, Score
from app.papers.facts.models import Attempt
from app.papers.marks.release import is_released
from app.papers.marks.standing import counted


@dataclass(frozen=True, slots=True)
class Line:
    member: Member
    earned: float | None
    is_released: bool
    score: Score | None

    @property
    def wanted(self) -> float | None:
        """None also takes a mark back: its paper was reopened, or the results were hidden again."""
        return self.earned if self.is_released else None

    @property
    def held(self) -> float | None:
        return self.score.share if self.score else None

    @property
    def is_owed(self) -> bool:
        return not self.member.has_left and (self.wanted != self.held or bool(self.score and self.score.in_doubt))

    @property
    def state(self) -> str:
        if self.is_owed:
            return "refused" if self.score and self.score.fault else "owed"
        if self.member.has_left:
            return "left"
        if self.earned is None:
            return "none"
        return "sent" if self.is_released else "withheld"


def lines_of(column: Column) -> list[Line]:
    """Read afresh, in a fixed number of queries."""
    fresh = {"populate_existing": True}
    assignment = column.assignment
    papers: dict[int | None, list[Attempt]] = defaultdict(list)
    for paper in db.session.scalars(sa.select(Attempt).filter_by(assignment_id=assignment.id), execution_options=fresh):
        papers[paper.student_id].append(paper)
    query = (
        sa.select(Member, Score)
        .outerjoin(Score, (Score.member_id == Member.id) & (Score.column_id == column.id))
        .where(Member.course_id == column.course_id)
        .order_by(Member.name, Member.id)
    )
    released, lines = is_released(assignment), []
    for member, score in db.session.execute(query, execution_options=fresh):
        best = counted(papers[member.student_id], assignment.counting)
        lines.append(Line(member, best.score if best else None, released, score))
    return lines
