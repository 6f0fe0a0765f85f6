"""Sample questions: one of each kind, taken from the examples in the manual so that those are tested too."""

import re
from pathlib import Path

from generators.questions import draw_computed, draw_question
from problems.text import Text
from question_bank.files import read_questions
from question_bank.model import read_question

PNG = (
    "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYAAAAAYAAjCB0C8AAAAASUVORK5CYII="
)


def make(kind, **keys):
    return read_question({"id": "sample", "type": kind, "text": "Sample"} | keys)


def draw(question, seed=1):
    """A variant of any kind; computed options get sample values."""
    if question.type != "computed":
        return draw_question(question, seed)
    wrong = [(Text(f"{n} W"), Text(f"slip {n}")) for n in (2, 3, 4, 5)]
    return draw_computed(question, seed, {"delta": "50 mm"}, Text("A wall.", "Стена."), Text("1 W"), wrong)


_MANUAL = (Path(__file__).parents[2] / "docs" / "question-format.md").read_text("utf-8")
_EXAMPLES = read_questions("\n".join(re.findall(r"```toml\n(.*?)```", _MANUAL, re.DOTALL)))
SAMPLES = {
    question.type: question for question in (*_EXAMPLES, make("written", guide="Sample guide"), make("description"))
}
