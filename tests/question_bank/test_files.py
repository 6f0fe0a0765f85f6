import base64

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problems.errors import FormatError
from question_bank.files import MAX_FILE_LENGTH, MAX_QUESTIONS, read_questions, write_questions
from question_bank.images import MAX_IMAGE_BYTES, image_address
from question_bank.kinds import KINDS
from question_bank.model import Question, read_question
from tests.question_bank.samples import PNG, SAMPLES, make

ONE = '[[question]]\nid = "a"\ntype = "true-false"\ntext = "Sample"\nanswer = true\n'
RIGHT = {"text": "yes", "right": True}
SHORT_GAP = {"type": "short", "answers": ["x"]}


def test_every_kind_has_a_sample():
    assert set(SAMPLES) == set(KINDS)


def test_every_kind_is_written_and_stored_unchanged():
    questions = [question.changed(id=kind, images={"a b.png": PNG}) for kind, question in SAMPLES.items()]
    written = write_questions(questions)
    assert read_questions(written) == questions
    assert write_questions(read_questions(written)) == written
    assert [Question.from_json(question.to_json()) for question in questions] == questions
    assert read_questions(write_questions([])) == []


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.text(st.characters(codec="utf-8", exclude_characters="\x00!")))
def test_any_text_is_written_back(words):
    question = make("short", text=f"a{words}", answers=[{"en": f"b{words}"}, "c"], tags=[words], topic=words)
    assert read_questions(write_questions([question])) == [question]


def test_the_head_gives_defaults_and_a_question_overrides_them():
    source = f'\ufefftitle = "Head"\ncourse = "c"\n{ONE}topic = "own"\n'.replace("\n", "\r\n")
    (question,) = read_questions(source, course="other", topic="file")
    assert (question.id, question.topic, question.topic_title["ru"]) == ("c/a", "own", "Head")
    assert not question.model_labelled


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_file_is_read_as_notepad_saves_it(encoding):
    saved = write_questions([SAMPLES["true-false"]]).replace("\n", "\r\n").encode(encoding)
    assert read_questions(saved) == [SAMPLES["true-false"]]


def test_the_digest_follows_the_content_and_not_the_order_of_keys():
    question = SAMPLES["true-false"]
    assert read_question(dict(reversed(question.to_data().items()))).digest == question.digest
    assert question.changed(answer=True).digest != question.digest


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("x = ", "f.toml: not valid TOML"),
        (b"PK\x03\x04\x01\x02", "f.toml: this is not a text file"),
        ("", "f.toml: “question” is missing"),
        ("[question]", "begin each question with [[question]]"),
        (ONE + ONE, "question.a.id: another question has the same id"),
        (ONE + 'explantion = "x"', "f.toml: question.a: unknown key “explantion”; did you mean “explanation”?"),
        (ONE + "section = 2020-01-01", "question.a.section: must be text"),
        pytest.param("x = " + "[" * 5000, "too deeply nested", id="deep"),
        pytest.param("x = " + "9" * 5000, "too long", id="long number"),
        pytest.param("[[question]]\n" * (MAX_QUESTIONS + 1), "over 5000 questions", id="many"),
        pytest.param(" " * (MAX_FILE_LENGTH + 1), "over 20 MB", id="large"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(source, message):
    with pytest.raises(FormatError) as refusal:
        read_questions(source, "f.toml")
    assert message in str(refusal.value)
    assert refusal.value.message("ru") != refusal.value.message("en")


@pytest.mark.parametrize(
    ("kind", "keys", "message"),
    [
        ("riddle", {}, "type: must be one of"),
        ("written", {"id": "a/b"}, "id: must be 1 to 100"),
        ("written", {"text": " "}, "text: the text is empty"),
        ("written", {"text": "x" * 20_001}, "over 20000 characters"),
        ("written", {"text": "\ud800"}, "must be text"),
        ("written", {"lines": 2.5}, "lines: must be a whole number"),
        ("written", {"tags": "one"}, "tags: must be a list"),
        ("written", {"text": "![pump](pump)"}, "there is no image “pump”"),
        ("written", {"images": {"a": "https://example.org/a.png"}}, "images.a: must look like"),
        ("written", {"images": {"a": "data:image/png;base64,PGh0bWw+"}}, "must be PNG"),
        ("true-false", {"answer": "true"}, "answer: must be true or false"),
        ("single", {"options": ["a", "b"]}, "no option is marked as right"),
        ("single", {"options": [RIGHT]}, "must have 2 to 100"),
        ("single", {"options": [RIGHT, "yes"]}, "read the same"),
        ("single", {"options": [RIGHT, {"text": "b", "credit": 2}]}, "options.2.credit: must be from -1 to 1"),
        ("single", {"options": [RIGHT | {"credit": 0}, "b"]}, "options.1: a right option needs a credit"),
        ("single", {"options": [RIGHT, RIGHT, "b"], "show": 3}, "show: so many cannot be drawn"),
        ("multiple", {"options": [RIGHT, "b"], "show_right": 1}, "needs “show”"),
        ("multiple", {"options": [RIGHT, "b", "c"], "show": 3, "show_right": 2}, "cannot be drawn"),
        ("numeric", {"value": float("nan")}, "value: must be from"),
        ("numeric", {"value": 1, "unit": "parrots"}, "unit: “parrots” is not a known unit"),
        ("numeric", {"value": 1, "tolerance": "a bit"}, "tolerance: must be a number, or a share"),
        ("numeric", {"answers": [{"value": 1, "credit": 0.5}]}, "no answer earns full credit"),
        ("short", {"answers": [{"text": "a", "credit": 0.5}]}, "no answer earns full credit"),
        ("matching", {"pairs": [{"left": "a", "right": "b"}]}, "two different right sides"),
        ("matching", {"pairs": [{"left": "a", "right": "b"}], "extra": [{"en": "b", "ru": "в"}]}, "read the same"),
        ("ordering", {"items": ["a", "a"]}, "two items read the same"),
        ("gaps", {"text": {"en": "[[a]]", "ru": "нет"}, "gaps": {"a": SHORT_GAP}}, "gaps.a: [[a]] must stand once"),
        ("gaps", {"text": "[[a]] [[b]]", "gaps": {"a": {"type": "written"}}}, "gaps.a.type: must be one of"),
    ],
)
def test_a_bad_question_is_refused_with_its_place(kind, keys, message):
    with pytest.raises(FormatError) as refusal:
        make(kind, **keys)
    assert message in str(refusal.value)


JUNK = [None, True, -1, 10**400, "", "x", [], [[]], [None], {}, {"x": {}}, {"en": 1}]


@pytest.mark.parametrize("kind", SAMPLES)
def test_junk_in_any_key_is_a_format_error_or_a_question_that_can_be_written(kind):
    for key in (*SAMPLES[kind].to_data(), "images", "tags", "show"):
        for junk in JUNK:
            try:
                question = SAMPLES[kind].changed(**{key: junk})
            except FormatError:
                continue
            assert read_questions(write_questions([question])) == [question]


def test_an_image_takes_its_type_from_its_content():
    content = base64.b64decode(PNG.partition(",")[2])
    assert make("written", images={"a": PNG.replace("image/png", "text/html")}).images == {"a": PNG}
    assert image_address(b'<?xml version="1.0"?>\n<svg xmlns="">').startswith("data:image/svg+xml;")
    with pytest.raises(FormatError, match="over 2 MB"):
        image_address(content + bytes(MAX_IMAGE_BYTES))
