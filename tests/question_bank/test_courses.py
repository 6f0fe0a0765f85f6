"""Every shipped question tests itself."""

import pytest

from grader.questions import mark_question
from problems.text import LANGUAGES
from question_bank import catalogue
from question_bank.files import read_questions, write_questions
from question_bank.presentation import present, right_answers, wrong_answers
from tests.question_bank.samples import draw

FILES = [(path.parent.name, path.stem) for path in sorted(catalogue.COURSES.glob("*/*.toml"))]


def texts(data):
    """Every table that holds a language, at any depth."""
    if isinstance(data, dict) and {"en", "ru"} & set(data):
        yield data
    if isinstance(data, dict | list):
        for part in data.values() if isinstance(data, dict) else data:
            yield from texts(part)


def has_cyrillic(words):
    return any("а" <= letter <= "я" for letter in words.lower())


@pytest.mark.parametrize(("course", "topic"), FILES)
def test_questions_are_whole_in_both_languages(course, topic):
    for question in catalogue.questions(course, topic=topic):
        assert question.model_labelled
        assert question.section and question.explanation, question.id
        for words in (question.text, question.topic_title):
            assert words.en != words.ru, question.id
            assert has_cyrillic(words.ru), question.id
        for table in texts(question.to_data()):
            assert table.get("en") and table.get("ru"), (question.id, table)
            assert all(table[lang].replace(r"\$", "").count("$") % 2 == 0 for lang in LANGUAGES), (question.id, table)


@pytest.mark.parametrize(("course", "topic"), FILES)
def test_a_right_answer_earns_everything_and_a_wrong_one_does_not(course, topic):
    for question in catalogue.questions(course, topic=topic):
        for seed, lang in enumerate(LANGUAGES * 2):
            variant = draw(question, seed)
            right, wrong = (
                mark_question(question, variant, answers(question, variant, lang), lang).credit
                for answers in (right_answers, wrong_answers)
            )
            assert right == 1 or question.type in ("written", "description"), question.id
            assert wrong < 1, question.id
            assert "[[" not in present(question, variant, lang).text, question.id


@pytest.mark.parametrize("course", catalogue.courses())
def test_a_course_has_unique_ids_and_is_written_back_unchanged(course):
    questions = catalogue.questions(course)
    assert len({question.id for question in questions}) == len(questions)
    assert read_questions(write_questions(questions)) == questions


def test_questions_are_found_by_id_tag_and_topic():
    tagged = next(question for question in catalogue.questions() if question.tags)
    assert catalogue.question(tagged.id) is tagged
    assert tagged in catalogue.questions(tagged.course, tag=tagged.tags[0], topic=tagged.topic)
    assert catalogue.topics(tagged.course)[tagged.topic] == tagged.topic_title
    assert catalogue.questions(tag="no-such-tag") == catalogue.questions("../courses") == []
    with pytest.raises(ValueError, match="no question"):
        catalogue.question(f"{tagged.course}/no-such-question")
