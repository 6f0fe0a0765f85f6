"""Students at their papers in Chromium."""

import io
import random
import re
import socket
import threading
from datetime import timedelta

import pytest
from PIL import Image

from app.papers.attempts.rooms import room_password
from app.papers.facts import answers, photos
from app.people.identity.codes import access_code
from tests.support.papers import make_assignment, paper_of, solved, start

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture
def outage(app):
    """While it is set, the server hangs up on every save. A browser's own offline mode lets a closing tab's through."""
    is_down, serve = threading.Event(), app.wsgi_app

    def unreliable(environ, start_response):
        if is_down.is_set() and environ["PATH_INFO"].endswith("/answers"):
            environ["werkzeug.socket"].shutdown(socket.SHUT_RDWR)
            raise ConnectionResetError
        return serve(environ, start_response)

    app.wsgi_app = unreliable
    return is_down


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def field(page, name):
    return page.locator(f'[name="{name}"]')


def fill(page, typed):
    for name, text in typed.items():
        if field(page, name).first.get_attribute("type") == "radio":
            page.locator(f'[name="{name}"][value="{text}"]').check()
        else:
            field(page, name).fill(text)


def expect_status(page, state):
    expect(page.locator("[data-status]")).to_have_attribute("data-status", state, timeout=15_000)


def begin(page, paper):
    page.goto(f"/work/{paper.id}")
    press(page, "Start")
    page.wait_for_load_state()
    return page


def finish(page):
    press(page, "Finish")
    press(page, "Hand in")


def sign_in(page, student):
    page.goto("/sign-in")
    field(page, "code").fill(access_code(student))
    field(page, "code").press("Enter")
    page.wait_for_url("**/work")


def saved(paper):
    return {name: answer.text for name, answer in answers.latest(paper.id).items()}


def test_a_unit_is_typed_with_the_keys_under_the_field(page_for, group, student):
    phone = page_for(student, lang="ru", width=360)
    phone.goto(f"/work/{paper_of(make_assignment(group), student).id}")
    press(phone, "Начать")
    field(phone, "1.t_surf").fill("45")
    expect(phone.locator('[id="reading-1.t_surf"] [data-warning]')).not_to_be_empty()
    phone.locator("[data-keys]").get_by_role("button", name="°C").click()
    expect(phone.locator('[id="reading-1.t_surf"]')).to_have_text("45 °C")
    expect_status(phone, "saved")
    phone.reload()
    expect(field(phone, "1.t_surf")).to_have_value("45 °C")


def test_a_reading_comes_with_the_save_and_never_outlives_its_text(outage, page_for, group, student):
    page, asked = begin(page_for(student), paper_of(make_assignment(group), student)), []
    page.on("request", lambda request: asked.append(request.url.rpartition("/")[2]))
    reading = page.locator('[id="reading-1.t_surf"]')
    field(page, "1.t_surf").fill("45 °C")
    expect(reading).to_have_text("45 °C")
    outage.set()
    field(page, "1.t_surf").fill("46 °C")
    expect_status(page, "offline")
    expect(reading).to_have_text("")
    outage.clear()
    expect(reading).to_have_text("46 °C", timeout=15_000)
    assert "reading" not in asked


def test_practice(page_for, group, student):
    first = paper_of(make_assignment(group, "practice"), student)
    page = begin(page_for(student), first)
    step = page.locator('[id="step-1.alpha_2"]')
    step.get_by_text("Hint", exact=True).click()
    expect(step.locator(".step-hint math").first).to_be_visible()
    for typed, verdict in (("999 W/(m2 K)", "Wrong"), (solved(first)["1.alpha_2"], "Correct")):
        field(page, "1.alpha_2").fill(typed)
        expect(step.locator("[data-tried]")).to_have_count(0)
        field(page, "1.alpha_2").press("Enter")
        expect(step.locator("[data-tried] .badge")).to_have_text(verdict)
        expect(field(page, "1.alpha_2")).to_be_focused()
    finish(page)
    press(page, "Try a fresh variant")
    expect(page.get_by_text("Attempt 2")).to_be_visible()
    expect(field(page, "1.alpha_2")).to_be_empty()


