"""Text in the two languages that Stepmark speaks."""

from dataclasses import dataclass
from typing import Literal

Lang = Literal["en", "ru"]
LANGUAGES: tuple[Lang, ...] = ("en", "ru")


@dataclass(frozen=True, slots=True)
class Text:
    """One phrase. An author may leave a language out; the other then stands in."""

    en: str = ""
    ru: str = ""

    def __getitem__(self, lang: str) -> str:
        return (self.ru or self.en) if lang == "ru" else (self.en or self.ru)

    def __bool__(self) -> bool:
        return bool(self.en or self.ru)

    def format(self, **parts: object) -> "Text":
        """Fill `{name}` gaps in both languages. For our own messages only, never for an author's text."""

        def fill(lang: Lang) -> str:
            return self[lang].format(**{k: part[lang] if isinstance(part, Text) else part for k, part in parts.items()})

        return Text(fill("en"), fill("ru"))

    def to_json(self) -> dict[str, str]:
        return {"en": self["en"], "ru": self["ru"]}


NO_TEXT = Text()
