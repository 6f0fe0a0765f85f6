"""Keeping an installation going: serving, backups and the sample class."""
