"""The features that make up the application. Each is a folder beside this file."""

from importlib import import_module
from pathlib import Path
from types import ModuleType

FEATURES = [
    "web",
    "accounts",
    "groups",
    "jobs",
    "serving",
    "assignments",
    "attempts",
    "results",
    "live",
    "review",
    "regrading",
    "insight",
    "copying",
    "gradebook",
    "printing",
    "sample",
    "library",
    "authoring",
    "exchange",
    "projects",
    "catalogue",
    "lti",
]


def folder(feature: str) -> Path:
    return Path(__file__).parent / feature


def import_parts(pattern: str) -> list[ModuleType]:
    """Import each feature's modules whose names fit the pattern."""
    return [
        import_module(f"app.{feature}.{path.stem}")
        for feature in FEATURES
        for path in sorted(folder(feature).glob(f"{pattern}.py"))
    ]
