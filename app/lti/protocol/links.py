"""Deep linking: the signed answer that puts an assignment into an LMS course."""

import json

from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource
from pylti1p3.lineitem import LineItem

from app.assignments.models import Assignment
from app.base.settings import current_settings
from app.base.web.links import public_link
from app.lti.messages import ASSIGNMENT_PARAMETER, Message
from app.lti.models import Platform
from app.lti.protocol.keys import registration


def points_of(assignment: Assignment) -> float:
    return assignment.points or 1.0


def line_item(assignment: Assignment, label: str) -> LineItem:
    # Two installations may serve one course, and number their assignments alike.
    tag = f"stepmark-{current_settings().keyed_hash('lti tag').hex()[:6]}-{assignment.id}"
    return LineItem().set_tag(tag).set_label(label).set_score_maximum(points_of(assignment))


def signed_link(platform: Platform, message: Message, assignment: Assignment, title: str) -> str:
    resource = (
        DeepLinkResource()
        .set_title(title)
        .set_url(public_link("lti_launch.launch"))
        .set_custom_params({ASSIGNMENT_PARAMETER: str(assignment.id)})
        .set_lineitem(line_item(assignment, title))
    )
    link = DeepLink(registration(platform), message.deployment, {"data": json.loads(message.return_data)})
    claims = link.get_message_jwt([resource])
    return link.encode_jwt({name: value for name, value in claims.items() if value is not None})
