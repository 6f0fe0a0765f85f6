from flask import Blueprint

from app.papers.attempts.rooms import room_password
from app.papers.conduct.forms import MinutesForm
from app.papers.conduct.operations import gets_fresh_paper, group_close
from app.papers.facts.extensions import common_allowance, common_extensions

blueprint = Blueprint("conduct", __name__)
blueprint.add_app_template_global(room_password)
blueprint.add_app_template_global(MinutesForm, "extension_form")
blueprint.add_app_template_global(common_extensions)
blueprint.add_app_template_global(common_allowance)
blueprint.add_app_template_global(group_close)
blueprint.add_app_template_global(gets_fresh_paper)
