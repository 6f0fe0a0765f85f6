"""Our own question files, read and written."""

from collections.abc import Iterable
from typing import Any

from problems.errors import FormatError, at
from problems.fields import Fields, parse_toml
from problems.writing import write_keys
from question_bank.keys import fault, flag, identifier, string, text
from question_bank.model import Question, read_question

MAX_FILE_LENGTH = 20_000_000
MAX_QUESTIONS = 5000

# A key of the head, how it is checked, and the key of each question that it fills.
_HEAD: dict[str, tuple[Any, str]] = {
    "title": (text, "topic_title"),
    "course": (identifier, "course"),
    "topic": (string, "topic"),
    "model_labelled": (flag, "model_labelled"),
}


def read_questions(source: str | bytes, file: str = "", **defaults: object) -> list[Question]:
    """The questions of a TOML file. `defaults` are keys for those questions and heads that do not set them."""
    with at(file=file):
        data = _parse(source)
        with Fields(data) as head:
            for key, (check, own_key) in _HEAD.items():
                if head.get(key, check, None) is not None:
                    defaults[own_key] = data[key]
            entries = head.need("question", _entries)
        questions: dict[str, Question] = {}
        for position, entry in enumerate(entries, 1):
            with at("question", str(entry.get("id", position))[:100]):
                question = read_question(entry | {key: value for key, value in defaults.items() if key not in entry})
                if questions.setdefault(question.id, question) is not question:
                    raise fault("id", "another question has the same id", "такой id уже есть у другого вопроса")
        return list(questions.values())


def write_questions(questions: Iterable[Question]) -> str:
    """A file that `read_questions` reads back unchanged. What all the questions share goes into its head."""
    entries = [question.to_data() for question in questions]
    head = {}
    for key, (_, own_key) in _HEAD.items():
        values = [entry.get(own_key) for entry in entries]
        if values and values[0] is not None and values.count(values[0]) == len(values):
            head[key] = values[0]
            for entry in entries:
                del entry[own_key]
    blocks = ("[[question]]\n" + write_keys(entry) for entry in entries)
    return "\n".join((write_keys(head if entries else {"question": []}), *blocks)).lstrip()


def _parse(source: str | bytes) -> dict[str, Any]:
    if len(source) > MAX_FILE_LENGTH:
        size = MAX_FILE_LENGTH // 1_000_000
        raise FormatError(f"the file is over {size} MB", f"файл больше {size} МБ")
    return parse_toml(source, MAX_FILE_LENGTH)


def _entries(value: object) -> list[dict[str, Any]]:
    if not isinstance(value, list) or not all(isinstance(entry, dict) for entry in value):
        raise FormatError("begin each question with [[question]]", "каждый вопрос начинается строкой [[question]]")
    if len(value) > MAX_QUESTIONS:
        raise FormatError(f"the file has over {MAX_QUESTIONS} questions", f"в файле больше {MAX_QUESTIONS} вопросов")
    return value
