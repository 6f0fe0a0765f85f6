import pytest


@pytest.mark.parametrize(
    ("text", "kind", "marks"),
    [
        ("Unit of force? {=newton ~%50%dyne ~joule}", "single", {"newton": 1, "dyne": 0.5, "joule": 0}),
        ("Ice {~sinks =floats} in water.", "single", {"floats": 1, "sinks": 0}),
        ("Pick {\n=x = 2\n\n~x = 3 # since 3 = 1 + 2\n}", "single", {"x = 2": 1, "x = 3": 0}),
        (r"Sign? {=\= ~\~ ~\#}", "single", {"=": 1, "~": 0}),
        ("Vectors? {~%50%force ~%50%speed ~%-100%mass}", "multiple", {"force|speed": 1, "force": 0.5, "mass": 0}),
        ("Steam is a gas. {T}", "true-false", {"True": 1, "False": 0}),
        ("Ice is a gas. {FALSE#No.#Yes.}", "true-false", {"True": 0, "False": 1}),
        ("Bubbles? {=cavitation =%50%boil*}", "short", {"Cavitation": 1, "boiling": 0.5, "foam": 0}),
        ("::Pumps::Bubbles? {cavitation}", "short", {"cavitation": 1, "foam": 0}),
        ("g? {#9,81:0.05}", "numeric", {"9.86": 1, "9.87": 0}),
        ("Between? {#-0.3..0.1}", "numeric", {"-0.3": 1, "0.1": 1, "0.11": 0}),
        ("g? {# =9.81:0 =%50%10:0.5 ~#No.}", "numeric", {"9.81": 1, "10.2": 0.5, "11": 0}),
        ("Match {=F -> N =p -> Pa = -> J}", "matching", {"F=>N|p=>Pa": 1, "F=>N|p=>J": 0.5}),
        ("Boils at {#100} into {=steam ~ice}.", "gaps", {"100|steam": 1, "90|steam": 0.5}),
        (r"$$\frac{\nu}{2}$$ for 4? {#2}", "numeric", {"2": 1, "4": 0}),
    ],
)
def test_keys(only, credit, text, kind, marks):
    question = only(text).question
    assert question.type == kind
    assert {answer: credit(question, *answer.split("|")) for answer in marks} == marks


def test_categories_titles_tags_and_feedback(entries):
    first, second = entries(
        "$CATEGORY: $course$/top/Heat/In//out\n// [tag:easy]\n::A\\: one::[markdown]Is **a_1** $$a_1$$? "
        "{F#Think again.#Good.####See above.}\n::Two::Explain. {}"
    )
    assert (first.title, first.category, first.text) == ("A: one", ("Heat", "In/out"), "Is **a_1** $a_1$?")
    assert (first.question.tags, first.question.explanation.en) == (("easy",), "See above.")
    assert (first.question.body.feedback_true.en, first.question.body.feedback_false.en) == ("Think again.", "Good.")
    assert second.type == "written"


def test_a_bad_question_does_not_stop_the_rest(entries):
    found = entries("Open {=a ~b\n\nNo key {~a ~b}\n\nNumber {#many}\n\nJust a note.\n\nFine {T}")
    assert [entry.supported for entry in found] == [False, False, False, True, True]
    assert "brace" in found[0].reason.en
    assert "верный ответ" in found[1].reason.ru
    assert "“many” is not a number" in found[2].reason.en


def test_a_line_like_aikens_does_not_hide_gift(only):
    assert only("Sum? {#5 ####\nAnswer: 5\n}").type == "numeric"


def test_none_of_the_above_stays_last(only):
    assert [one.last for one in only("Which? {=a ~None of the above}").question.body.options] == [False, True]
