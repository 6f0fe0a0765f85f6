"""Reading QTI 1.2, as the standard has it and as Canvas, Respondus, Blackboard and D2L write it."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from xml.etree.ElementTree import Element

from problems.source import Source
from question_bank.formats import bodies
from question_bank.formats.bodies import number
from question_bank.formats.drafts import Data, Document, Draft, Entry, salvage, unknown_kind
from question_bank.formats.qti.rules import Key, scored_keys
from question_bank.formats.qti.v1_calculated import read_calculated
from question_bank.formats.qti.v1_material import RESPONSES, html_of
from question_bank.formats.qti.v1_responses import Response, matching_body, ordering_body
from question_bank.formats.qti.v1_scoring import read_rules
from question_bank.formats.xml_tree import BrokenXmlError, parse_xml, root_tag, value_of

_TYPE_FIELDS = ("question_type", "respondusapi_qtype", "bbmd_questiontype", "qmd_questiontype", "cc_profile")
_POINT_FIELDS = ("points_possible", "respondusapi_qpoints", "qmd_absolutescore_max", "qmd_weighting", "cc_weighting")
_UNSUPPORTED = ("upload", "file response", "hot_spot", "hot spot")
_WRITTEN = ("item", "long answer", "short response")
_NAMELESS = ("", "Main", "root_section")


def recognises(text: str) -> bool:
    return root_tag(text) in ("questestinterop", "item")


def read(document: Document) -> Iterator[Entry]:
    items: Iterable[tuple[Element | Entry, tuple[str, ...]]]
    try:
        items = _items(parse_xml(document.text), ())
    except BrokenXmlError as fault:
        items = [(item, ()) for item in salvage(document.text, "item", fault)]
    for item, category in items:
        if isinstance(item, Entry):
            yield item
            continue
        fields = _metadata(item.find("itemmetadata"))
        kind = next((fields[name] for name in (*_TYPE_FIELDS, "qmd_itemtype") if fields.get(name)), "item")
        points = next((number(fields[name], 1) for name in _POINT_FIELDS if name in fields), 1.0)
        draft = Draft(document, kind, item.get("title", "").strip(), category, points=points)
        yield draft.entry(partial(_build, draft, item))


def _items(node: Element, category: tuple[str, ...]) -> Iterator[tuple[Element, tuple[str, ...]]]:
    if node.tag == "item":
        yield node, category
        return
    title = node.get("title") or _metadata(node.find("qtimetadata")).get("bank_title", "")
    for child in node:
        yield from _items(child, category if title in _NAMELESS else (*category, title.strip()))


def _metadata(holder: Element | None) -> dict[str, str]:
    nodes = [] if holder is None else list(holder.iter())
    return {node.tag: value_of(node) for node in nodes if not len(node)} | {
        value_of(node, "fieldlabel"): value_of(node, "fieldentry") for node in nodes if node.tag.endswith("field")
    }


def _build(draft: Draft, item: Element) -> Data | Source:
    kind = draft.source_type.lower()
    shown = next(item.iter("presentation"), Element("presentation"))
    responses = [Response(draft, node) for node in shown.iter() if node.tag in RESPONSES]
    stem = html_of(shown, lambda node: "" if _holds_answers(node, "match" in kind) else None)
    draft.stem(stem)
    if any(word in kind for word in _UNSUPPORTED) or any(response.is_graphic for response in responses):
        raise unknown_kind("hot spot" if kind == "item" else draft.source_type)
    feedback = {node.get("ident", ""): draft.rich(html_of(node)) for node in item.iter("itemfeedback")}
    keys = scored_keys(draft, read_rules(item), feedback, (name for one in responses for name in one.choices))
    if (calculated := item.find(".//calculated")) is not None:
        return read_calculated(draft, stem, calculated)
    if "essay" in kind:
        return {"type": "written"}
    if not responses:
        responses = [Response.implied(draft, name) for name in dict.fromkeys(key.response for key in keys if key.score)]
    if not responses:
        return {"type": "description"}
    return _answered(draft, shown, responses, keys, stem)


def _holds_answers(node: Element, is_matching: bool) -> bool:
    return node.tag in RESPONSES or (is_matching and node.get("class") in ("RESPONSE_BLOCK", "RIGHT_MATCH_BLOCK"))


def _answered(draft: Draft, shown: Element, responses: Sequence[Response], keys: Sequence[Key], stem: str) -> Data:
    kind, first = draft.source_type.lower(), responses[0]
    is_matching = "match" in kind or "categor" in kind or (kind == "item" and _share_choices(responses))
    if is_matching and first.choices:
        return matching_body(draft, shown, responses, keys)
    if all(response.placeholder(stem) for response in responses):
        for place, response in enumerate(responses, 1):
            stem = stem.replace(response.placeholder(stem), f"[[g{place}]]", 1)
        draft.stem(stem)
    elif len(responses) > 1:
        marks = {one.node: one.html(f" [[g{place}]] ") for place, one in enumerate(responses, 1)}
        draft.stem(html_of(shown, marks.get) + "".join(marks[one.node] for one in responses if one.is_implied))
    else:
        draft.stem(html_of(shown, {first.node: first.html("\ue030")}.get))
        draft.text = draft.text.removesuffix("\ue030").strip().replace("\ue030", "" if first.choices else " _____ ")
        if first.is_ordered:
            return ordering_body(first, keys)
        if first.choices or any(key.score > 0 for key in keys):
            return first.body(keys)
        if kind not in _WRITTEN:
            draft.warn(
                "no key was found, so the teacher marks it", "ключ не найден, поэтому ответ проверит преподаватель"
            )
        return {"type": "written"}
    return bodies.gaps({f"g{place}": one.body(one.own(keys)) for place, one in enumerate(responses, 1)})


def _share_choices(responses: Sequence[Response]) -> bool:
    offers = {tuple(response.choices.values()) for response in responses}
    return len(responses) > 1 and len(offers) == 1 and all(one.choices and one.prompt for one in responses)
