"""A question on its way out: its texts in one language, and what the target cannot keep of it."""

import base64
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from problems.errors import InputError
from problems.text import LANGUAGES, Lang, Text
from question_bank.formats.markup.to_html import to_plain
from question_bank.images import REFERENCE
from question_bank.kinds.base import Body
from question_bank.kinds.choice import Multiple, Option, Pool
from question_bank.kinds.matching import Matching
from question_bank.kinds.numeric import Accepted, Numeric
from question_bank.kinds.short import Phrase, Short
from question_bank.kinds.true_false import TrueFalse
from question_bank.model import Question

T = TypeVar("T")
_EXTENSIONS = {"image/jpeg": "jpg", "image/svg+xml": "svg"}


@dataclass(frozen=True, slots=True)
class Loss:
    """What the target cannot keep of a question or a problem; `is_whole` if it is left out altogether."""

    subject: str
    what: Text
    is_whole: bool = False


@dataclass(frozen=True, slots=True)
class Exported:
    """`count` is the number of questions in `data`."""

    data: bytes
    extension: str
    media_type: str
    count: int
    losses: tuple[Loss, ...]


@dataclass
class Outgoing:
    question: Question
    lang: Lang
    losses: list[Loss] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.question.title[self.lang] or self.question.name

    @property
    def category(self) -> list[str]:
        names = (self.question.course, *self.question.topic_title[self.lang].split(" / "))
        return [" ".join(name.split()) for name in names if name]

    @property
    def explanation(self) -> str:
        return f"{self.question.explanation[self.lang]}\n\n{self.question.section[self.lang]}".strip()

    def lose(self, en: str, ru: str) -> None:
        if (loss := Loss(self.question.id, Text(en, ru))) not in self.losses:
            self.losses.append(loss)

    def wording(self, *, keeps_units: bool = False) -> str:
        """The question's text. Other systems print no unit beside the field, so the text names it."""
        text, body = self.question.text[self.lang], self.question.body
        if isinstance(body, Numeric) and (unit := body.unit_name(self.lang)) and not (keeps_units and body.ask_unit):
            return (
                f"{text}\n\n"
                + Text("Unit of the answer: {unit}", "Единица ответа: {unit}").format(unit=unit)[self.lang]
            )
        return text

    def plain(self, text: Text) -> str:
        """For a place where the target takes no markup."""
        if REFERENCE.search(text[self.lang]):
            self.lose("a picture in a drop-down list is left out", "изображение в выпадающем списке не перенесено")
        return to_plain(text[self.lang])

    def options(self, body: Pool | TrueFalse) -> list[Option]:
        """Each with the share of the mark that picking it adds."""
        if isinstance(body, TrueFalse):
            return body.shown({})
        if not isinstance(body, Multiple):
            return list(body.options)
        right = sum(option.credit for option in body.options if option.credit > 0)
        wrong = sum(option.credit <= 0 for option in body.options)
        return [
            Option(one.text, one.credit / right if one.credit > 0 else one.credit or -1 / wrong, one.feedback, one.last)
            for one in body.options
        ]

    def phrases(self, body: Short) -> list[tuple[str, Phrase]]:
        """Those of both languages, since both are right."""
        return [
            (text, phrase)
            for phrase in body.answers
            for text in dict.fromkeys(phrase.text[lang] for lang in (self.lang, *LANGUAGES))
        ]

    @staticmethod
    def numbers(body: Numeric) -> list[Accepted]:
        """Elsewhere the first match counts, not the best."""
        return sorted(body.answers, key=lambda answer: -answer.credit)

    def matches(self, body: Matching) -> list[tuple[str, Text]]:
        """Left and right sides; a right side that matches nothing has an empty left one."""
        spare = [target for target in body.targets if all(target != pair.right for pair in body.pairs)]
        return [(pair.left[self.lang], pair.right) for pair in body.pairs] + [("", target) for target in spare]

    def note_overall_feedback(self) -> None:
        if self.question.feedback_right or self.question.feedback_wrong:
            self.lose(
                "the feedback for any right or any wrong answer is left out",
                "общие отзывы на верный и неверный ответ не перенесены",
            )

    def note_draws(self, body: Body) -> None:
        size = len(getattr(body, "options", ()) or getattr(body, "pairs", ()) or getattr(body, "items", ()))
        if (getattr(body, "show", None) or size) < size:
            self.lose("every student sees the whole pool, not a draw", "каждый студент увидит весь набор, а не выборку")
        if isinstance(body, Numeric) and body.unit_name(self.lang):
            self.lose("an answer in another unit is not converted", "ответ в других единицах не пересчитывается")

    def picture(self, name: str) -> tuple[str, bytes]:
        """A safe file name for one of the question's pictures, and its content."""
        head, _, encoded = self.question.images[name].partition(";base64,")
        media_type = head.removeprefix("data:")
        extension = _EXTENSIONS.get(media_type, media_type.removeprefix("image/"))
        return f"image-{list(self.question.images).index(name) + 1}.{extension}", base64.b64decode(encoded)


def each_written(outgoing: Iterable[Outgoing], write: Callable[[Outgoing], T]) -> Iterator[tuple[Outgoing, T]]:
    """A question that `write` refuses is left out, with that as its only loss."""
    for out in outgoing:
        try:
            out.note_draws(out.question.body)
            written = write(out)
        except InputError as error:
            out.losses = [Loss(out.question.id, error.cause, is_whole=True)]
        else:
            yield out, written


def no_such_kind(out: Outgoing) -> InputError:
    if (kind := out.question.type) == "computed":
        return InputError("the format cannot compute options", "в этом формате ответы не вычисляются")
    return InputError(f"the format has no question like “{kind}”", f"в этом формате нет вопросов типа «{kind}»")


def decimal(number: float) -> str:
    return f"{number + 0.0:.15g}"
