import pytest

from problems.loading import load_problem
from problems.solver import solve


def words(text):
    return f'<material><mattext texttype="text/html"><![CDATA[{text}]]></mattext></material>'


def item(kind, shown, rules="", rest=""):
    field = (
        f"<qtimetadatafield><fieldlabel>question_type</fieldlabel><fieldentry>{kind}</fieldentry></qtimetadatafield>"
    )
    return (
        f'<questestinterop><assessment title="Quiz"><item title="Sample"><itemmetadata>{field}</itemmetadata>'
        f"<presentation>{shown}</presentation><resprocessing>{rules}</resprocessing>{rest}</item>"
        "</assessment></questestinterop>"
    )


def pick(name, options, prompt="", cardinality="Single"):
    labels = "".join(f'<response_label ident="{text}">{words(text)}</response_label>' for text in options.split())
    return (
        f'<response_lid ident="{name}" rcardinality="{cardinality}">{words(prompt)}'
        f"<render_choice>{labels}</render_choice></response_lid>"
    )


def box(name="r", kind="String"):
    return f'<response_str ident="{name}"><render_fib fibtype="{kind}"><response_label/></render_fib></response_str>'


def var(value, name="r", test="varequal"):
    return f'<{test} respident="{name}">{value}</{test}>'


def rule(tests, score=100, rest=""):
    return f"<respcondition><conditionvar>{tests}</conditionvar><setvar>{score}</setvar>{rest}</respcondition>"


ASK = words("Which?")
TWO_GAPS = words("[t] air goes [w]") + pick("response_t", "hot warm", "t") + pick("response_w", "up down", "w")
TWO_RULES = rule(var("hot", "response_t"), 50) + rule(var("up", "response_w"), 50)


@pytest.mark.parametrize(
    ("kind", "shown", "rules", "marks"),
    [
        ("", ASK + pick("r", "a b c"), rule(var("b"), 4) + rule(var("c"), 1), {"a": 0, "b": 1, "c": 0.25}),
        ("", ASK + pick("r", "a b"), rule(var("b"), "SCORE.max"), {"a": 0, "b": 1}),
        ("", ASK + pick("r", "a b"), rule(var("b"), 0, '<displayfeedback linkrefid="correct"/>'), {"a": 0, "b": 1}),
        (
            "multiple_answers_question",
            ASK + pick("r", "a b c", cardinality="Multiple"),
            rule(f"<and>{var('a')}<not>{var('b')}</not>{var('c')}</and>"),
            {"a|c": 1, "b": 0},
        ),
        ("", words("int[] or?") + pick("r", "a b"), rule(var("b")), {"a": 0, "b": 1}),
        ("cc.pattern_match.v0p1", ASK + box(), rule(var("ice", test="varsubstring")), {"dry ice": 1, "snow": 0}),
        ("", ASK + box(), rule(var("a*b") + var("c")), {"A*B": 1, "c": 1, "axb": 0}),
        (
            "numerical_question",
            ASK + box(kind="Decimal"),
            rule(f"<or>{var(1.2)}<and>{var(1.1, test='vargte')}{var(1.4, test='varlte')}</and></or>"),
            {"1.1": 1, "1.4": 1, "1.41": 0},
        ),
        ("fill_in_multiple_blanks_question", TWO_GAPS, TWO_RULES, {"warm|up": 1, "cold|up": 0.5}),
        ("multiple_dropdowns_question", TWO_GAPS, TWO_RULES, {"hot|up": 1, "warm|up": 0.5}),
        ("", words("[a] and [b]"), rule(var("x", "[a]") + var("y", "[b]")), {"x|y": 1, "y|x": 0}),
        ("", ASK + box("p") + ASK + box("q"), rule(var("x", "p") + var("y", "q")), {"x|y": 1, "y|x": 0}),
        (
            "",
            ASK + pick("f", "N Pa J", "F") + pick("p", "N Pa J", "p"),
            rule(var("N", "f")) + rule(var("Pa", "p")),
            {"F=>N|p=>Pa": 1, "F=>J|p=>Pa": 0.5},
        ),
        (
            "categorization_question",
            ASK + pick("s", "x y z", "solid", "Multiple") + pick("g", "x y z", "gas", "Multiple"),
            rule(var("x", "s") + var("y", "s")) + rule(var("z", "g")),
            {"x=>solid|y=>solid|z=>gas": 1, "x=>gas|y=>gas|z=>solid": 0},
        ),
        ("", ASK + pick("r", "a b", "", "Ordered"), rule(var("b") + var("a")), {"b=>1|a=>2": 1, "a=>1|b=>2": 0}),
    ],
)
def test_keys(only, credit, kind, shown, rules, marks):
    question = only(item(kind, shown, rules)).question
    assert {answer: credit(question, *answer.split("|")) for answer in marks} == marks


