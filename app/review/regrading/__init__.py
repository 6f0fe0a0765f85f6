"""Correcting a key, a tolerance or a dropped item, and marking the papers again."""
