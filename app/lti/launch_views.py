"""The addresses that an LMS calls. Requests come from another site, so none has our session or a CSRF token."""

from flask import Blueprint, jsonify, redirect, request, url_for
from flask.typing import ResponseReturnValue

from app.base.db import db
from app.base.web.language import current_lang
from app.base.web.security import cookies_are_secure, csrf
from app.lti import launches, operations
from app.lti.extra import require_extra
from app.lti.frames import framed, refusal
from app.lti.messages import Message
from app.lti.models import Course, Launch
from app.people.identity import access
from problems.errors import InputError

COOKIE = "lti"
ENTRY_PATH = "/lti/enter"
CHOOSE_PATH = "/lti/choose"
HINTS = ("login_hint", "lti_message_hint")

blueprint = Blueprint("lti_launch", __name__)
blueprint.before_request(require_extra)
blueprint.register_error_handler(InputError, refusal)
csrf.exempt(blueprint)


@blueprint.get("/lti/keys")
@access.public
def keys() -> ResponseReturnValue:
    from app.lti.protocol.keys import public_keys

    return jsonify(public_keys())


@blueprint.route("/lti/login", methods=["GET", "POST"])
@access.public
def login() -> ResponseReturnValue:
    hints = {name: request.values[name] for name in HINTS if request.values.get(name)}
    if "login_hint" not in hints:
        raise _not_from_lms()
    platform = launches.find_platform(request.values.get("iss", ""), request.values.get("client_id", ""))
    if _may_be_framed() and not request.values.get("target_link_uri", "").partition("?")[0].endswith(CHOOSE_PATH):
        # Leave the frame before asking the LMS: Moodle answers a login only once.
        fields = {"iss": platform.issuer, "client_id": platform.client_id, "window": "own", **hints}
        return framed("lti/new_window.html", fields=fields)
    begun = launches.begin(platform)
    db.session.commit()
    response = redirect(launches.authentication_url(begun, hints), 303)
    response.set_cookie(
        COOKIE,
        launches.proof(begun, "cookie"),
        max_age=launches.TO_ANSWER + launches.TO_ENTER,
        path=f"{ENTRY_PATH}/{begun.state}",
        secure=cookies_are_secure(),
        httponly=True,
        samesite="Lax",
    )
    return response


@blueprint.route(CHOOSE_PATH, methods=["GET", "POST"], endpoint="choosing")
@blueprint.route("/lti/launch", methods=["GET", "POST"])
@access.public
def launch() -> ResponseReturnValue:
    """A browser sends no Lax cookie with the LMS's POST, so the page that it is redirected to checks ours."""
    from app.lti.protocol.verifying import verify

    if cause := request.form.get("error", "")[:100]:
        raise InputError(
            f"The LMS refused the login ({cause}). Open the link in your course again.",
            f"СДО отказала во входе ({cause}). Откройте ссылку в курсе ещё раз.",
        )
    if not request.form.get("id_token"):
        raise _not_from_lms()
    begun = launches.unanswered(request.form.get("state", ""))
    message = verify(begun, request.form["id_token"])
    launches.answer(begun, message)
    db.session.commit()
    endpoint = ".choose" if message.return_url else "lti_entry.enter"
    return redirect(url_for(endpoint, state=begun.state, ticket=launches.proof(begun, "ticket")), 303)


@blueprint.route(f"{CHOOSE_PATH}/<state>/<ticket>", methods=["GET", "POST"])
@access.public
def choose(state: str, ticket: str) -> ResponseReturnValue:
    """Deep linking must finish inside the LMS's dialog, where we have no cookies. So it signs nobody in."""
    from app.lti.protocol.links import signed_link

    begun, message = launches.answered(state, ticket)
    course = _course_to_choose_from(begun, message)
    assignments = operations.published_assignments(course)
    chosen = next((one for one in assignments if one.id == request.form.get("assignment_id", type=int)), None)
    if chosen is None:
        return framed("lti/choose.html", course=course, assignments=assignments)
    token = signed_link(begun.platform, message, chosen, chosen.title[current_lang()])
    launches.end(begun)
    db.session.commit()
    return framed("lti/return.html", url=message.return_url, token=token)


def _course_to_choose_from(begun: Launch, message: Message) -> Course:
    if message.person.role != "teacher" or not message.return_url:
        raise InputError("Only a teacher of the course can add a link.", "Добавить ссылку может только преподаватель.")
    course = operations.find_course(begun.platform, message)
    if course is None or operations.known_teacher(begun.platform, message.person) is None:
        raise InputError(
            "First open Stepmark from this course once, to connect it. In Moodle, save this activity with no "
            "content and open it. In Canvas, click Stepmark in the course's menu. Then choose here again.",
            "Сначала один раз откройте Stepmark из этого курса, чтобы подключить его. В Moodle сохраните этот элемент "
            "без содержимого и откройте его. В Canvas нажмите Stepmark в меню курса. Затем вернитесь к выбору.",
        )
    return course


def _may_be_framed() -> bool:
    """Over plain http a browser does not say; the page's script then goes on by itself if it is not."""
    return request.values.get("window") != "own" and request.headers.get("Sec-Fetch-Dest") != "document"


def _not_from_lms() -> InputError:
    return InputError(
        "This address takes LTI 1.3 launches only. Open Stepmark by its link in your course.",
        "Этот адрес принимает только запросы LTI 1.3. Откройте Stepmark по ссылке в своём курсе.",
    )
