from urllib.parse import urlsplit

from app.base.db import db
from app.people.accounts.invitations import setup_link
from app.people.groups.slips import make_slips
from app.people.identity.models import Group
from tests.support.factories import PASSWORD
from tests.support.papers import make_assignment


def test_from_the_first_link_to_a_student_signed_in_by_qr_code(page_for, live_server):
    teacher = page_for(lang="ru", timezone_id="Asia/Kolkata")
    teacher.goto(urlsplit(setup_link()).path)
    for label, text in {"ФИО": "Образец", "Логин": "sample", "Новый пароль": PASSWORD, "ещё раз": PASSWORD}.items():
        teacher.get_by_label(label).fill(text)
    teacher.get_by_role("button", name="Создать учётную запись").click()
    teacher.get_by_role("link", name="Новая группа").click()
    teacher.get_by_label("Название группы").fill("ТМ-21")
    teacher.get_by_label("Студенты").fill("Образцов Иван\nПримерова Анна")
    teacher.get_by_role("button", name="Создать группу").click()
    teacher.get_by_role("link", name="Карточки для входа").click()
    teacher.get_by_role("button", name="Печать").wait_for()
    group = db.session.query(Group).one()
    assert group.time_zone == "Asia/Kolkata"
    slip = make_slips(group.students)[1]
    assert teacher.locator(".slip .code").all_inner_texts()[1] == slip.code

    phone, requested = page_for(width=360), []
    phone.on("request", lambda request: requested.append(request.url.partition("#")[0]))
    phone.goto(urlsplit(slip.link)._replace(scheme="", netloc="").geturl(), wait_until="commit")
    phone.get_by_role("banner").get_by_text("Примерова Анна").wait_for()
    assert all(url.startswith(live_server) and slip.code not in url for url in requested)


def test_erasing_asks_first_even_without_scripts(page_for, teacher, group, student):
    page = page_for(teacher, width=360, java_script_enabled=False)
    page.goto(f"/students/{student.id}")
    assert not page.get_by_text("This cannot be undone").is_visible()
    page.get_by_role("button", name="Erase for good").click()
    page.get_by_role("dialog").get_by_role("button", name="Erase for good").click()
    page.get_by_text("The student and their work are erased.").wait_for()
    db.session.expire(group)
    assert len(group.students) == 2


def test_a_decimal_comma_survives_the_browser(page_for, teacher, student):
    student.time_factor = 1.5
    page = page_for(teacher, lang="ru")
    page.goto(f"/students/{student.id}")
    assert page.get_by_label("Коэффициент дополнительного времени").input_value() == "1,5"


def test_publishing_does_not_silently_drop_points_that_were_typed(page_for, teacher, group):
    draft, page = make_assignment(group, published=False), page_for(teacher)
    page.goto(f"/assignments/{draft.id}/content")
    page.get_by_label("Points each").click()
    page.get_by_label("Points each").fill("7")
    page.once("dialog", lambda dialog: dialog.dismiss())
    with page.expect_event("dialog"):
        page.get_by_role("button", name="Publish").click(no_wait_after=True)
    page.get_by_role("button", name="Save").click()
    page.get_by_text("Points: 7").wait_for()
    db.session.expire(draft)
    assert draft.published_at is None
