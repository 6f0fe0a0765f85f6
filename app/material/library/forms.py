from flask_babel import lazy_gettext as _l

from app.base.web.forms import Form, line_field


class CourseForm(Form):
    title = line_field(_l("Name of the course"))
