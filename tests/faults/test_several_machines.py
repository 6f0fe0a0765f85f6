import pytest
import sqlalchemy as sa

from app.base.db import db
from app.base.jobs.models import DONE, Job
from app.papers.facts import answers
from app.people.accounts.models import GuessCount
from app.review.regrading.models import Cause
from app.review.regrading.operations import propose
from tests.support.hall import Hall, Sitter, Visitor
from tests.support.nginx import Nginx
from tests.support.servers import Stepmark, Worker
from tests.support.services import wait_until


def guess_from_claimed_addresses(visitor):
    """How many counters a second wrong code adds when its sender claims another address."""
    counts = []
    visitor.send("/sign-in")
    for claimed in ("192.0.2.1", "192.0.2.2"):
        visitor.post("/sign-in", {"X-Forwarded-For": claimed}, code="AAAA-AAAA-AAAA")
        counts.append(db.session.scalar(sa.select(sa.func.count()).select_from(GuessCount)))
    assert counts[0]
    return counts[1] - counts[0]


@pytest.mark.parametrize(("database", "queue"), [("postgres", "redis")])
def test_one_of_two_nodes_behind_nginx_is_killed_mid_exam(settings, exam, tmp_path):
    # The machines share no folder.
    shared = {
        "database_url": settings.database_url,
        "redis_url": settings.redis_url,
        "secret": settings.secret.decode(),
    }
    with (
        Worker(tmp_path / "worker", **shared) as worker,
        Stepmark(tmp_path / "first", "--no-worker", proxies=1, **shared) as first,
        Stepmark(tmp_path / "second", "--no-worker", proxies=1, **shared) as second,
        Nginx(tmp_path, [first, second]) as nginx,
    ):
        visitor = Visitor(nginx.url, nginx.tls)
        assert "Secure" in visitor.send("/sign-in").headers["Set-Cookie"]
        assert guess_from_claimed_addresses(visitor) == 0
        with Hall(nginx.url, exam, nginx.tls) as hall:
            hall.wait_for(200)
            first.kill()
            hall.wait_for(200, times=10)
        assert visitor.send("/password/sample-token").status in (400, 404, 410)
        hall.finish()
        # Only a save that was inside the dying node may fail, and a browser sends that again.
        assert all(sitter.statuses.total() - sitter.statuses[200] <= 1 for sitter in hall.sitters)
        propose(exam.items[0].entries[0], Cause.DROP, dropped=True)
        db.session.commit()
        wait_until(lambda: db.session.scalar(sa.select(Job.id).filter_by(state=DONE)), "the worker")
    assert f"127.0.0.1:{first.port}" in nginx.log
    assert "sample-token" not in nginx.log + (tmp_path / "access.log").read_text()
    assert '"error"' not in second.log + worker.log


@pytest.mark.parametrize("database", ["postgres"])
def test_a_hung_node_costs_a_save_one_retry_inside_nginx(serve, exam, tmp_path):
    first, second = (serve("--no-worker", proxies=1, workers=1) for _ in range(2))
    with Nginx(tmp_path, [first, second]) as nginx:
        hall = Hall(nginx.url, exam, nginx.tls)
        with first.hung():
            with hall:
                hall.wait_for(200, times=20)
            assert all(sitter.save(sitter.right) == 200 for sitter in hall.sitters)
        assert 1 <= nginx.log.count("upstream timed out") <= len(hall.sitters)
        assert {status for sitter in hall.sitters for status in sitter.statuses} == {200}

        # The node wakes up with old drafts in hand, which must not replace the answers.
        assert first.is_ready()
        first.stop()
        for sitter in hall.sitters:
            assert {field: typed.text for field, typed in answers.latest(sitter.paper_id).items()} == sitter.right
        hall.check_answers()


def test_nodes_that_all_seemed_hung_are_used_again_at_once(serve, exam, tmp_path):
    first, second = (serve("--no-worker", proxies=1, workers=1) for _ in range(2))
    with Nginx(tmp_path, [first, second]) as nginx:
        sitter = Sitter(nginx.url, exam, exam.group.students[0], nginx.tls)
        with first.hung(), second.hung():
            assert sitter.save_a_draft() == 504
        assert sitter.save_a_draft() == 200


def test_without_the_setting_no_proxy_header_is_believed(serve):
    visitor = Visitor(serve("--no-worker").url)
    reply = visitor.send("/sign-in", headers={"X-Forwarded-Proto": "https", "SCRIPT_NAME": "/sign"})
    assert (reply.status, "Secure" in reply.headers["Set-Cookie"]) == (200, False)
    assert guess_from_claimed_addresses(visitor) == 0
