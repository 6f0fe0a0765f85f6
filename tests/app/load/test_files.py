from app.base.web import views
from app.base.web.layout import static_version

SHEET = f"/static/web/{static_version('web')}/base.css"
MODULE = f"/static/attempts/{static_version('attempts')}/clock.js"


def lasting_headers(response):
    return {name: value for name, value in response.headers if name not in ("Date", "Expires")}


def test_a_file_is_repeated_from_memory_with_the_same_headers(client, monkeypatch):
    first = [client.get(path) for path in (SHEET, MODULE)]
    monkeypatch.setattr(views, "send_from_directory", None)
    for path, was in zip((SHEET, MODULE), first, strict=True):
        again = client.get(path)
        assert (again.status_code, again.data, lasting_headers(again)) == (200, was.data, lasting_headers(was))
        assert "Content-Security-Policy" in again.headers


def test_only_this_versions_address_may_be_kept_by_browsers(client):
    for _ in range(2):
        assert client.get(SHEET).cache_control.max_age
        other = client.get("/static/web/00000000/base.css")
        assert (other.status_code, other.cache_control.max_age) == (200, 0)


def test_a_browser_that_holds_the_file_gets_no_body(client):
    whole = client.get(MODULE)
    held = client.get(MODULE, headers={"If-None-Match": whole.headers["ETag"]})
    assert (held.status_code, held.data) == (304, b"")
    assert client.get(MODULE, headers={"If-None-Match": '"older"'}).data == whole.data
    assert client.get(MODULE, headers={"Range": "bytes=0-1"}).data == whole.data[:2]


def test_an_error_page_is_never_repeated_to_another_person(client, student_client, student):
    assert student.name in student_client.get("/static/web/0/none.css").text
    missing = client.get("/static/web/0/none.css")
    assert missing.status_code == 404
    assert student.name not in missing.text
