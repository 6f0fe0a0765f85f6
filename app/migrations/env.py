"""Alembic runs this file, with the connection that `upgrading.alembic_config` was given."""

from alembic import context

attributes = context.config.attributes
context.configure(connection=attributes["connection"], **attributes["options"])
context.run_migrations()
