"""The entry point for any WSGI server. `STEPMARK_DATA` names the installation."""

from app.factory import create_app

application = create_app()
