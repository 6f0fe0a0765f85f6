from tests.faults.test_full_disk import full_disk
from tests.support.hall import Visitor


def test_on_a_full_disk_the_check_still_answers_and_live_says_so(serve, exam, teacher):
    server = serve("--no-worker", workers=1)
    visitor = Visitor(server.url).as_teacher(teacher)
    board = f"/assignments/{exam.id}/live?board=1"
    assert "data-trouble" not in visitor.send(board).text
    with full_disk(server):
        result = visitor.post("/server", press="sample").headers["Location"]
        assert "the database is full" in visitor.send(result).text
        assert "the database is full" in visitor.send(board).text
