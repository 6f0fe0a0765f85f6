"""The name under which `app.authoring.typed` imports the function."""

from problems.typed.characters import normalise

__all__ = ["normalise"]
