import pytest

pytest.register_assert_rewrite(*(f"tests.app.histories.{name}" for name in ("machine", "outputs", "school")))
