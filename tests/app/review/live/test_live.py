from app.base.clock import now
from app.review.live.presence import seats
from tests.support.papers import make_assignment, save, start, submit
from tests.support.review import papers


def test_states_follow_the_sitting_and_the_clock(group, teacher_client, client_for, clock):
    work = make_assignment(group, minutes=30)
    first, second, _ = papers(work)
    clients = [client_for(paper.student) for paper in (first, second)]
    start(clients[0], first)
    start(clients[1], second)
    submit(clients[1], second)

    def states():
        return [seat.state for seat in seats(work)]

    assert states() == ["working", "done", "new"]
    clock.advance(minutes=11)
    assert states()[0] == "quiet"
    save(clients[0], first, {"1.q": "5"})
    assert states()[0] == "working"
    assert seats(work)[0].saved == now().astimezone(group.zone).strftime("%H:%M")
    board = teacher_client.get(f"/assignments/{work.id}/live?board=1&state=done").text
    assert second.student.name in board
    assert first.student.name not in board
    assert "<html" not in board
    clock.advance(minutes=20)
    assert states() == ["done", "done", "new"]
