from sqlalchemy import delete

from app.base.db import db
from app.papers.attempts.operations import start
from app.papers.dealing.publishing import further_paper
from app.papers.facts.models import Attempt
from app.review.copying.keys import source_of
from grader import copying
from tests.support.factories import make_group
from tests.support.papers import make_assignment, solved
from tests.support.review import papers


def copy_of(source):
    return {field.partition(".")[2]: (text, "en") for field, text in solved(source).items()}


def named(copier, texts):
    found = source_of(copier.parts[0], texts, strays=texts)
    return found and found.attempt_id


def test_each_variant_is_solved_once_however_many_papers_are_checked(teacher, monkeypatch):
    group = papers(make_assignment(make_group(teacher, size=8)))
    solved_givens, solve = [], copying.reference
    monkeypatch.setattr(copying, "reference", lambda *asked: solved_givens.append(asked) or solve(*asked))
    assert [named(paper, copy_of(group[0])) for paper in group] == [None] + [group[0].id] * 7
    assert len(solved_givens) == 8


def test_papers_that_are_dealt_or_deleted_between_checks_count(group):
    copier, source, other = papers(make_assignment(group))
    texts = copy_of(source)
    assert named(copier, texts) == source.id
    db.session.execute(delete(Attempt).filter_by(id=source.id))
    later = further_paper(other)
    db.session.commit()
    assert (named(copier, texts), named(copier, copy_of(later))) == (None, later.id)


def test_a_students_own_earlier_paper_is_no_source(group):
    first, *_ = papers(make_assignment(group))
    second = further_paper(first)
    db.session.commit()
    assert second.parts[0].variant != first.parts[0].variant
    assert named(second, copy_of(first)) is None


def test_of_those_who_share_a_variant_the_first_to_begin_is_named(group):
    copier, idle, early = papers(make_assignment(group))
    early.parts[0].variant = idle.parts[0].variant
    db.session.commit()
    assert named(copier, copy_of(idle)) == idle.id
    start(early)
    db.session.commit()
    assert named(copier, copy_of(idle)) == early.id
