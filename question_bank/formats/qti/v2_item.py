"""Writing one QTI 2.1 item."""

from dataclasses import dataclass, field
from functools import partial
from html import escape
from xml.etree.ElementTree import Element, tostring

from problems.presentation.mathml import to_mathml
from question_bank.formats.markup.html_tree import parse_html
from question_bank.formats.markup.to_html import to_html
from question_bank.formats.outgoing import Outgoing, decimal
from question_bank.formats.qti.v2_responses import ResponseWriter, add_feedback
from question_bank.formats.xml_tree import add, to_bytes
from question_bank.kinds.description import Description
from question_bank.kinds.gaps import Gaps
from question_bank.kinds.numeric import Numeric
from question_bank.kinds.written import Written

NAMESPACE = "http://www.imsglobal.org/xsd/imsqti_v2p1"
_MATHML = "http://www.w3.org/1998/Math/MathML"


@dataclass
class _Texts:
    """Turns rich text into elements, and gathers the pictures' files."""

    out: Outgoing
    name: str
    files: dict[str, bytes] = field(default_factory=dict)

    def html(self, text: str) -> str:
        return to_html(text, self._address, _math)

    def fill(self, holder: Element, text: str) -> None:
        holder.extend(parse_html(self.html(text)))

    def _address(self, image: str) -> str:
        file, content = self.out.picture(image)
        self.files[path := f"images/{self.name}-{file}"] = content
        return path


def write_item(out: Outgoing, name: str) -> dict[str, bytes]:
    """The item's file and its pictures, by path."""
    question, texts, points = out.question, _Texts(out, name), out.question.points or 1
    if question.tags:
        out.lose("its tags are left out", "метки не перенесены")
    item = Element("assessmentItem", xmlns=NAMESPACE, identifier=name, title=out.title)
    item.attrib |= {"adaptive": "false", "timeDependent": "false", "xml:lang": out.lang}
    rules, feedback = Element("responseProcessing"), {"general": out.explanation}
    body = _body(texts, partial(ResponseWriter, out, item, rules, feedback, texts.fill), points)
    for outcome, value in (("SCORE", 0), ("MAXSCORE", points)):
        declared = add(item, "outcomeDeclaration", identifier=outcome, cardinality="single", baseType="float")
        add(add(declared, "defaultValue"), "value", decimal(value))
    add(item, "outcomeDeclaration", identifier="FEEDBACK", cardinality="multiple", baseType="identifier")
    _show_feedback(rules, points)
    item.extend((body, rules))
    feedback |= {"correct": question.feedback_right[out.lang], "incorrect": question.feedback_wrong[out.lang]}
    for key, text in feedback.items():
        if text:
            texts.fill(add(item, "modalFeedback", outcomeIdentifier="FEEDBACK", showHide="show", identifier=key), text)
    return {f"{name}.xml": to_bytes(item), **texts.files}


def _body(texts: _Texts, response: partial[ResponseWriter], points: float) -> Element:
    out, own = texts.out, texts.out.question.body
    body = Element("itemBody")
    if isinstance(own, Gaps):
        _fill_gaps(body, texts, own, response, points)
        return body
    texts.fill(body, out.wording())
    if isinstance(own, Written) and own.guide:
        texts.fill(add(body, "rubricBlock", view="scorer"), own.guide[out.lang])
    if not isinstance(own, Description):
        node = response("RESPONSE", points).interaction(own, in_gap=False)
        (add(body, "p") if node.tag == "textEntryInteraction" else body).append(node)
    return body


def _fill_gaps(body: Element, texts: _Texts, own: Gaps, response: partial[ResponseWriter], points: float) -> None:
    out, html = texts.out, texts.html(texts.out.wording())
    for gap in own.gaps:
        unit = f" {escape(gap.body.unit_name(out.lang))}" if isinstance(gap.body, Numeric) else ""
        html = html.replace(f"[[{escape(gap.name, quote=False)}]]", f'<span id="{gap.prefix}"></span>{unit}')
    body.extend(parse_html(html))
    places = {span.attrib.pop("id", ""): span for span in body.iter("span")}
    for gap in own.gaps:
        out.note_draws(gap.body)
        worth = points * gap.weight / sum(one.weight for one in own.gaps)
        node = response(f"RESPONSE{gap.number}", worth).interaction(gap.body, in_gap=True)
        if node.tag == "choiceInteraction":  # checkboxes cannot stand within a line
            places[gap.prefix].text = f"({gap.number})"
            node.insert(0, add(Element("holder"), "prompt", f"({gap.number})"))
            body.append(node)
        else:
            places[gap.prefix].append(node)


def _show_feedback(rules: Element, points: float) -> None:
    add(add_feedback(rules), "baseValue", "general", baseType="identifier")
    condition = add(rules, "responseCondition")
    right, wrong = add(condition, "responseIf"), add(condition, "responseElse")
    test = add(right, "gte")
    add(test, "variable", identifier="SCORE")
    add(test, "baseValue", decimal(points * 0.9999), baseType="float")
    add(add_feedback(right), "baseValue", "correct", baseType="identifier")
    add(add_feedback(wrong), "baseValue", "incorrect", baseType="identifier")


def _math(latex: str) -> str:
    """MathML that keeps its TeX, for systems that prefer it."""
    drawn = parse_html(str(to_mathml(latex))).find("math")
    if drawn is None:
        return escape(rf"\({latex}\)")
    math = Element("math", xmlns=_MATHML)
    semantics = add(math, "semantics")
    add(semantics, "mrow").extend(drawn)
    add(semantics, "annotation", latex, encoding="application/x-tex")
    return tostring(math, "unicode")
