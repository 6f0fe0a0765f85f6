from datetime import timedelta

import pytest

from tests.support.papers import make_assignment, make_control_work, paper_of, save, solved, start, submit


def sit(client, paper):
    start(client, paper)
    save(client, paper, solved(paper))
    submit(client, paper)


def shows_results(client, paper):
    seen = ["Worked solution" in client.get(f"/work/{paper.id}").text, "100%" in client.get("/work").text]
    assert seen[0] == seen[1]
    return seen[0]


def test_by_default_the_teacher_releases_and_can_hide_again(group, student, student_client, teacher_client):
    work = make_control_work(group)
    sit(student_client, paper := paper_of(work, student))
    assert not shows_results(student_client, paper)
    teacher_client.post(f"/assignments/{work.id}/release")
    assert shows_results(student_client, paper)
    teacher_client.post(f"/assignments/{work.id}/release", data={"hide": 1})
    assert not shows_results(student_client, paper)


def test_results_can_show_on_submit(group, student, student_client):
    sit(student_client, paper := paper_of(make_assignment(group, release="on_submit"), student))
    assert shows_results(student_client, paper)


@pytest.mark.parametrize("has_started", [True, False])
def test_an_exam_waits_for_the_student_with_extra_time(group, student, student_client, client_for, clock, has_started):
    exam = make_assignment(group, minutes=60, closes_at=clock.now() + timedelta(minutes=60))
    slower = group.students[1]
    slower.time_factor = 1.5
    sit(student_client, paper := paper_of(exam, student))
    if has_started:
        start(client_for(slower), paper_of(exam, slower))
    clock.advance(minutes=85)
    assert not shows_results(student_client, paper)
    clock.advance(minutes=6)
    assert shows_results(student_client, paper)


def test_an_exam_with_no_close_waits_for_everyone_still_in_the_group(group, student, student_client, client_for):
    exam = make_assignment(group)
    sit(student_client, paper := paper_of(exam, student))
    sit(client_for(group.students[1]), paper_of(exam, group.students[1]))
    assert not shows_results(student_client, paper)
    group.students[2].archived = True
    assert shows_results(student_client, paper)


def test_nothing_that_a_student_receives_holds_a_key_a_verdict_or_the_seed(group, student, student_client):
    work = make_control_work(group)
    paper = paper_of(work, student)
    address = f"/work/{paper.id}"
    seen = student_client.get(address).text + start(student_client, paper).text
    seen += save(student_client, paper, {"1.a": "1"}).text
    seen += "".join(student_client.get(address + page).text for page in ("", "/state", "/hand-in"))
    submit(student_client, paper)
    seen += student_client.get(address).text + student_client.get("/work").text
    results = [text.split(" ")[0] for field, text in solved(paper).items() if field.startswith("6.")]
    secrets = [work.seed, "Right answer", "Correct", "Wrong", *(part.entry.digest for part in paper.parts)]
    secrets += [part.entry.ref for part in paper.parts] + [number for number in results if len(number) > 6]
    assert not [secret for secret in secrets if secret in seen]
