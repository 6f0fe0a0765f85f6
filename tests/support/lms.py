"""A sample LMS on loopback. `lti1p3platform` signs its launches and checks our signatures, tokens and scopes.

That library leaves HTTP and storage to its host, so the routes, the paging and the gradebook are ours.
"""

import threading
from contextlib import contextmanager
from functools import cache
from html import escape
from itertools import count
from urllib.parse import parse_qsl, urlsplit

import pytest
import requests
from flask import Flask, jsonify, request
from jwcrypto.jwk import JWK
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.membership import Context
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti1p3platform.response import generate_next_link
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService, NamesRoleProvisioningService
from werkzeug.serving import make_server

from app.base.db import db
from app.base.web.links import CHOSEN_ADDRESS
from app.base.web.models import set_preference
from app.lti.models import Platform
from tests.support.browser import QuietHandler

INSTRUCTOR = "http://purl.imsglobal.org/vocab/lis/v2/membership#Instructor"
LEARNER = "http://purl.imsglobal.org/vocab/lis/v2/membership#Learner"
PAGE_SIZE = 2


def user(user_id, name, role=LEARNER, **fields):
    return {"user_id": user_id, "name": name, "roles": [role], **fields}


TEACHER = user("t1", "Sample Lecturer", INSTRUCTOR)


@cache
def key_pair(_name):
    key = JWK.generate(kty="RSA", size=2048)
    return key.export_to_pem(private_key=True, password=None).decode(), key.export_to_pem().decode()


class Configuration(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, registration):
        self._registration = registration

    def get_registration_by_params(self, **_):
        return self._registration


class Incoming(Request):
    def build_metadata(self, incoming):
        parts = {"method": incoming.method, "headers": incoming.headers, "json": incoming.get_json(silent=True)}
        return parts | {"get_data": incoming.args.to_dict(), "form_data": incoming.form.to_dict()}


class Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        return url


class Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data, **_):
        return launch_data


class Roster(NamesRoleProvisioningService):
    def get_context_by_id(self):
        return Context("course-1", "SC", "Sample course")

    def get_member_data_page(self, page=0):
        return {"content": self.lms.members[int(page) * PAGE_SIZE :][:PAGE_SIZE]}


class Gradebook(AssignmentsGradesService):
    find_lineitem = update_lineitem = delete_lineitem = get_results = None

    def find_lineitems(self):
        return {"content": self.lms.columns, "has_next": False}

    def create_lineitem(self, creation_data):
        self.lms.columns.append(creation_data | {"id": f"{self.lms.url}/columns/{len(self.lms.columns)}?type=1"})
        return self.lms.columns[-1]

    def update_score(self, line_item_id, score):
        self.lms.scores.append(score | {"column": line_item_id})
        return UpdateScoreStatus.SUCCESS


