"""One course's roster (NRPS) and gradebook (AGS). Every failure is an `InputError` that a teacher can read."""

from collections.abc import Collection
from datetime import datetime
from typing import Any, Self

from pylti1p3.assignments_grades import AssignmentsGradesService
from pylti1p3.exception import LtiServiceException
from pylti1p3.grade import Grade
from pylti1p3.lineitem import LineItem

from app.lti.messages import COLUMN_SCOPE, ROSTER_SCOPE, SCORE_SCOPE, Person, read_person, web_address
from app.lti.models import Column, Course
from app.lti.protocol.connection import Connector, TimedSession, explained
from app.lti.protocol.keys import registration
from app.lti.protocol.links import line_item, points_of
from problems.errors import InputError

ROSTER_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
# Statuses that may concern one student only. Canvas gives 422 for one who is not in the course; Moodle, 400.
ABOUT_ONE_MARK = (400, 403, 404, 409, 422)


class MarkRefusedError(InputError):
    """The other students' marks may still be accepted."""


class Services:
    def __init__(self, course: Course) -> None:
        self._course = course
        self._session = TimedSession()
        self._connector = Connector(registration(course.platform), self._session)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._session.close()

    def people(self) -> list[Person]:
        with explained():
            pages = self._connector.get_paginated_data([ROSTER_SCOPE], self._course.members_url, accept=ROSTER_TYPE)
            return [
                read_person(member, member["user_id"], member["roles"], member.get("lis_person_sourcedid"))
                for page in pages
                for member in page["body"]["members"]
                if member.get("status", "Active") == "Active"
            ]

    def find_or_make_column(self, column: Column, taken: Collection[str | None]) -> str:
        """A link that was pointed at another assignment may keep its old tag; its address is among `taken`."""
        wanted = line_item(column.assignment, column.label)
        with explained():
            item = self._gradebook(COLUMN_SCOPE).find_or_create_lineitem(
                wanted, condition=lambda item: item.get("tag") == wanted.get_tag() and item["id"] not in taken
            )
            if url := web_address(item.get_id()):
                return url
            raise ValueError("the line item has no address")

    def put_score(self, column: Column, subject: str, share: float | None, moment: datetime) -> None:
        grade = _grade(share, points_of(column.assignment))
        grade.set_user_id(subject).set_timestamp(moment.isoformat(timespec="milliseconds"))
        with explained():
            self._connector.get_access_token([SCORE_SCOPE])  # Its refusal is not about this student.
            try:
                self._gradebook(SCORE_SCOPE).put_grade(grade, LineItem({"id": column.url or ""}))
            except LtiServiceException as error:
                if (status := error.response.status_code) not in ABOUT_ONE_MARK:
                    raise
                raise MarkRefusedError(
                    f"The LMS refused this mark (HTTP {status}). Check that it still has the student and the column.",
                    f"СДО отклонила оценку (HTTP {status}). Проверьте, что в ней остались и студент, и столбец.",
                ) from error

    def _gradebook(self, scope: Any) -> AssignmentsGradesService:
        return AssignmentsGradesService(self._connector, {"scope": [scope], "lineitems": self._course.columns_url})


def _grade(share: float | None, points: float) -> Grade:
    if share is None:
        return Grade().set_activity_progress("Initialized").set_grading_progress("NotReady")
    grade = Grade().set_activity_progress("Completed").set_grading_progress("FullyGraded")
    return grade.set_score_given(round(share * points, 4)).set_score_maximum(points)
