import pytest

from tests.support.routes import Tour


@pytest.fixture
def tour(app):
    return Tour(app)