def test_feedback_finds_its_place(only):
    rules = rule(var("a"), 1, '<displayfeedback linkrefid="f1"/>')
    rules += rule("<other/>", 0, '<displayfeedback linkrefid="f2"/>')
    texts = {"f1": "Yes", "f2": "No", "general_fb": "Because"}
    rest = "".join(f'<itemfeedback ident="{name}">{words(text)}</itemfeedback>' for name, text in texts.items())
    question = only(item("", ASK + pick("r", "a b"), rules, rest)).question
    assert (question.body.options[0].feedback.en, question.feedback_wrong.en) == ("Yes", "No")
    assert (question.explanation.en, question.topic) == ("Because", "Quiz")


@pytest.mark.parametrize(
    ("kind", "shown", "imported"),
    [
        ("essay_question", box(), "written"),
        ("", "", "description"),
        ("file_upload_question", "", "file_upload_question"),
    ],
)
def test_kinds_with_no_key(entries, kind, shown, imported):
    assert [entry.type for entry in entries(item(kind, ASK + shown))] == [imported]


def formula_question(answer):
    calculated = (
        '<calculated><answer_tolerance>1%</answer_tolerance><formulas decimal_places="2"><formula>h = x^2</formula>'
        '<formula>log(h) * pi</formula></formulas><vars><var name="x" scale="0"><min>5</min><max>20</max></var></vars>'
        f'<var_sets><var_set><var name="x">10</var><answer>{answer}</answer></var_set></var_sets></calculated>'
    )
    return item("calculated_question", words("For [x]?") + box(), "", calculated)


def test_a_formula_question_becomes_a_problem(only):
    problem = load_problem(only(formula_question(6.28)).problem)
    assert (problem.statement.en, problem.steps["answer"].tolerance) == ("For {x}?", 0.01)
    assert solve(problem, {"x": 100.0})["answer"] == pytest.approx(12.56637)


def test_a_formula_that_misses_the_files_answers_is_refused(entries):
    assert "the file has the answer 14.47" in entries(formula_question(14.47))[0].reason.en


def test_a_canvas_course_gives_each_quiz_once_with_its_pictures(only, zipped, png):
    quiz = item("", words('<img src="$IMS-CC-FILEBASE$/Quiz%20Files/p.png?canvas_download=1">'))
    files = {"g1/assessment_qti.xml": quiz, "non_cc_assessments/g1.xml.qti": quiz, "web/Quiz Files/p.png": png}
    assert list(only(zipped(files)).question.images) == ["image-1"]


def test_blackboard_keeps_the_sides_of_a_match_apart(only, credit):
    rows = "".join(f"<flow>{pick(name, 'c1 c2')}{words(name)}</flow>" for name in ("F", "p"))
    rights = "".join(f"<flow>{words(text)}</flow>" for text in ("Pa", "N"))
    shown = f'{ASK}<flow class="RESPONSE_BLOCK">{rows}</flow><flow class="RIGHT_MATCH_BLOCK">{rights}</flow>'
    link = '<displayfeedback linkrefid="correct"/>'
    question = only(item("Matching", shown, rule(var("c2", "F"), 0, link) + rule(var("c1", "p"), 0, link))).question
    assert (question.text.en, credit(question, "F=>N", "p=>Pa"), credit(question, "F=>Pa", "p=>N")) == ("Which?", 1, 0)


def test_d2l_gives_each_item_its_place(only):
    shown = ASK + pick("r", "a b c", cardinality="Ordered").replace("response_lid", "response_grp")
    rules = "".join(rule(var(place, name), 1) for name, place in (("a", 3), ("b", 1), ("c", 2)))
    assert [text.en for text in only(item("Ordering", shown, rules)).question.body.items] == ["b", "c", "a"]
