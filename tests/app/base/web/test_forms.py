from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from wtforms.validators import Optional

from app.base.web.forms import Form, ZonedDateTimeField

BERLIN = ZoneInfo("Europe/Berlin")


class DueForm(Form):
    due = ZonedDateTimeField("Due", [Optional()])


@pytest.mark.parametrize(
    ("typed", "is_valid", "stored"),
    [
        ("2030-07-01T12:00", True, datetime(2030, 7, 1, 10, tzinfo=UTC)),
        ("2030-01-01 12:00", True, datetime(2030, 1, 1, 11, tzinfo=UTC)),
        ("", True, None),
        ("0001-01-01T00:00", False, None),
        ("tomorrow", False, None),
    ],
)
def test_a_time_is_typed_in_the_groups_zone_and_kept_in_utc(app, typed, is_valid, stored):
    with app.test_request_context(method="POST", data={"due": typed}):
        form = DueForm(zone=BERLIN)
        assert (form.validate(), form.due.data) == (is_valid, stored)


def test_a_stored_time_is_shown_in_the_groups_zone(app):
    with app.test_request_context():
        assert 'value="2030-07-01T12:00"' in DueForm(zone=BERLIN, due=datetime(2030, 7, 1, 10, tzinfo=UTC)).due()
