"""Stepmark inside another site's frame, where the browser gives it no cookies."""

from urllib.parse import urlencode

from playwright.sync_api import expect

from tests.support.factories import PASSWORD
from tests.support.lms import TEACHER, registered_lms, user
from tests.support.papers import make_assignment, paper_of


def test_a_framed_launch_opens_a_window_and_a_deep_link_stays_in_the_frame(live_server, page_for, teacher, group):
    work, student = make_assignment(group), group.students[0]

    def in_frame(page, url):
        page.goto(f"{lms.url}/course?{urlencode({'src': url})}")
        return page.frame_locator("iframe")

    def in_window(url):
        page = page_for()
        with page.expect_popup() as opened:
            in_frame(page, url).get_by_role("button", name="Open in a new window").click()
        return opened.value

    with registered_lms(live_server) as lms:
        window = in_window(lms.login_url(TEACHER))
        window.get_by_label("Login").fill(teacher.login)
        window.get_by_label("Password").fill(PASSWORD)
        window.get_by_role("button", name="Link my account").click()
        window.get_by_label("Group", exact=True).select_option(label=group.name)
        window.get_by_role("button", name="Connect").click()
        expect(window.get_by_role("status")).to_contain_text("The course is connected")

        page = page_for()
        dialog = in_frame(page, lms.login_url(TEACHER, choosing=True))
        dialog.get_by_label("Sample work").check()
        dialog.get_by_role("button", name="Add it to the course").click()
        expect(dialog.get_by_role("heading")).to_have_text("Link added")
        assert page.context.cookies() == []

        launch = (user("s0", student.name), lms.links[0])
        paper_url = f"{live_server}/work/{paper_of(work, student).id}"
        expect(in_window(lms.login_url(*launch))).to_have_url(paper_url)

        # Outside a frame no click is needed, even where the browser does not say that there is none.
        login_url = lms.login_url(*launch)
        page.route(lambda url: url == login_url, lambda route: route.fulfill(response=page.request.get(login_url)))
        page.goto(login_url)
        expect(page).to_have_url(paper_url)
