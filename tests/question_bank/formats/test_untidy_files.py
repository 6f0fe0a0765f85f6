"""Files as people write and paste them, where a careless reading would change a key or lose a question."""

import pytest

from generators.variants import draw_group
from grader.marking import mark_problem
from problems.loading import load_problem


def moodle(kind, text, rest=""):
    stem = f'<questiontext format="html"><text><![CDATA[{text}]]></text></questiontext>'
    return f'<question type="{kind}">{stem}{rest}</question>\n'


def answer(text, fraction=100, rest=""):
    return f'<answer fraction="{fraction}"><text>{text}</text>{rest}</answer>'


def quiz(*questions):
    return f"<quiz>\n{''.join(questions)}</quiz>"


def variable(name, low, high):
    ends = f"<minimum><text>{low}</text></minimum><maximum><text>{high}</text></maximum>"
    return f"<dataset_definition><name><text>{name}</text></name>{ends}</dataset_definition>"


@pytest.mark.parametrize(
    ("file", "right", "wrong", "is_warned"),
    [
        ("Law? {~U = I/R =U = IR}", "U = IR", "U = I/R", True),
        ("Root? {=x=5 ~x=6}", "x=5", "x=6", True),
        ("Law? {\n~U =I/R\n=U =IR\n}", "U =IR", "U =I/R", True),
        ("Gas? {~ ice = steam ~ water}", "steam", "ice", False),
        ("Gas? {=air =steam ~ice}", "steam", "ice", True),
        ("Пар — газ. {Т}", "True", "False", False),
        ("Лёд — газ. {неверно}", "False", "True", False),
        ("Mass? {#1,500}", "1.5", "1500", True),
        ("Mass? {#1.000,5}", "1000.5", "1.0005", False),
        ("Газ?\nа) лёд\nб) пар\nПравильный ответ: б", "пар", "лёд", False),
        ("Sign?\n(A) x\n(B) y\nANSWER B\nFEEDBACK: Sample.", "y", "x", False),
        ("Root?\nA.5\nB.-5\nAnswer: (B)", "-5", "5", False),
        ("Lost?\nA. a\nB. b\nGas?\nA. ice\nB. steam\nANSWER: B", "steam", "ice", True),
        (quiz(moodle("truefalse", "Лёд — газ.", answer("Неверно") + answer("Верно", 0))), "False", "True", False),
        (quiz(moodle("Cloze", "g is {1:numerical:=9.8}")), "9.8", "5", False),
        (quiz(moodle("shortanswer", "Gas?\x02", answer("steam&#11;"))), "steam", "ice", False),
    ],
)
def test_the_key_is_the_authors(only, credit, file, right, wrong, is_warned):
    entry = only(file)
    assert (credit(entry.question, right), credit(entry.question, wrong), bool(entry.warnings)) == (1, 0, is_warned)


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        ("Газ?\nА) лёд\nБ) пар\nВ) вода\nANSWER: B", "Latin “B”"),
        (quiz(moodle("cloze", "{1:SA:=steam} and {1:SA=ice}")), "cannot read the gap"),
        (quiz(moodle("randomsamatch", "Match.")), "the file has 0"),
        pytest.param("Many? {=a" + " ~b" * 2000 + "}", "more than 2000", id="too many options"),
    ],
)
def test_a_doubtful_key_is_refused(entries, file, cause):
    assert cause in entries(file)[0].reason.en


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ('10<span style="vertical-align: super">3</span>', "10³"),
        ('<span style="font-family:Symbol">r</span>g, <font face="Symbol">D</font>t, \uf070', "ρg, Δt, π"),
        ('Gas?<p style="display:none">Steam</p>', "Gas?"),
        ('<span lang="en" class="multilang">Pump</span><span lang="ru" class="multilang">Насос</span>', "Pump / Насос"),
        ("{mlang en}Pump{mlang}{mlang ru}Насос{mlang}", "Pump / Насос"),
    ],
)
def test_the_text_reads_as_it_did_on_the_screen(only, html, text):
    assert only(quiz(moodle("essay", html))).text == text


def test_broken_xml_costs_only_the_question_that_holds_it(entries):
    good, broken = moodle("essay", "Mind </question>."), moodle("essay", "Why?", "<hint>a < b</hint>")
    found = entries(quiz(good, broken, good, good)[:-30])
    assert [entry.supported for entry in found] == [True, False, True, False]
    assert "line 3" in found[1].reason.en
    item = "<item><presentation><material><mattext>{}</mattext></material></presentation></item>"
    found = entries(f"<questestinterop>{item.format('a < b')}{item.format('Sample')}</questestinterop>")
    assert [entry.supported for entry in found] == [False, True]


def test_random_matching_pairs_up_the_short_answers_of_its_category(entries, credit):
    short = [moodle("shortanswer", left, answer(right)) for left, right in (("force", "N"), ("power", "W"))]
    elsewhere = '<question type="category"><category><text>Other</text></category></question>'
    matching = moodle("randomsamatch", "Match.", "<choose>2</choose><subcats>0</subcats>")
    question = entries(quiz(matching, *short, elsewhere, moodle("shortanswer", "work", answer("J"))))[0].question
    assert (credit(question, "force=>N", "power=>W"), credit(question, "force=>W", "power=>N")) == (1, 0)


def test_a_calculated_question_shows_its_values_and_is_marked_by_its_tolerance(only):
    key = answer("{U} / {R}", rest="<tolerance>0.02</tolerance><tolerancetype>1</tolerancetype>")
    ranges = variable("U", 10, 20) + variable("R", 0.01, 0.05)
    problem = load_problem(only(quiz(moodle("calculated", r"\(U = {U}\), \(\frac{U}{R}\)?", key + ranges))).problem)
    assert problem.statement.en == r"$U =$ {U}, $\frac{U}{R}$?"
    variants = draw_group(problem, 5, 1).variants
    assert len({variant["R"] for variant in variants}) > 1
    for variant in variants:
        current = float(variant["U"]) / float(variant["R"])
        typed = (f"{current * factor:.6g}" for factor in (1, 1.019, 1.03, -1))
        assert [mark_problem(problem, variant, {"answer": text}, "en").score for text in typed] == [1, 1, 0, 0]
