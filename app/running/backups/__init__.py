"""Backups, restoring, and moving between databases. All of it reads the tables from the database, not the models."""
