from flask_babel import lazy_gettext as _l
from wtforms import BooleanField, SelectField, StringField
from wtforms.validators import Regexp

from app.base.web.forms import Form, line_field
from app.lti.messages import WEB_ADDRESS
from app.people.groups.forms import GroupForm

MAX_ADDRESS = 500


def address_field(label: object) -> StringField:
    is_address = Regexp(WEB_ADDRESS, message=_l("Give a whole address that begins with https:// or http://."))
    return line_field(label, MAX_ADDRESS, validators=[is_address])


class PlatformForm(Form):
    name = line_field(_l("Name of the LMS"))
    issuer = line_field(_l("Platform ID (issuer)"), MAX_ADDRESS)
    client_id = line_field(_l("Client ID"))
    deployment_ids = line_field(_l("Deployment IDs"), 20_000, description=_l("One, or several with spaces between."))
    keys_url = address_field(_l("The LMS's public keyset URL"))
    token_url = address_field(_l("Access token URL"))
    login_url = address_field(_l("Authentication request URL"))
    audience = line_field(
        _l("Token audience"), MAX_ADDRESS, required=False, description=_l("Leave it empty for Moodle and Canvas.")
    )
    creates_teachers = BooleanField(_l("Its teachers may create their own Stepmark accounts"), default=True)


class CourseForm(GroupForm):
    group_id = SelectField(_l("Group"), coerce=int)
    reads_roster = BooleanField(_l("Bring in the course's students now"), default=True)
