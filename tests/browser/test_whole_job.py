"""In Russian, from the link that the first start prints to a student reading their marks."""

from urllib.parse import urlsplit

import pytest
from python_calamine import CalamineWorkbook
from sqlalchemy import select

from app.assignments.models import Assignment
from app.base.db import db
from app.people.accounts.invitations import setup_link
from tests.support.factories import PASSWORD
from tests.support.papers import paper_of, solved

expect = pytest.importorskip("playwright.sync_api").expect

ANNA, MOST_CLICKS = "Примерова Анна", 12


class Person:
    """Moves only by what the page shows, and counts the clicks."""

    def __init__(self, page):
        self.page, self.clicks = page, 0

    def press(self, name, within=None):
        place = within or self.page
        link, button = (place.get_by_role(role, name=name, exact=True) for role in ("link", "button"))
        link.or_(button).first.click()
        self.page.wait_for_load_state()
        self.clicks += 1

    def tick(self, label):
        self.page.get_by_label(label).check()
        self.clicks += 1

    def type(self, fields):
        for label, text in fields.items():
            self.page.get_by_label(label).fill(text)

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()


def test_the_control_work_from_the_first_link_to_the_marks(page_for):
    teacher, student = Person(page_for(lang="ru")), Person(page_for(lang="ru", width=360))
    make_an_account(teacher)
    look_at_the_sample_class(teacher)
    teacher.clicks = 1
    set_the_control_work(teacher)
    assert teacher.clicks <= MOST_CLICKS

    teacher.press("Карточки для входа")
    slip = teacher.page.locator(".slip", has_text=ANNA)
    expect(slip.get_by_role("img")).to_be_visible()
    sit_the_paper(student, slip.locator(".code").inner_text())
    teacher.page.go_back()
    teacher.page.reload()
    read_and_release_the_marks(teacher)

    student.page.reload()
    expect(student.page.locator(".score")).to_contain_text("92")
    expect(student.page.locator(".marked-steps .badge.bad")).to_have_count(1)
    student.sees("Верно с учётом прежней ошибки")
    expect(student.page.locator(".worked math").first).to_be_visible()


def make_an_account(teacher):
    teacher.page.goto(urlsplit(setup_link()).path)
    teacher.type({"ФИО": "Образец", "Логин": "sample", "Новый пароль": PASSWORD, "ещё раз": PASSWORD})
    teacher.press("Создать учётную запись")


def look_at_the_sample_class(teacher):
    teacher.press("Загрузить группу-пример")
    teacher.page.get_by_role("link", name="Сдали: 21 из 24").click()
    teacher.press("Студент-пример 01")
    expect(teacher.page.locator(".score")).to_be_visible()
    teacher.press("Группы")


def set_the_control_work(teacher):
    page = teacher.page
    teacher.press("Новая группа")
    teacher.type({"Название группы": "ТМ-21", "Студенты": f"Образцов Иван\n{ANNA}"})
    teacher.press("Создать группу")
    teacher.press("Новое задание")
    teacher.press("Задать", page.get_by_role("listitem").filter(has_text="Контрольная работа: проектирование заводов"))
    expect(page.get_by_label("Когда я их открою")).to_be_checked()
    teacher.tick("Варианты 1–21 из пособия")
    teacher.press("Посмотреть работы")
    expect(page.get_by_label(f"Вариант: {ANNA}")).to_have_value("2")
    page.get_by_label(f"Вариант: {ANNA}").fill("1")
    teacher.press("Сохранить номера вариантов")
    teacher.sees("У некоторых студентов варианты совпадают")
    teacher.press("Посмотреть", page.get_by_role("row", name=ANNA))
    expect(page.get_by_role("heading", name="Решение")).to_be_visible()
    teacher.press("Опубликовать")
    teacher.sees("Задание опубликовано")


def sit_the_paper(student, code):
    page = student.page
    page.goto("/")
    student.type({"Код доступа": code})
    for button in ("Войти", "Открыть", "Начать"):
        student.press(button)
    expect(page.locator(".figure img").first).to_be_visible()

    work = db.session.scalars(select(Assignment).filter_by(uses_manual=True)).one()
    typed = solved(paper_of(work, work.group.students[1]), "ru", r_total=2)
    page.locator('[name="6.t_surf"]').fill("45,5 °C")
    expect(page.locator('[id="reading-6.t_surf"]')).to_contain_text("45,5")
    for name, text in typed.items():
        if name.startswith("6."):
            page.locator(f'[name="{name}"]').fill(text)
        else:
            page.locator(f'[name="{name}"][value="{text}"]').check()
    expect(page.locator("[data-status]")).to_have_attribute("data-status", "saved", timeout=15_000)
    page.reload()
    expect(page.locator('[name="6.q"]')).to_have_value(typed["6.q"])
    student.press("Завершить")
    student.press("Сдать работу")
    student.sees("когда их откроет преподаватель")


def read_and_release_the_marks(teacher):
    page = teacher.page
    by_steps = page.get_by_role("row", name=ANNA).last
    expect(by_steps.get_by_role("img", name="Неверно")).to_have_count(1)
    with page.expect_download() as download:
        teacher.press("Скачать оценки")
    with download.value.path().open("rb") as file:
        marks = CalamineWorkbook.from_filelike(file).get_sheet_by_name("Оценки").to_python()
    assert marks[2][:4] == [ANNA, "", "Сдана", 91.7]
    teacher.press("Открыть результаты студентам")
    teacher.press("Открыть результаты студентам", page.get_by_role("dialog"))
    teacher.press(ANNA)
    expect(page.locator(".marked-steps .badge.bad")).to_have_count(1)
