from flask import Blueprint

from app.papers.attempts.rooms import room_password
from app.papers.conduct.forms import MinutesForm

blueprint = Blueprint("conduct", __name__)
blueprint.add_app_template_global(room_password)
blueprint.add_app_template_global(MinutesForm, "extension_form")
