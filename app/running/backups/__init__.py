"""Backups, restoring, and moving between databases. What is copied is read from the database, not the models."""
