"""Problems by topic and by search. Only their files' text is read: nothing is compiled."""

import re
from collections.abc import Iterable
from functools import cache

from problems import catalogue
from problems.catalogue import Entry
from problems.projects import catalogue as projects
from problems.source import named_extras
from problems.text import LANGUAGES, Text

MAX_QUERY_LENGTH = 200
_CAVEAT = re.compile(r"^\[*caveats?\s*[].=]", re.MULTILINE)
_ENDING = re.compile(r"(?<=\w{3})(?:[аеиоуыэюяйь]{1,2}|[аеиоыя][мх]и?|[ео]в|[ео]го|ing|es|e|s)$")


def by_topic(problem_ids: Iterable[str]) -> dict[Text, list[Entry]]:
    topics: dict[Text, list[Entry]] = {}
    for entry in map(catalogue.entry, problem_ids):
        topics.setdefault(entry.topic, []).append(entry)
    return topics


@cache
def has_stand_in_data(problem_id: str) -> bool:
    source = catalogue.source(problem_id)
    text = source.files[source.main_file]
    return any(map(_CAVEAT.search, (text, *(source.files[name] for name in named_extras([text], source.files)))))


@cache
def has_manual_variants(project_id: str) -> bool:
    return any(name.startswith("variants/") for name in projects.source(project_id).files)


def search(query: str) -> list[Entry]:
    """Problems that have every word, in any form and either language. Those with more in their title come first."""
    stems = [" " + _ENDING.sub("", word) for word in _words(query[:MAX_QUERY_LENGTH]).split()]
    found = [entry for entry in catalogue.entries() if stems and all(stem in _text_of(entry.id) for stem in stems)]
    return sorted(found, key=lambda entry: -sum(stem in _words(_both(entry.title)) for stem in stems))


@cache
def _text_of(problem_id: str) -> str:
    entry = catalogue.entry(problem_id)
    return _words(" ".join([problem_id, *map(_both, (entry.title, entry.topic, entry.statement))]))


def _both(text: Text) -> str:
    return " ".join(text[lang] for lang in LANGUAGES)


def _words(text: str) -> str:
    return " " + " ".join(re.findall(r"\w+", text.casefold().replace("ё", "е")))
