"""A test client that behaves as a browser does."""

from flask import has_app_context, session
from flask.testing import FlaskClient
from flask_wtf.csrf import generate_csrf

from app.base.db import db
from app.people.identity.sessions import identity


class Client(FlaskClient):
    """Sends the CSRF token unless `sends_csrf` is off. Each request has a database session of its own."""

    sends_csrf = True

    def sign_in(self, person):
        who = identity(person)
        with self.application.app_context(), self.session_transaction() as stored:
            stored["who"] = who
        self._csrf_token()  # Otherwise the first page would set the cookie, and so count more queries than the rest.
        return self

    def run_wsgi_app(self, environ, buffered=False):
        if has_app_context():
            db.session.commit()
        if self.sends_csrf and environ["REQUEST_METHOD"] != "GET":
            environ.setdefault("HTTP_X_CSRFTOKEN", self._csrf_token())
        with self.application.app_context():
            response = super().run_wsgi_app(environ, buffered=True)
        if has_app_context():
            db.session.expire_all()
        return response

    def _csrf_token(self):
        app = self.application
        with app.app_context(), self.session_transaction() as stored, app.test_request_context():
            session.update(stored)
            token = generate_csrf()
            if "csrf_token" not in stored:
                stored["csrf_token"] = session["csrf_token"]
        return token
