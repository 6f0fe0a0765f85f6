"""The inputs of a QTI 1.2 item."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from html import escape
from xml.etree.ElementTree import Element

from question_bank.formats import bodies
from question_bank.formats.drafts import Data, Draft
from question_bank.formats.markup.to_html import to_plain
from question_bank.formats.qti.rules import Key, choice_body, typed_body
from question_bank.formats.qti.v1_material import html_of


@dataclass(frozen=True)
class Response:
    draft: Draft
    node: Element
    is_implied: bool = False

    @classmethod
    def implied(cls, draft: Draft, name: str) -> "Response":
        """Respondus declares no input for a blank; only the scoring names it."""
        return cls(draft, Element("response_str", ident=name), is_implied=True)

    @property
    def name(self) -> str:
        return self.node.get("ident") or self.node.get("respident", "")

    @property
    def is_ordered(self) -> bool:
        return self.node.get("rcardinality", "").lower() == "ordered" and bool(self.choices)

    @property
    def is_graphic(self) -> bool:
        return self.node.tag == "response_xy" or self.node.find(".//render_hotspot") is not None

    @cached_property
    def choices(self) -> dict[str, str]:
        if self.node.tag in ("response_str", "response_num"):
            return {}
        return {label.get("ident", ""): self.draft.rich(html_of(label)) for label in self.node.iter("response_label")}

    @cached_property
    def prompt(self) -> str:
        return self.draft.rich(self.html(""))

    def html(self, mark: str) -> str:
        """Its own words, with `mark` where the input stands."""
        label = None if self.choices else self.node.find(".//response_label")
        words = html_of(self.node, lambda node: mark if node is label else "" if node.tag == "response_label" else None)
        if self.choices:
            return f"<div>{words} {mark}</div>" if words else mark
        return words + (mark if label is None else "")

    def placeholder(self, stem: str) -> str:
        """`[name]`, if the question's text has it for this input."""
        names = filter(None, (self.name.removeprefix("response_").strip("[]"), self.prompt))
        return next((f"[{form}]" for name in names for form in (name, escape(name)) if f"[{form}]" in stem), "")

    def own(self, keys: Sequence[Key]) -> list[Key]:
        names = {self.name, *(label.get("ident") for label in self.node.iter("response_label") if not self.choices)}
        return [key for key in keys if key.response in names]

    def body(self, keys: Sequence[Key]) -> Data:
        kind = self.draft.source_type.lower()
        if self.choices and "fill_in_multiple_blanks" in kind and not self._is_picked:
            return typed_body(self.draft, self._accepted(keys), is_numeric=False)
        if self.choices:
            several = self.node.get("rcardinality", "").lower() == "multiple"
            shuffle = any(node.get("shuffle", "").lower() == "yes" for node in self.node.iter())
            # Canvas keeps this setting outside the item, and often lists the right option first.
            shuffle = shuffle or kind.endswith("_question")
            return choice_body(self.draft, self.choices, keys, several=several, shuffle=shuffle)
        fib_types = {node.get("fibtype", "String").lower() for node in self.node.iter("render_fib")}
        is_numeric = self.node.tag == "response_num" or "numeric" in kind or bool(fib_types - {"string"})
        return typed_body(self.draft, keys, is_numeric=is_numeric)

    @property
    def _is_picked(self) -> bool:
        return any(label.get("answer_type") in ("dropdown", "wordbank") for label in self.node.iter("response_label"))

    def _accepted(self, keys: Sequence[Key]) -> list[Key]:
        """Canvas lists a blank's accepted answers as choices, and scores only the first."""
        typed = {name: to_plain(text) for name, text in self.choices.items()}
        remarks = [replace(key, value=typed[key.value], score=0) for key in keys if key.value in typed]
        return [Key(self.name, text, 1) for text in typed.values()] + remarks


def ordering_body(response: Response, keys: Sequence[Key]) -> Data:
    right = [key for key in keys if key.score > 0]
    if all(key.response in response.choices for key in right):  # D2L gives each item its place
        names = [key.response for key in sorted(right, key=lambda key: bodies.number(key.value))]
    else:
        names = list(dict.fromkeys(key.value for key in right))
    return bodies.ordering([response.choices[name] for name in names if name in response.choices])


def matching_body(draft: Draft, shown: Element, responses: Sequence[Response], keys: Sequence[Key]) -> Data:
    # Blackboard puts a left side after its input, and the right sides in a block of their own.
    block = shown.find(".//flow[@class='RIGHT_MATCH_BLOCK']")
    listed = [] if block is None else [draft.rich(html_of(flow)) for flow in block]
    parents = {child: parent for parent in shown.iter() for child in parent}
    pairs: list[tuple[str, str]] = []
    offered: list[str] = []
    for response in responses:
        choices = dict(zip(response.choices, listed, strict=False)) or response.choices
        beside = parents.get(response.node, response.node)
        left = draft.rich(html_of(beside, {response.node: ""}.get)) if listed else response.prompt
        rights = dict.fromkeys(choices[k.value] for k in response.own(keys) if k.score > 0 and k.value in choices)
        pairs += [(left, right) for right in rights or [""]]
        offered += choices.values()
    if len(pairs) > len(responses) or responses[0].node.tag == "response_grp":
        # Each input is a category here, and its choices are the things to be sorted.
        return bodies.matching(draft, [(thing, category) for category, thing in pairs])
    return bodies.matching(draft, pairs, offered)