def test_a_phone_gets_a_maths_font_formulas_that_fit_and_a_list_of_tasks(page_for, group, student):
    work = make_assignment(
        group, shows="formulas", problems=("plant-design/pump-selection", "air-supply/pipe-pressure-drop")
    )
    page = begin(page_for(student, width=360), paper_of(work, student))
    page.get_by_text("Tasks", exact=True).press("Enter")
    page.get_by_role("link", name="Pressure drop").press("Enter")
    expect(page.locator("#part-2 h2")).to_be_in_viewport()
    expect(page.get_by_role("navigation", name="Tasks")).to_be_hidden()
    page.locator("#part-2").get_by_text("Formulas of the method").click()
    assert page.evaluate("""document.fonts.load('1em "Stepmark Math"').then((faces) => faces.length)""") == 1
    expect(page.locator("#part-2 .formula math[style]").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    press(page, "Finish")
    expect(page.locator(".doubts li")).to_have_count(2)


def test_homework_without_javascript(page_for, group, student):
    paper = paper_of(make_assignment(group, "homework", release="on_submit"), student)
    page = begin(page_for(student, java_script_enabled=False), paper)
    fill(page, solved(paper, q=3))
    press(page, "Check my answers")
    expect(page.get_by_text("Tries left: 2")).to_be_visible()
    fill(page, solved(paper))
    finish(page)
    expect(page.locator(".score")).to_contain_text("98%")


def test_an_exam_with_a_dropped_connection_and_a_closed_browser(
    outage, page_for, group, student, teacher_client, clock
):
    exam = make_assignment(group, minutes=30, closes_at=clock.now() + timedelta(hours=1), password_serial=1)
    paper = paper_of(exam, student)
    page = page_for(student)
    page.goto(f"/work/{paper.id}")
    page.get_by_label("Room password").fill(room_password(exam))
    press(page, "Start")
    expect(page.get_by_role("timer")).to_have_text(re.compile(r"^(30:00|29:\d\d)$"))

    outage.set()
    fill(page, typed := solved(paper))
    expect_status(page, "offline")
    press(page, "Finish")
    page.reload()
    expect(field(page, "1.q")).to_have_value(typed["1.q"])
    expect_status(page, "offline")
    assert saved(paper) == {}

    teacher_client.post(f"/assignments/{exam.id}/extend", data={"minutes": 15})
    outage.clear()
    expect_status(page, "saved")
    expect(page.get_by_role("timer")).to_have_text(re.compile(r"^44:\d\d$"))
    page.close()

    clock.advance(minutes=80)
    teacher_client.get(f"/assignments/{exam.id}/results")
    assert (paper.ended_by, paper.score) == ("time", 1)


def test_an_offline_device_does_not_overwrite_a_newer_answer(page_for, group, student):
    paper = paper_of(make_assignment(group), student)
    laptop = begin(page_for(student), paper)
    phone = page_for(student)
    phone.goto(f"/work/{paper.id}")
    laptop.context.set_offline(True)
    fill(laptop, {"1.q": "1 W/m2", "1.t_surf": "300 K"})
    expect_status(laptop, "offline")
    laptop.wait_for_timeout(1000)
    fill(phone, {"1.q": "2 W/m2"})
    expect_status(phone, "saved")
    laptop.context.set_offline(False)
    expect(field(laptop, "1.q")).to_have_value("2 W/m2")
    assert saved(paper) == {"1.q": "2 W/m2", "1.t_surf": "300 K"}


def test_a_shared_computer_keeps_queued_answers_for_their_owner(outage, page, group):
    work = make_assignment(group)
    first, second = (paper_of(work, student) for student in group.students[:2])
    sign_in(page, first.student)
    begin(page, first)
    outage.set()
    fill(page, {"1.q": "77 W/m2"})
    press(page, "Sign out")
    page.wait_for_url("**/sign-in")
    outage.clear()

    sign_in(page, second.student)
    expect_status(begin(page, second), "saved")
    expect(field(page, "1.q")).to_be_empty()
    press(page, "Sign out")
    page.wait_for_url("**/sign-in")
    with page.expect_response("**/answers"):
        sign_in(page, first.student)
    assert (saved(first), saved(second)) == ({"1.q": "77 W/m2"}, {})


def test_an_answer_that_came_too_late_is_shown_and_sent_on_reopening(page_for, group, student, teacher_client, clock):
    paper = paper_of(make_assignment(group, minutes=5), student)
    page = begin(page_for(student), paper)
    clock.advance(minutes=6)
    fill(page, {"1.q": "77 W/m2"})
    expect(page.locator("[data-unsent]")).to_have_text(re.compile(r"^1\. [A-Z].+ — .*[Hh]eat.*: 77 W/m2$"))
    teacher_client.post(f"/papers/{paper.id}/extend", data={"minutes": 5})
    page.reload()
    expect_status(page, "saved")
    assert saved(paper) == {"1.q": "77 W/m2"}


@pytest.mark.parametrize("is_asleep", [False, True])
def test_signing_out_blanks_another_tab_and_keeps_only_what_its_owner_typed(outage, page, group, student, is_asleep):
    paper = paper_of(make_assignment(group), student)
    sign_in(page, student)
    tab = page.context.new_page()
    if is_asleep:
        tab.add_init_script("delete window.BroadcastChannel")
    begin(tab, paper)
    outage.set()
    fill(tab, {"1.q": "77 W/m2"})
    press(page, "Sign out")
    page.wait_for_url("**/sign-in")
    tab.evaluate(
        """() => {
      const input = document.querySelector('[name="1.q"]');
      if (input) Object.assign(input, { value: "a stranger's" }).dispatchEvent(new Event("input", { bubbles: true }));
    }"""
        if is_asleep
        else "0"
    )
    expect(tab.locator("h1")).to_have_text("You are signed out")
    expect(tab.locator("input")).to_have_count(0)
    outage.clear()
    with page.expect_response("**/answers"):
        sign_in(page, student)
    assert saved(paper) == {"1.q": "77 W/m2"}


def test_a_paper_is_blanked_when_the_server_has_ended_its_session(page_for, group, student, teacher_client):
    page = begin(page_for(student), paper_of(make_assignment(group), student))
    teacher_client.post(f"/students/{student.id}/reissue")
    fill(page, {"1.q": "77 W/m2"})
    expect(page.locator("h1")).to_have_text("You are signed out")


def test_with_no_server_each_button_stays_on_the_page_and_says_why(page_for, group, student):
    page = begin(page_for(student), paper_of(make_assignment(group, "homework"), student))
    for button in ("Save", "Check my answers", "Finish", "Hand in"):
        if button == "Hand in":
            press(page, "Finish")
            page.wait_for_url("**/hand-in")
        page.route("**/work/**", lambda route: route.abort())
        press(page, button)
        expect(page.get_by_text("That button needs the server")).to_be_visible()
        page.unroute("**/work/**")
        page.evaluate("dispatchEvent(new Event('online'))")
        expect(page.get_by_text("That button needs the server")).to_be_hidden()


def test_the_bar_tells_of_an_extension_of_the_end_and_of_a_deletion(page_for, group, student, teacher_client):
    exam = make_assignment(group, minutes=30)
    page = page_for(student)
    page.clock.install()
    begin(page, paper := paper_of(exam, student))
    teacher_client.post(f"/papers/{paper.id}/extend", data={"minutes": 15})
    fill(page, {"1.q": "1 W/m2"})
    expect(page.locator(".until")).to_contain_text(f"{paper.ends_at.astimezone(group.zone):%H:%M}")

    page.context.set_offline(True)
    fill(page, {"1.q": "2 W/m2"})
    expect_status(page, "offline")
    page.clock.fast_forward("46:00")
    expect(page.locator("[data-status]")).to_contain_text("Time is up, and some answers have not reached")

    teacher_client.post(f"/assignments/{exam.id}/delete")
    page.context.set_offline(False)
    expect(page.locator("[data-status]")).to_contain_text("your teacher has deleted this work")


def test_a_hints_numbers_follow_the_choice_just_typed(page_for, group, student):
    work = make_assignment(group, "practice", ["pipeline-equipment/gland-packing"])
    page = begin(page_for(student), paper_of(work, student))
    page.get_by_text("Hint", exact=True).first.click()
    for choice in ("1.55", "1.65"):
        field(page, "1.k_thickness").fill(choice)
        expect(page.locator("[data-hint-numbers]")).to_have_count(0)
        press(page, "Another hint")
        expect(page.locator("[data-hint-numbers]")).to_contain_text(choice)


@pytest.mark.parametrize("has_scripts", [True, False])
def test_a_chosen_photo_is_handed_in_with_the_paper(page_for, group, student, run_jobs, has_scripts):
    paper = paper_of(make_assignment(group, photos=True, release="manual"), student)
    page = begin(page_for(student, java_script_enabled=has_scripts), paper)
    press(page, "Add photos and finish")
    on_its_side = Image.Exif()
    on_its_side[0x0112] = 6
    noise = Image.frombytes("L", (3000, 1000), random.Random(1).randbytes(3_000_000))
    noise.save(file := io.BytesIO(), "JPEG", quality=95, exif=on_its_side)
    page.wait_for_url("**/hand-in")
    field(page, "photo").set_input_files({"name": "a.jpg", "mimeType": "image/jpeg", "buffer": file.getvalue()})
    press(page, "Hand in")
    expect(page.get_by_text("is being processed")).to_be_visible(timeout=15_000)
    [photo] = photos.of_paper(paper).photos
    assert Image.open(io.BytesIO(photo.upload)).size == ((667, 2000) if has_scripts else (3000, 1000))
    run_jobs()
    if not has_scripts:
        page.reload()
    expect(page.get_by_alt_text("Photo 1")).to_be_visible(timeout=15_000)


def test_a_teachers_double_click_extends_once(page_for, group, student, student_client, teacher):
    start(student_client, paper := paper_of(exam := make_assignment(group, minutes=30), student))
    ends_at, page = paper.ends_at, page_for(teacher)
    page.goto(f"/assignments/{exam.id}/live")
    form = page.locator(f'form[action="/assignments/{exam.id}/extend"]')
    form.evaluate("""async (form) => {
      form.elements.minutes.value = 5;
      const send = () => fetch(form.action, { method: "POST", body: new FormData(form) });
      await Promise.all([send(), send(), send()]);
    }""")
    assert paper_of(exam, student).ends_at == ends_at + timedelta(minutes=5)
