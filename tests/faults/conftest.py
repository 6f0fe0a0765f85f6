"""Each test breaks something under real server processes. Its own `app` shares their database, to set up and look."""

import sys
from contextlib import ExitStack

import pytest

from app.base.settings import load_settings
from tests.support.factories import make_group
from tests.support.papers import make_assignment
from tests.support.servers import Stepmark


@pytest.fixture
def database():
    return "sqlite"


@pytest.fixture
def queue():
    return "sqlite"


@pytest.fixture
def settings(request, tmp_path, database, queue):
    if sys.platform != "linux":
        pytest.skip("these tests find and limit processes as Linux does")
    return load_settings(
        tmp_path / "data",
        database_url=request.getfixturevalue("postgres_url") if database == "postgres" else "",
        redis_url=request.getfixturevalue("redis_url") if queue == "redis" else "",
    )


@pytest.fixture
def exam(teacher):
    return make_assignment(make_group(teacher, size=4), minutes=45)


@pytest.fixture
def serve(app, settings):
    with ExitStack() as running:
        servers = {"database_url": settings.database_url, "redis_url": settings.redis_url}
        yield lambda *arguments, **more: running.enter_context(Stepmark(settings.data, *arguments, **servers | more))
