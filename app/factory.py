"""Puts the application together."""

from flask import Flask
from werkzeug.local import LocalProxy

from app.base import features
from app.base.db import db
from app.base.jobs import hurrying
from app.base.settings import Settings, load_settings
from app.base.web import errors, language, layout, rules, security
from app.migrations.upgrading import upgrade
from app.people.identity.sessions import viewer
from app.running.backups.saving import back_up_before
from app.running.serving import logs
from app.running.serving.files import KeptFiles


def create_app(settings: Settings | None = None) -> Flask:
    """The application of one installation, whose database is created or migrated on the way."""
    settings = settings or load_settings()
    app = Flask("app", static_folder=None, template_folder=None)
    app.config["SETTINGS"] = settings
    features.import_parts("models")
    features.import_parts("tasks")
    engine = db.init_app(app, settings.database_url)
    upgrade(engine, back_up=lambda: back_up_before("upgrade", settings, engine))
    app.wsgi_app = KeptFiles(app.wsgi_app)  # type: ignore[method-assign]
    for part in (logs, security, language, layout, errors):
        part.init_app(app)
    hurrying.init_app(app)
    app.jinja_env.globals.update(viewer=LocalProxy(viewer))
    for blueprint in dict.fromkeys(module.blueprint for module in features.import_parts("*views")):
        app.register_blueprint(blueprint)
    rules.require_rules(app)
    return app
