"""What marking a question gives."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from grader.verdicts import Verdict
from problems.text import Lang, Text


@dataclass(frozen=True, slots=True)
class QuestionMark:
    verdict: Verdict
    credit: float
    feedback: Text
    read_as: str | None = None

    @property
    def needs_teacher(self) -> bool:
        return self.verdict is Verdict.PENDING


@dataclass(frozen=True, slots=True)
class Entered:
    """A student's answers to one question. None of `fields` is blank, and there is at least one."""

    fields: Mapping[str, str]
    lang: Lang


@dataclass(frozen=True, slots=True)
class Finding:
    """`message` is ours and gives no key away; `comment` is the author's, and may."""

    verdict: Verdict
    credit: float = 0.0
    message: Text = field(default_factory=Text)
    comment: Text = field(default_factory=Text)
    read_as: str | None = None


NOT_OFFERED = Finding(
    Verdict.UNREADABLE, message=Text("Choose among the answers offered.", "Выберите из предложенных ответов.")
)


def earned(share: float, comment: Text | None = None) -> Finding:
    # Rounding lets three thirds make a whole.
    credit = min(1.0, max(0.0, round(share, 9)))
    verdict = Verdict.CORRECT if credit == 1 else Verdict.PARTIAL if credit else Verdict.WRONG
    return Finding(verdict, credit, comment=comment or Text())


def joined(texts: Iterable[Text], between: str = "\n\n") -> Text:
    filled = [text for text in texts if text]
    return Text(between.join(text["en"] for text in filled), between.join(text["ru"] for text in filled))
