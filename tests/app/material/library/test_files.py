import io

import pytest

from app.cli import main
from app.material.library import uploads
from app.material.library.operations import courses_of
from problems import catalogue
from tests.support.authoring import COURSE, QUESTIONS, WALL, make_course, send_form, unzipped, zipped
from tests.support.factories import make_teacher
from tests.support.papers import WALL as SHIPPED_WALL


def upload(client, data, course=0, name="sample.zip"):
    return client.post("/library/upload", data={"file": (io.BytesIO(data), name), "course": course}).text


def download(client, course):
    return client.get(f"/library/courses/{course.id}/download").data


def test_a_course_downloads_and_uploads_again_unchanged(teacher, teacher_client, client_for):
    assert "New versions: 3. Unchanged: 0. With faults: 0" in upload(teacher_client, zipped(COURSE))
    [course] = courses_of(teacher)
    teacher_client.post("/library/shipped/plant-design", data={"offer": f"problem:{SHIPPED_WALL}", "course": course.id})
    data = download(teacher_client, course)
    assert unzipped(data)["problems/wall.toml"] == WALL
    assert "New versions: 0. Unchanged: 4." in upload(teacher_client, data, course.id)
    upload(other_client := client_for(other := make_teacher()), data)
    assert download(other_client, courses_of(other)[0]) == data


def test_a_problem_from_another_course_brings_its_shared_files_along(teacher, teacher_client):
    course, source = make_course(teacher), catalogue.source(SHIPPED_WALL)
    assert "New versions: 1." in upload(teacher_client, zipped(source.files, "plant-design/"), course.id)
    assert unzipped(download(teacher_client, course))["course.toml"] == 'title = "Sample"\n'
    alone = teacher_client.get(f"/library/pieces/{course.pieces[0].id}/versions/1/download").data
    assert "Unchanged: 1." in upload(teacher_client, alone, course.id)


def test_an_upload_keeps_a_draft(teacher, teacher_client):
    upload(teacher_client, zipped(COURSE))
    piece = courses_of(teacher)[0].pieces[0]
    send_form(teacher_client, piece, {"title.any": "Unpublished"})
    upload(teacher_client, WALL.replace("100 [K]", "90 [K]").encode("cp1251"), piece.course_id, "wall.toml")
    assert (piece.number, piece.has_draft, "Unpublished" in piece.text) == (2, True, True)


def test_one_bad_file_does_not_stop_the_rest(teacher, teacher_client):
    page = upload(teacher_client, zipped(COURSE | {"problems/bad.toml": WALL.replace("/ k", "/ kk")}, root=""))
    assert "New versions: 3." in page and "problems/bad.toml: step.R.formula" in page
    assert [piece.name for piece in courses_of(teacher)[0].pieces if not piece.number] == ["bad"]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (zipped(COURSE, root="../"), "leads outside"),
        (zipped(COURSE)[:200], "damaged"),
        (zipped({"notes.txt": "hello"}), "no course here"),
        (zipped({"a/course.toml": "", "b/course.toml": ""}), "several courses"),
        (zipped({f"problems/p{n}.toml": "" for n in range(1001)}), "more than 1000 files"),
        (zipped(COURSE | {"course.toml": "title = "}), "course.toml: not valid TOML"),
    ],
    ids=["outside", "damaged", "empty", "several", "many", "course"],
)
def test_a_bad_archive_is_refused_whole(teacher, teacher_client, data, words, monkeypatch):
    monkeypatch.setattr(uploads, "SMALL_BYTES", 10**6)  # So that each is read at once, and not by the worker.
    assert words in upload(teacher_client, data)
    assert courses_of(teacher) == []


def validate(tmp_path, capsys, files):
    for path, text in files.items():
        (file := tmp_path / "sample" / path).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, "utf-8")
    return main(["validate", str(tmp_path / "sample")]), capsys.readouterr().out


def test_validate_passes_a_sound_folder(tmp_path, capsys):
    more = {
        "projects/house.toml": 'title = "House"\n[[stage]]\nproblem = "wall"\n',
        "assignments/work.toml": 'title = "W"\n[[item]]\nquestions = 2\ntopic = "basics"\n'
        '[[item]]\nproblems = ["sample/wall"]',
        "README.md": "Not a part of the course.",
    }
    assert validate(tmp_path, capsys, COURSE | more) == (0, "Files checked: 5. With faults: 0.\n")


@pytest.mark.parametrize(
    ("path", "text", "words"),
    [
        ("problems/bad.toml", WALL.replace('"kW"', '"kg"'), "step.Q.formula"),
        ("problems/bad.toml", 'keep = ["area < 0"]\n' + WALL, "does not hold"),
        ("problems/bad.txt", WALL, "is not a file of a course"),
        ("tables/t.toml", 'columns = [{ name = "a" }]\nrows = [[1, 2]]', "has 2 cells"),
        ("questions/more.toml", QUESTIONS, "another file has a question with this id"),
        ("questions/basics.toml", QUESTIONS.replace('"Q"', '"X"'), "question.loss.step"),
        ("projects/p.toml", 'title = "P"\n[[stage]]\nproblem = "roof"\n', "roof"),
        ("assignments/a.toml", 'title = "A"\n[[item]]\nquestions = 3\n', "cannot draw 3 questions from 2"),
        ("assignments/a.toml", 'title = "A"\n[[item]]\nproblems = ["sample/wal"]\n', "did you mean “wall”"),
    ],
    ids=lambda value: value[:20],
)
def test_validate_names_the_file_and_the_fault(tmp_path, capsys, path, text, words):
    status, printed = validate(tmp_path, capsys, COURSE | {path: text})
    assert status == 1 and printed.startswith(f"{path}: ") and words in printed and "With faults: 1." in printed


def test_validate_finds_the_questions_of_a_shipped_course(tmp_path):
    (folder := tmp_path / "pump-unit" / "assignments").mkdir(parents=True)
    (folder / "quiz.toml").write_text('title = "Sample"\n[[item]]\nquestions = 2\n')
    assert main(["validate", str(folder.parent)]) == 0


def test_validate_refuses_a_missing_folder(tmp_path, capsys):
    assert main(["validate", str(tmp_path / "none")]) == 1
    assert "No such file" in capsys.readouterr().err
