"""The name under which `app.authoring.typed` imports the error."""

from problems.typed.causes import UnreadableError

__all__ = ["UnreadableError"]
