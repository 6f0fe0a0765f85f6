"""A question: what every kind has in common, and the `body` that is its own."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from problems.errors import FormatError
from problems.fields import Fields
from problems.text import Text
from question_bank.images import MAX_IMAGES, REFERENCE, read_image
from question_bank.keys import filled_text, flag, identifier, listed, named, number, one_of, string, text
from question_bank.kinds import KINDS
from question_bank.kinds.base import Body
from question_bank.kinds.description import Description


@dataclass(frozen=True, eq=False)
class Question:
    """Made only by `read_question`. It keeps the author's keys, so what is written out is what was read."""

    name: str
    course: str
    type: str
    topic: str
    topic_title: Text
    tags: tuple[str, ...]
    title: Text
    text: Text
    explanation: Text
    section: Text
    feedback_right: Text
    feedback_wrong: Text
    points: float
    model_labelled: bool
    body: Body
    images: Mapping[str, str] = field(repr=False)
    _json: str = field(repr=False)

    @property
    def id(self) -> str:
        return f"{self.course}/{self.name}" if self.course else self.name

    @property
    def carries_marks(self) -> bool:
        return not isinstance(self.body, Description)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(json.dumps(self.to_data(), sort_keys=True).encode()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Question) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def to_data(self) -> dict[str, Any]:
        """A fresh copy of the keys, as in a file's `[[question]]`."""
        return dict(json.loads(self._json))

    def changed(self, **keys: object) -> "Question":
        return read_question(self.to_data() | keys)

    def to_json(self) -> str:
        return self._json

    @staticmethod
    @lru_cache(maxsize=1024)
    def from_json(stored: str) -> "Question":
        return read_question(json.loads(stored))


def read_question(data: Mapping[str, Any]) -> Question:
    """Check the keys of one `[[question]]`, whether a file, a form or an importer gave them."""
    with Fields(data) as keys:
        kind = keys.need("type", one_of(KINDS))
        topic = keys.get("topic", string, "")
        parts: dict[str, Any] = {
            "name": keys.need("id", identifier),
            "course": keys.get("course", identifier, ""),
            "topic_title": keys.get("topic_title", text, Text(topic, topic)),
            "tags": keys.get("tags", listed(string), ()),
            "text": keys.need("text", filled_text),
            "points": keys.get("points", number(0, 1000), 1.0),
            "model_labelled": keys.get("model_labelled", flag, False),
            "body": KINDS[kind].read(keys),
            "images": keys.get("images", named(read_image, most=MAX_IMAGES), {}),
        }
        for key in ("title", "explanation", "section", "feedback_right", "feedback_wrong"):
            parts[key] = keys.get(key, text, Text())
    _check_images({key: value for key, value in data.items() if key != "images"}, parts["images"])
    return Question(type=kind, topic=topic, _json=json.dumps(data, ensure_ascii=False, default=dict), **parts)


def _check_images(data: object, images: Mapping[str, str]) -> None:
    for words in _strings(data):
        for _, name in REFERENCE.findall(words):
            if name not in images:
                raise FormatError(f"there is no image “{name}” in “images”", f"в «images» нет изображения «{name}»")


def _strings(data: object) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, Mapping | list | tuple):
        for part in data.values() if isinstance(data, Mapping) else data:
            yield from _strings(part)