class Lms:
    """`interfere()` may answer a request in the LMS's place, and `afterwards(response)` may change the reply."""

    def __init__(self, url, tool_url):
        self.url, self.tool_url = url, tool_url
        self.members, self.columns, self.scores, self.links, self.paths = [], [], [], [], []
        self.interfere, self.afterwards = lambda: None, lambda response: response
        self._logins, self._hints = {}, count(1)
        self.registration = Registration().set_iss(url).set_client_id("sample-client").set_deployment_id("1")
        self.registration.set_oidc_login_url(f"{tool_url}/lti/login").set_launch_url(f"{tool_url}/lti/launch")
        self.registration.set_deeplink_launch_url(f"{tool_url}/lti/choose").set_tool_key_set_url(f"{tool_url}/lti/keys")
        self.use_key("first")
        self.configuration = Configuration(registration=self.registration)

    def use_key(self, name):
        private, public = key_pair(name)
        self.registration.set_platform_private_key(private).set_platform_public_key(public)

    def login_url(self, who, link=None, choosing=False, course="course-1", lifetime=300, claims=None):
        """`link` is one of `links`. `claims` replace the launch's own."""
        hint = str(next(self._hints))
        self._logins[hint] = who, link or {}, choosing, course, lifetime, claims or {}
        login = Login(None, self.configuration)
        login.set_lti_message_hint(hint)
        return (login.set_deeplinking_launch_url() if choosing else login).initiate_login(who["user_id"])

    def answer(self, client, who, **options):
        """Log in as a browser would, as far as the form that the LMS sends it back to us with."""
        fields = dict(parse_qsl(urlsplit(self.login_url(who, **options)).query))
        sent = from_outside(client, "/lti/login", fields)
        assert sent.location.startswith(self.url), sent.text
        return requests.get(sent.location, headers={"Accept": "application/json"}, timeout=10).json()

    def launch(self, client, who, **options):
        return from_outside(client, "/lti/launch", self.answer(client, who, **options), follow_redirects=True)

    def marks(self):
        """The share that the gradebook now holds for each user."""
        latest = {score["userId"]: score for score in self.scores}
        return {who: last["scoreGiven"] / last["scoreMaximum"] for who, last in latest.items() if "scoreGiven" in last}

    def route(self, site):
        site.before_request(lambda: self.paths.append(request.path) or self.interfere())
        site.after_request(lambda response: self.afterwards(response))
        site.get("/keys", endpoint="keys")(self.configuration.get_jwks)
        site.post("/token", endpoint="token")(lambda: self.configuration.get_access_token(request.form))
        site.get("/course", endpoint="course")(lambda: FRAME.format(escape(request.args["src"])))
        site.get("/auth")(self._authenticate)
        site.post("/return")(self._take_link)
        site.get("/members")(self._members)
        site.route("/columns", methods=["GET", "POST"])(self._columns)
        site.post("/columns/<int:number>/scores")(self._score)

    def _authenticate(self):
        # Like Moodle, it answers a login only once.
        who, link, choosing, course, lifetime, claims = self._logins.pop(request.args["lti_message_hint"])
        assert request.args["login_hint"] == who["user_id"]
        launch = Launch(Incoming(request), self.configuration).set_id_token_expiration(lifetime)
        launch.set_user_data(who["user_id"], who["roles"], who["name"], who.get("email"))
        launch.set_launch_context_claim(course, context_title="Sample course")
        launch.set_resource_link_claim("link-1", title=link.get("title"))
        launch.set_custom_parameters_claim(link.get("custom", {}))
        launch.set_nrps(f"{self.url}/members").set_ags(f"{self.url}/columns", link.get("column"))
        if choosing:
            launch.set_dl(f"{self.url}/return")
        launch.set_extra_claims(claims)
        form = launch.lti_launch()
        if request.accept_mimetypes.best == "application/json":
            return form
        return POSTING.format(**form)

    def _take_link(self):
        for link in self.configuration.validate_deeplinking_resp(request.form):
            self.links.append(link | {"column": self._gradebook().create_lineitem(link["lineItem"])["id"]})
        return "<h1>Link added</h1>"

    def _members(self):
        roster = Roster(Incoming(request), self.configuration, f"{self.url}/members")
        roster.lms, following = self, request.args.get("page", 0, int) + 1
        reply = roster.handle_resp(roster.handle_get_members)
        more = following * PAGE_SIZE < len(self.members)
        headers = {"Link": generate_next_link(f"{self.url}/members?page={following}")} if more else {}
        return jsonify(reply.result), reply.code, headers

    def _gradebook(self):
        gradebook = Gradebook(Incoming(request), self.configuration, f"{self.url}/columns")
        gradebook.lms = self
        return gradebook

    def _columns(self):
        book = self._gradebook()
        reply = book.handle_resp(book.handle_get_lineitems if request.method == "GET" else book.handle_create_lineitem)
        return jsonify(reply.result.get("content", reply.result)), reply.code

    def _score(self, number):
        book = self._gradebook()
        return "", book.handle_resp(book.handle_update_score, line_item_id=number).code


FRAME = '<iframe title="Tool" width="900" height="600" src="{}"></iframe>'
POSTING = """<form method="post" action="{launch_url}"><input name="id_token" value="{id_token}">
<input name="state" value="{state}"></form><script>document.forms[0].submit()</script>"""


def from_outside(client, path, fields, **options):
    client.sends_csrf = False
    try:
        return client.post(path, data=fields, headers={"Sec-Fetch-Dest": "document"}, **options)
    finally:
        client.sends_csrf = True


@contextmanager
def registered_lms(tool_url):
    """To a browser, localhost and the tool's 127.0.0.1 are two sites."""
    site = Flask(__name__)
    server = make_server("127.0.0.1", 0, site, threaded=True, request_handler=QuietHandler)
    lms = Lms(f"http://localhost:{server.port}", tool_url)
    lms.route(site)
    urls = {"login_url": f"{lms.url}/auth", "token_url": f"{lms.url}/token", "keys_url": f"{lms.url}/keys"}
    lms.platform = Platform(name="Sample LMS", issuer=lms.url, client_id="sample-client", deployments=["1"], **urls)
    db.session.add(lms.platform)
    set_preference(CHOSEN_ADDRESS, tool_url)
    db.session.commit()
    thread = threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.01})
    thread.start()
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("no_proxy", "localhost,127.0.0.1")
            yield lms
    finally:
        server.shutdown()
        thread.join()
