import pytest

from problems.numbers import per_cent


@pytest.mark.parametrize(
    ("share", "decimals", "expected"),
    [(9 / 16, 1, 56.3), (0.125, 0, 13), (0.145, 0, 15), (0.8494, 1, 84.9), (1, 1, 100)],
)
def test_half_a_per_cent_goes_up(share, decimals, expected):
    assert per_cent(share, decimals) == expected
