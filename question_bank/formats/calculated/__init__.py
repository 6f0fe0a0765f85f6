"""Calculated questions, which become problems."""
