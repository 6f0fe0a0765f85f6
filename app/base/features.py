"""The features that make up the application, from the lowest floor up. Each is a folder in `app/`."""

from importlib import import_module
from pathlib import Path
from types import ModuleType

_PACKAGES = [
    "base.web",
    "base.jobs",
    "people.identity",
    "people.accounts",
    "people.groups",
    "assignments",
    "papers.facts",
    "papers.marks",
    "papers.dealing",
    "papers.attempts",
    "papers.conduct",
    "papers.results",
    "projects",
    "material.library",
    "material.authoring",
    "material.exchange",
    "material.catalogue",
    "review.live",
    "review.copying",
    "review.decisions",
    "review.regrading",
    "review.insight",
    "review.gradebook",
    "printing",
    "lti",
    "running.backups",
    "running.serving",
    "running.health",
    "running.sample",
]
# Templates and static files go by the last part of the name, such as "gradebook/table.html".
FEATURES = {package.rpartition(".")[2]: f"app.{package}" for package in _PACKAGES}


def folder(feature: str) -> Path:
    return Path(__file__).parents[2].joinpath(*FEATURES[feature].split("."))


def import_parts(pattern: str) -> list[ModuleType]:
    """Import each feature's modules whose names fit the pattern."""
    return [
        import_module(f"{package}.{path.stem}")
        for feature, package in FEATURES.items()
        for path in sorted(folder(feature).glob(f"{pattern}.py"))
    ]
