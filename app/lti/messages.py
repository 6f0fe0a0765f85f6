"""What an LMS says of a person and a launch, reduced to the plain values that we use."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from app.people.identity.models import MAX_NAME
from problems.errors import InputError

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
GRADES_CLAIM = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
ROSTER_CLAIM = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
DEEP_LINK_CLAIM = "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"
SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
COLUMN_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem"
ROSTER_SCOPE = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"
ASSIGNMENT_PARAMETER = "stepmark_assignment"
MAX_ID_LENGTH = 255

# Roles in the course only: an instructor of the institution may be a student here.
_ROLE = re.compile(r"(?:http://purl\.imsglobal\.org/vocab/lis/v2/membership[#/])?(Instructor|Learner)(?:#\w+)?")
WEB_ADDRESS = re.compile(r"https?://(?:[\w.-]+|\[[0-9a-f:]+\])(?::\d{1,5})?(?:[/?][!-~]{0,2000})?\Z")


@dataclass(frozen=True)
class Person:
    subject: str
    name: str
    email: str
    number: str
    role: str  # "teacher", "student" or ""


@dataclass(frozen=True)
class Message:
    person: Person
    deployment: str
    context: str
    course_title: str
    link_title: str
    assignment_id: int | None
    members_url: str
    columns_url: str
    column_url: str
    scopes: list[str]
    # Of a request to choose content: where the answer goes, and the JSON of what it must carry back.
    return_url: str
    return_data: str


def read_person(fields: Mapping[str, Any], subject: object, roles: object, number: object) -> Person:
    found = {match[1] for role in _texts(roles) if (match := _ROLE.fullmatch(role))}
    parts = " ".join(_line(fields.get(part)) for part in ("given_name", "middle_name", "family_name"))
    email, identifier = _line(fields.get("email")), _identifier(subject)
    return Person(
        subject=identifier,
        name=_line(fields.get("name")) or _line(parts) or email or _line(f"LMS {identifier}"),
        email=email,
        number="" if _line(number).startswith("$") else _line(number),  # A variable that the LMS did not fill in.
        role="teacher" if "Instructor" in found else "student" if found else "",
    )


def read_message(claims: Mapping[str, Any]) -> Message:
    context, grades = _section(claims, CLAIM + "context"), _section(claims, GRADES_CLAIM)
    if not context.get("id"):
        raise InputError("Open Stepmark from inside a course.", "Откройте Stepmark из курса.")
    number = _section(claims, CLAIM + "lis").get("person_sourcedid")
    assignment = str(_section(claims, CLAIM + "custom").get(ASSIGNMENT_PARAMETER))
    is_choosing = claims[CLAIM + "message_type"] == "LtiDeepLinkingRequest"
    choosing = _section(claims, DEEP_LINK_CLAIM) if is_choosing else {}
    if is_choosing and not web_address(choosing.get("deep_link_return_url")):
        raise InputError("The LMS gave no address to return to.", "СДО не указала адрес возврата.")
    return Message(
        person=read_person(claims, claims["sub"], claims[CLAIM + "roles"], number),
        deployment=claims[CLAIM + "deployment_id"],
        context=_identifier(context["id"]),
        course_title=_line(context.get("title")) or _line(context.get("label")),
        link_title=_line(_section(claims, CLAIM + "resource_link").get("title")),
        assignment_id=int(assignment) if re.fullmatch(r"[0-9]{1,9}", assignment) else None,
        members_url=web_address(_section(claims, ROSTER_CLAIM).get("context_memberships_url")),
        columns_url=web_address(grades.get("lineitems")),
        column_url=web_address(grades.get("lineitem")),
        scopes=[scope for scope in (SCORE_SCOPE, COLUMN_SCOPE) if scope in _texts(grades.get("scope"))],
        return_url=web_address(choosing.get("deep_link_return_url")),
        return_data=json.dumps(choosing.get("data")),
    )


def web_address(value: object) -> str:
    return value if isinstance(value, str) and WEB_ADDRESS.match(value) else ""


def _section(claims: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    return claims[name] if isinstance(claims.get(name), dict) else {}


def _texts(value: object) -> list[str]:
    return [item for item in value if isinstance(item, str)] if isinstance(value, list) else []


def _line(value: object) -> str:
    words = " ".join(str(value).split()) if isinstance(value, str | int) else ""
    return "".join(filter(str.isprintable, words[:MAX_NAME])).strip()


def _identifier(value: object) -> str:
    """Never tidied or cut, as two people could then become one."""
    text = str(value) if isinstance(value, str | int) else ""
    if not 0 < len(text) <= MAX_ID_LENGTH or not text.isprintable():
        raise InputError(
            "The LMS sent an unusable id of a user or a course.",
            "СДО прислала недопустимый идентификатор пользователя или курса.",
        )
    return text
