"""Puts the application together."""

from flask import Flask

from app import features
from app.backups.saving import back_up_before
from app.db import db
from app.migrations.upgrading import upgrade
from app.serving import logs
from app.serving.files import KeptFiles
from app.settings import Settings, load_settings
from app.web import access, errors, language, layout, security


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
    for blueprint in dict.fromkeys(module.blueprint for module in features.import_parts("*views")):
        app.register_blueprint(blueprint)
    access.require_rules(app)
    return app
