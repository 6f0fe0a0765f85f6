import base64

import pytest

from problems.loading import load_problem
from problems.presentation.statement import statement
from problems.solver import solve


def question(kind, text, rest=""):
    return (
        f'<question type="{kind}"><name><text>Sample</text></name>'
        f'<questiontext format="html"><text><![CDATA[{text}]]></text></questiontext>{rest}</question>'
    )


def quiz(*parts):
    return f"<quiz>{question(*parts)}</quiz>"


def answer(text, fraction, rest=""):
    return f'<answer fraction="{fraction}"><text>{text}</text>{rest}</answer>'


def units(graded=0, **multipliers):
    rows = (
        f"<unit><multiplier>{m}</multiplier><unit_name>{name}</unit_name></unit>" for name, m in multipliers.items()
    )
    return f"<units>{''.join(rows)}</units><unitgradingtype>{graded}</unitgradingtype><showunits>0</showunits>"


def variable(name, low, high, *values):
    items = "".join(f"<dataset_item><value>{value}</value></dataset_item>" for value in values)
    return (
        f"<dataset_definition><name><text>{name}</text></name><minimum><text>{low}</text></minimum>"
        f"<maximum><text>{high}</text></maximum><decimals><text>1</text></decimals>{items}</dataset_definition>"
    )


NUMBER = answer(1500, 100, "<tolerance>10</tolerance>")
GROUPS = "".join(
    f"<dragbox><text>{text}</text><group>{group}</group></dragbox>"
    for text, group in (("hot", 1), ("cold", 1), ("up", 2), ("down", 2))
)
PAIRS = "".join(
    f"<subquestion><text>{left}</text><answer><text>{right}</text></answer></subquestion>"
    for left, right in (("F", "N"), ("p", "Pa"), ("", "J"))
)


@pytest.mark.parametrize(
    ("kind", "text", "rest", "marks"),
    [
        ("multichoice", "?", answer("a", -25) + answer("b", 100) + answer("c", 40), {"a": 0, "b": 1, "c": 0.4}),
        (
            "multichoice",
            "?",
            "<single>false</single>" + "".join(answer(t, 33.33333) for t in "abc") + answer("d", -100),
            {"a|b|c": 1, "a": 0.333, "a|b|c|d": 0},
        ),
        ("truefalse", "?", answer("false", 100) + answer("true", 0), {"False": 1, "True": 0}),
        ("truefalse", "?", answer("Да", 100) + answer("Нет", 0), {"True": 1, "False": 0}),
        ("shortanswer", "?", "<usecase>1</usecase>" + answer("Pa", 100) + answer("*", 0), {"Pa": 1, "pa": 0}),
        ("numerical", "?", NUMBER + answer("*", 0), {"1510": 1, "1511": 0}),
        ("numerical", "?", NUMBER + units(Вт=1, кВт=0.001), {"1500": 1, "1.5 kW": 1, "1.5 MW": 0}),
        ("numerical", "?", NUMBER + units(1, W=1), {"1500 W": 1, "1500": 0.5}),
        ("numerical", "?", NUMBER + units(bricks=1, pallets=0.002), {"3 pallets": 1, "3 bricks": 0}),
        ("matching", "?", PAIRS, {"F=>N|p=>Pa": 1, "F=>J|p=>N": 0}),
        ("ordering", "?", answer("a", 1) + answer("b", 2), {"a=>1|b=>2": 1, "a=>2|b=>1": 0}),
        ("ddwtos", "[[1]] air goes [[3]]", GROUPS, {"hot|up": 1, "hot|down": 0.5}),
        (
            "cloze",
            r"\(g = {2:NM:=9,8:-0.1~%50%10:0#Rough}\), {:SA:=a\}b} and {1:MCS:x &lt; 0~=&#8722;1#Yes}",
            "",
            {"9.75|a}b|−1": 1, "10|c|x < 0": 0.25},
        ),
        ("cloze", "{1:MULTIRESPONSE:=p~=q~r}", "", {"p|q": 1, "p": 0.5, "r": 0}),
    ],
)
def test_keys(only, credit, kind, text, rest, marks):
    imported = only(quiz(kind, text, rest)).question
    assert {answer: credit(imported, *answer.split("|")) for answer in marks} == marks


