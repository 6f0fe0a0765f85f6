"""Reading QTI 2.0, 2.1 and 2.2 items."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from functools import partial
from xml.etree.ElementTree import Element

from problems.source import Source
from question_bank.formats import bodies
from question_bank.formats.drafts import Data, Document, Draft, Entry, unknown_kind
from question_bank.formats.qti.rules import scored_keys
from question_bank.formats.qti.v2_interactions import CHOICES, INLINE, READERS, Item
from question_bank.formats.qti.v2_scoring import Scoring
from question_bank.formats.qti.v2_templates import read_template
from question_bank.formats.xml_tree import add, parse_xml, root_tag

_FEEDBACK = ("modalFeedback", "feedbackBlock", "feedbackInline")
_BUTTONS = ("endAttemptInteraction",)


def recognises(text: str) -> bool:
    return root_tag(text) in ("assessmentItem", "assessmentTest")


def read(document: Document) -> Iterator[Entry]:
    for root in parse_xml(document.text).iter("assessmentItem"):
        scoring = Scoring(root)
        inputs = [node for node in root.iter() if node.tag.endswith("Interaction") and node.tag not in _BUTTONS]
        points = scoring.default("MAXSCORE") or bodies.number(scoring.attribute("SCORE", "normalMaximum"), 1)
        kind = inputs[0].tag if inputs else "description"
        draft = Draft(document, kind, root.get("title", "").strip(), document.category, points=points)
        yield draft.entry(partial(_build, draft, scoring, inputs))


def _build(draft: Draft, scoring: Scoring, inputs: Sequence[Element]) -> Data | Source:
    root = scoring.item
    feedback, guide = _take_feedback(draft, root), _take_guide(draft, root)
    body = next(root.iter("itemBody"), Element("itemBody"))
    draft.text = draft.rich_tree(_wording(body, inputs, numbered=len(inputs) > 1))
    for node in inputs:
        if node.tag not in READERS:
            raise unknown_kind(node.tag)
    choices = [node.get("identifier", "") for node in body.iter() if node.tag in CHOICES]
    item = Item(draft, scoring, scored_keys(draft, scoring.rules(), feedback, choices))
    if root.find("templateProcessing/*") is not None:
        return read_template(draft, scoring, inputs)
    if not inputs:
        return {"type": "description"}
    parts = [READERS[node.tag](item, node) for node in inputs]
    if all(part["type"] == "written" for part in parts):
        draft.text = draft.rich_tree(_wording(body, inputs, numbered=False)).removesuffix("_____").strip()
        return parts[0] | {"guide": guide}
    if len(parts) == 1:
        draft.text = draft.text.removesuffix("_____").strip()
        return parts[0]
    if any(part["type"] in ("written", "matching", "ordering", "gaps") for part in parts):
        raise unknown_kind(" + ".join(dict.fromkeys(node.tag for node in inputs)))
    weights = [{"weight": min(max(item.weight(node), 0.001), 1000)} for node in inputs]
    return bodies.gaps({f"g{place + 1}": part | weights[place] for place, part in enumerate(parts)})


def _take_feedback(draft: Draft, root: Element) -> dict[str, str]:
    """Feedback is removed from the item, lest it show in the question or in an option."""
    texts: dict[str, str] = {}
    parents = {child: parent for parent in root.iter() for child in parent}
    for node in [node for node in root.iter() if node.tag in _FEEDBACK]:
        if any(part.tag.endswith("Interaction") and part.tag not in _BUTTONS for part in node.iter()):
            raise unknown_kind("adaptive")
        holder = parents[node] if parents[node].tag in CHOICES else node
        if node.get("showHide") == "hide":
            draft.warn("feedback on what was not chosen is left out", "отзывы о невыбранных ответах не перенесены")
        else:
            name = holder.get("identifier", "")
            texts[name] = f"{texts.get(name, '')}\n\n{draft.rich_tree(node)}".strip()
        _empty(node)
    return texts


def _take_guide(draft: Draft, root: Element) -> str:
    hidden = [node for node in root.iter("rubricBlock") if "candidate" not in node.get("view", "")]
    guide = "\n\n".join(map(draft.rich_tree, hidden))
    for node in hidden:
        _empty(node)
    return guide


def _wording(body: Element, inputs: Sequence[Element], *, numbered: bool) -> Element:
    """A copy of the body, with each input's place marked and its options gone."""
    copy = deepcopy(body)
    twins = dict(zip(body.iter(), copy.iter(), strict=True))
    for node in copy.iter("printedVariable"):
        node.text = f"{{{node.get('identifier')}}}"
    for place, gap in enumerate(copy.iter("gap"), 1):
        gap.text = f"[[g{place}]]"
    for word in copy.iter("hottext"):
        word.tag = "b"
    for place, node in enumerate((twins[node] for node in inputs if node in twins), 1):
        node[:] = [child for child in node if child.tag not in CHOICES and not child.tag.endswith("Set")]
        add(node, "span", f"[[g{place}]]" if numbered else "_____" if node.tag in INLINE else "")
        node.tag = "span" if node.tag in INLINE else "div"
    return copy


def _empty(node: Element) -> None:
    node.text = None
    node[:] = []
