"""The entry point for any WSGI server. `STEPMARK_DATA` names the installation."""

from app.factory import create_app
from app.running.serving.logs import start_logging

start_logging()
application = create_app()
