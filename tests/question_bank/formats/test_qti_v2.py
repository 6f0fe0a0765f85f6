import pytest

from problems.loading import load_problem
from problems.solver import solve


def item(declared, body, rest=""):
    return (
        '<assessmentItem xmlns="http://www.imsglobal.org/xsd/imsqti_v2p2" title="Sample">'
        f"{declared}<itemBody><p>Which?</p>{body}</itemBody>{rest}</assessmentItem>"
    )


def declare(*right, name="R", kind="identifier", cardinality="single", **mapped):
    values = "".join(f"<value>{value}</value>" for value in right)
    entries = "".join(f'<mapEntry mapKey="{key}" mappedValue="{score}"/>' for key, score in mapped.items())
    return (
        f'<responseDeclaration identifier="{name}" baseType="{kind}" cardinality="{cardinality}">'
        f"<correctResponse>{values}</correctResponse><mapping>{entries}</mapping></responseDeclaration>"
    )


def options(tag, names):
    return "".join(f'<{tag} identifier="{name}">{name}</{tag}>' for name in names)


def interaction(kind, inside="", name="R"):
    return f'<{kind}Interaction responseIdentifier="{name}">{inside}</{kind}Interaction>'


def scored(test):
    return (
        f'<responseProcessing><responseCondition><responseIf>{test}<setOutcomeValue identifier="SCORE">'
        "<baseValue>1</baseValue></setOutcomeValue></responseIf></responseCondition></responseProcessing>"
    )


ABC = options("simpleChoice", "abc")
ENTRY = interaction("textEntry")
SETS = "".join(f"<simpleMatchSet>{options('simpleAssociableChoice', side)}</simpleMatchSet>" for side in ("ab", "xyz"))
BOTH = '<variable identifier="R"/><correct identifier="R"/>'


@pytest.mark.parametrize(
    ("declared", "body", "rest", "marks"),
    [
        (declare("b", b=2, c=1), interaction("choice", ABC), "", {"a": 0, "b": 1, "c": 0.5}),
        (declare("a", "c", cardinality="multiple"), interaction("choice", ABC), "", {"a|c": 1, "a": 0.5, "b": 0}),
        (
            declare(),
            interaction("choice", ABC),
            scored('<match><variable identifier="R"/><baseValue>c</baseValue></match>'),
            {"c": 1, "a": 0},
        ),
        (declare("b"), interaction("hottext", f"<p>{options('hottext', 'ab')}</p>"), "", {"b": 1, "a": 0}),
        (declare("Pa", kind="string", Pa=1, bar=0.5), ENTRY, "", {"Pa": 1, "bar": 0.5, "N": 0}),
        (
            declare(200, kind="float"),
            ENTRY,
            scored(f'<equal toleranceMode="relative" tolerance="1 5">{BOTH}</equal>'),
            {"198": 1, "210": 1, "197": 0},
        ),
        (
            declare(3.14159, kind="float"),
            ENTRY,
            scored(f'<equalRounded figures="3">{BOTH}</equalRounded>'),
            {"3.14": 1, "3.15": 0},
        ),
        (declare(*"cab"), interaction("order", ABC), "", {"c=>1|a=>2|b=>3": 1, "c=>3|a=>2|b=>1": 0}),
        (declare("a y", "b x"), interaction("match", SETS), "", {"a=>y|b=>x": 1, "a=>z|b=>x": 0.5}),
        (declare("a x", "a y", "b z"), interaction("match", SETS), "", {"x=>a|y=>a|z=>b": 1, "x=>b|y=>b|z=>a": 0}),
        (
            declare("x G2", "y G1"),
            interaction("gapMatch", options("gapText", "xy") + '<p><gap identifier="G1"/><gap identifier="G2"/></p>'),
            "",
            {"y|x": 1, "x|x": 0.5},
        ),
        (
            declare("q", q=3) + declare("7", name="S", kind="integer"),
            interaction("inlineChoice", options("inlineChoice", "pq")) + interaction("textEntry", name="S"),
            "",
            {"q|7": 1, "p|7": 0.25},
        ),
    ],
)
def test_keys(only, credit, declared, body, rest, marks):
    question = only(item(declared, body, rest)).question
    assert {answer: credit(question, *answer.split("|")) for answer in marks} == marks


def test_feedback_and_the_markers_guide_stay_out_of_the_text(only):
    choices = '<simpleChoice identifier="a">a<feedbackInline identifier="f">Right</feedbackInline></simpleChoice>'
    hidden = '<rubricBlock view="scorer">It is a</rubricBlock><feedbackBlock identifier="s">So</feedbackBlock>'
    question = only(item(declare("a"), hidden + interaction("choice", choices + options("simpleChoice", "b")))).question
    first = question.body.options[0]
    assert (question.text.en, question.explanation.en, first.text.en, first.feedback.en) == (
        "Which?",
        "So",
        "a",
        "Right",
    )


def test_random_values_become_a_problem(only):
    template = (
        '<templateProcessing><setTemplateValue identifier="n"><randomInteger min="2" max="9"/></setTemplateValue>'
        '<setCorrectResponse identifier="R"><divide><baseValue>12</baseValue><variable identifier="n"/></divide>'
        "</setCorrectResponse></templateProcessing>"
    )
    problem = load_problem(only(item(declare() + template, f'<printedVariable identifier="n"/>{ENTRY}')).problem)
    assert "{n}" in problem.statement.en
    assert solve(problem, {"n": 8.0})["answer"] == 1.5


def test_a_package_lists_every_item_in_the_tests_order(entries, zipped):
    refs = "".join(f'<assessmentItemRef href="items/{name}.xml"/>' for name in "cab")
    found = entries(
        zipped(
            {
                "items/a.xml": item(declare(), interaction("hotspot")),
                "items/b.xml": "<assessmentItem><broken></assessmentItem>",
                "items/c.xml": item(declare(), interaction("extendedText")),
                "t.xml": f'<assessmentTest><assessmentSection title="Oil">{refs}</assessmentSection></assessmentTest>',
            }
        )
    )
    assert [(entry.type, entry.supported) for entry in found] == [
        ("written", True),
        ("hotspotInteraction", False),
        ("file", False),
    ]
    assert found[0].category == ("Oil",)
