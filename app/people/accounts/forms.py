from flask_babel import lazy_gettext as _l
from wtforms import BooleanField, PasswordField, StringField
from wtforms.validators import EqualTo, InputRequired, Length

from app.base.web.forms import Form, filled, line_field
from app.people.accounts.operations import MAX_LOGIN, MAX_PASSWORD, MIN_PASSWORD, plain_login

_AS_TYPED = {"autocapitalize": "none", "spellcheck": "false"}


def login_field(**options: object) -> StringField:
    render_kw = {"autocomplete": "username", **_AS_TYPED}
    checks = [filled(), Length(max=MAX_LOGIN)]
    return StringField(_l("Login"), checks, filters=[plain_login], render_kw=render_kw, **options)


def password_field(label: object, autocomplete: str, *checks: object, **options: object) -> PasswordField:
    validators = [InputRequired(_l("Fill in this field.")), Length(max=MAX_PASSWORD), *checks]
    return PasswordField(label, validators, render_kw={"autocomplete": autocomplete}, **options)


class CodeForm(Form):
    code = line_field(
        _l("Access code"),
        max_length=60,
        description=_l("It is on the slip that your teacher gave you. Case and dashes do not matter."),
    )


class SignInForm(Form):
    login = login_field()
    password = password_field(_l("Password"), "current-password")


class NewPasswordForm(Form):
    password = password_field(
        _l("New password"), "new-password", description=_l("At least %(count)s characters.", count=MIN_PASSWORD)
    )
    again = password_field(
        _l("The same password again"), "new-password", EqualTo("password", _l("The two passwords differ."))
    )


class ChangePasswordForm(NewPasswordForm):
    current = password_field(_l("Current password"), "current-password")


class NameForm(Form):
    name = line_field(_l("Full name"))


class SetupForm(NameForm, NewPasswordForm):
    login = login_field(description=_l("One word, or your email address."))


class NewTeacherForm(NameForm):
    login = login_field()
    is_admin = BooleanField(_l("Administrator"), description=_l("May add teachers and reset their passwords."))


class TeacherForm(NameForm):
    is_admin = BooleanField(_l("Administrator"), description=_l("May add teachers and reset their passwords."))
    disabled = BooleanField(_l("Disabled"), description=_l("Cannot sign in. The teacher's groups and marks are kept."))


class AddressForm(Form):
    address = line_field(
        _l("Public address"),
        max_length=300,
        required=False,
        description=_l("Slips, QR codes and invitations lead here. Leave it empty to use the server's own address."),
        render_kw={"inputmode": "url", **_AS_TYPED},
    )
