import pytest

from app.base.db import db
from app.lti.messages import COLUMN_SCOPE, SCORE_SCOPE
from app.lti.models import Course, Identity
from tests.support.lms import TEACHER, registered_lms, user


@pytest.fixture
def lms(live_server):
    with registered_lms(live_server) as lms:
        yield lms


@pytest.fixture
def course(lms, group, teacher):
    """`group` as connected by `teacher`. Its students are users s0, s1 and s2 of the LMS, not linked yet."""
    lms.members = [user(f"s{index}", student.name) for index, student in enumerate(group.students)] + [TEACHER]
    services = {"members_url": f"{lms.url}/members", "columns_url": f"{lms.url}/columns"}
    course = Course(platform=lms.platform, deployment="1", context="course-1", group=group, **services)
    course.scopes = [SCORE_SCOPE, COLUMN_SCOPE]
    identity = Identity(platform_id=lms.platform.id, subject=TEACHER["user_id"], name=TEACHER["name"], teacher=teacher)
    db.session.add_all([course, identity])
    db.session.commit()
    return course
