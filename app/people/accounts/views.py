"""Signing in and out, and a teacher's own account."""

from flask import Blueprint, abort, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from werkzeug import Response
from wtforms import Field

from app.base.db import db
from app.base.web import nav
from app.base.web.forms import errors_at
from app.base.web.language import current_lang
from app.base.web.links import safe_path
from app.base.web.security import set_lasting_cookie
from app.people.accounts import checking, forms, invitations, operations
from app.people.identity import access
from app.people.identity.models import Teacher
from app.people.identity.sessions import end_session, start_session, viewer
from problems.errors import InputError

DEVICE_COOKIE = "device"
ARRIVING = "arriving"

blueprint = Blueprint("accounts", __name__)


@blueprint.route("/sign-in", methods=["GET", "POST"])
@access.public
def sign_in() -> ResponseReturnValue:
    form, status = forms.CodeForm(), 200
    if form.validate_on_submit():
        try:
            start_session(checking.student_by_code(form.code.data, request.remote_addr or ""))
            return _go_on(request.args.get("next"))
        except InputError as error:
            status = _refuse(form.code, error)
    return render_template("accounts/sign_in.html", form=form, is_set_up=operations.has_admin()), status


@blueprint.route("/sign-in/teacher", methods=["GET", "POST"])
@access.public
def teacher_sign_in() -> ResponseReturnValue:
    form, status = forms.SignInForm(), 200
    if form.validate_on_submit():
        try:
            return _enter(_checked_teacher(form.login.data, form.password.data), request.args.get("next"))
        except InputError as error:
            status = _refuse(form.password, error)
    return render_template("accounts/teacher_sign_in.html", form=form, is_set_up=operations.has_admin()), status


@blueprint.post("/sign-out")
@access.public
def sign_out() -> ResponseReturnValue:
    end_session()
    return redirect(url_for("accounts.sign_in"))


@blueprint.route("/set-up/<token>", methods=["GET", "POST"])
@access.public
def set_up(token: str) -> ResponseReturnValue:
    form = forms.SetupForm()
    if form.is_submitted():
        operations.lock_accounts()
    if not invitations.opens_setup(token):
        abort(404, _("This link has been used or is mistyped. Sign in from the home page."))
    if form.validate_on_submit():
        with errors_at(form.login):
            teacher = operations.create_teacher(form.login.data, form.name.data, is_admin=True)
            with errors_at(form.password):
                operations.set_password(teacher, form.password.data)
                db.session.commit()
                return _enter(teacher)
    return render_template("accounts/set_up.html", form=form)


@blueprint.route("/password/<token>", methods=["GET", "POST"])
@access.public
def choose_password(token: str) -> ResponseReturnValue:
    teacher = invitations.invited_teacher(token)
    if teacher is None:
        abort(404, _("This link has been used or has expired. Ask the administrator for a new one."))
    form = forms.NewPasswordForm()
    if form.validate_on_submit():
        with errors_at(form.password):
            operations.set_password(teacher, form.password.data)
            db.session.commit()
            return _enter(teacher)
    return render_template("accounts/choose_password.html", form=form, teacher=teacher)


@blueprint.route("/account", methods=["GET", "POST"])
@access.teacher
def profile() -> ResponseReturnValue:
    teacher = access.current_teacher()
    form = forms.NameForm(obj=teacher)
    if form.validate_on_submit():
        teacher.name = form.name.data
        db.session.commit()
        flash(_("Saved."))
        return redirect(url_for(".profile"))
    return render_template("accounts/profile.html", form=form)


@blueprint.route("/account/password", methods=["GET", "POST"])
@access.teacher
def change_password() -> ResponseReturnValue:
    form = forms.ChangePasswordForm()
    if form.validate_on_submit():
        with errors_at(form.current):
            teacher = _checked_teacher(access.current_teacher().login, form.current.data)
            with errors_at(form.password):
                operations.set_password(teacher, form.password.data)
                db.session.commit()
                response = _enter(teacher, url_for(".profile"))
                flash(_("The password is changed. Your other devices are signed out."))
                return response
    return render_template("accounts/change_password.html", form=form)


def _checked_teacher(login: str, password: str) -> Teacher:
    device = request.cookies.get(DEVICE_COOKIE, "")
    return checking.teacher_by_password(login, password, request.remote_addr or "", device)


def _enter(teacher: Teacher, target: str | None = None) -> ResponseReturnValue:
    start_session(teacher)
    response = _go_on(target)
    set_lasting_cookie(response, DEVICE_COOKIE, checking.device_mark(teacher))
    return response


def _go_on(target: str | None) -> Response:
    """The page that asked for the sign-in may be the last person's, so `entry_views` watches how it answers."""
    if (path := safe_path(target)) == "/":
        return redirect(first_page() or path)
    session[ARRIVING] = True
    return redirect(path)


def first_page() -> str | None:
    """Where the home page leads whoever is signed in."""
    first = next(iter(nav.top.links_for(viewer().roles)), None)
    return url_for(first.endpoint) if first else None


def _refuse(field: Field, error: InputError) -> int:
    field.errors = [error.message(current_lang())]
    return 429 if isinstance(error, checking.TooManyGuessesError) else 200