def test_categories_pictures_and_feedback(entries, png):
    file = f'<file name="a b.png" path="/">{base64.b64encode(png).decode()}</file>'
    text = '<img src="@@PLUGINFILE@@/a%20b.png" alt="Pump"><img src="@@PLUGINFILE@@/gone.png">'
    rest = "<generalfeedback><text>R&D &mdash; why</text></generalfeedback><defaultgrade>2</defaultgrade>"
    category = '<question type="category"><category><text>$course$/top/Pumps</text></category></question>'
    essay, plugin = entries(f"<quiz>{category}{question('essay', text, rest + file)}{question('stack', 'Sum')}</quiz>")
    assert (essay.category, essay.text, essay.question.points) == (("Pumps",), "![Pump](image-1)[gone.png]", 2)
    assert essay.question.explanation.en == "R&D — why"
    assert essay.question.images["image-1"].startswith("data:image/png")
    assert "gone.png" in essay.warnings[0].en
    assert (plugin.text, plugin.type, plugin.supported) == ("Sum", "stack", False)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("pi()*pow({d},2)/4*{g}", 9.424778),
        ("log({d}) + log10(100) + log(8, {d})", 5.693147),
        ("round({d}/{g}, 2) + fmod(-7, {g}) + 7 % {d}", 0.67),
        ("rad2deg(atan2(-{d}, -{d})) - max({d}, {g})", -138),
        ("-{d}**2 - -{g}", -1),
    ],
)
def test_calculated_formulas(only, formula, expected):
    rest = answer(formula, 100) + variable("d", 1, 5, 2) + variable("g", 1, 5, 3)
    problem = load_problem(only(quiz("calculated", "{d} and {g}", rest)).problem)
    assert solve(problem, {"d": 2.0, "g": 3.0})["answer"] == pytest.approx(expected)


def test_calculated_keeps_units_tolerance_and_picture_and_hides_feedback(only, png):
    rest = answer("{a b}*2", 100, "<tolerance>0.5</tolerance><tolerancetype>2</tolerancetype>") + units(1, mm=1)
    rest += variable("a b", 1, 9, 4) + "<generalfeedback><text>Double it</text></generalfeedback>"
    text = f'Side {{a b}}, half {{={{a b}}/2}}, {{x}}<img src="data:image/png;base64,{base64.b64encode(png).decode()}">'
    source = only(quiz("calculatedsimple", text, rest)).problem
    problem, given = load_problem(source), {"a_b": "4", "x1": "2"}
    shown = statement(problem, given, "en")
    assert "Side 4, half 2" in shown.body
    assert "data:image/png" in shown.figure
    assert "Double" not in source.to_json()
    step = problem.steps["answer"]
    assert (solve(problem, {"a_b": 4.0})["answer"], step.absolute_tolerance) == pytest.approx((0.008, 0.0005))


@pytest.mark.parametrize("formula", ["__import__('os')", "{d}.real", "{missing}", "1/({d}-2)", "decbin({d})"])
def test_a_formula_that_cannot_be_used_gives_a_reason(entries, formula):
    (entry,) = entries(quiz("calculated", "{d}", answer(formula, 100) + variable("d", 1, 5, 2)))
    assert entry.reason.en != entry.reason.ru


def test_calculated_with_no_ranges_gets_moodles_own(only):
    entry = only(quiz("calculated", "{d}", answer("2*{d}", 100)))
    assert solve(load_problem(entry.problem), {"d": 4.0})["answer"] == 8
    assert "from 1 to 10" in entry.warnings[0].en


def test_a_gap_before_a_bracket_is_no_markdown_link(only):
    assert only(quiz("cloze", "{1:NM:=5}(m)").replace('"html"', '"markdown"')).text == "[[g1]](m)"
