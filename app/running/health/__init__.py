"""Tells teachers when the server needs care, and lets them check it before an exam."""
