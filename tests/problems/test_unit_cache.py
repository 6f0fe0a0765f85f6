import subprocess
import sys
from random import Random

import pytest

from problems.unit_cache import cached_definition, definitions
from problems.units import ask_pint, implied_kind


def assert_as_pint(text):
    ours, pints = cached_definition(text), ask_pint(text)
    assert (ours.factor, ours.offset) == pytest.approx((pints.factor, pints.offset), rel=1e-12, abs=0), text
    assert (ours.dimension, implied_kind(text, ours)) == (pints.dimension, implied_kind(text, pints)), text


def test_every_cached_name_is_as_pint_has_it():
    for name, unit in definitions().items():
        assert_as_pint(name)
        assert unit.full_name == ask_pint(name).full_name


def test_products_of_cached_names_are_as_pint_has_them():
    random = Random(1)
    names = [unit.full_name for name, unit in definitions().items() if name == unit.full_name and not unit.offset]
    for _ in range(100):
        for form in ("{}*{}", "1/{}", "{}**3/{}", "{}/({}**2*{})"):
            assert_as_pint(form.format(*random.sample(names, 3)))


@pytest.mark.parametrize("text", ["m/s/s", "m/s*kg", "degC/m", "rad/radian", "K**0.75", "furlong", "m*furlong", "m/"])
def test_anything_else_is_left_to_pint(text):
    assert cached_definition(text) is None


def test_checking_an_ordinary_answer_does_not_start_pint():
    code = "import sys, app.cli; app.cli.main(['check', '-']); print('pint' in sys.modules)"
    line = '{"typed": "40 kcal/(m h C)", "expect": "46.52 W/(m*K)"}'
    output = subprocess.run([sys.executable, "-c", code], input=line, capture_output=True, text=True, check=True).stdout
    assert '"correct"' in output
    assert output.endswith("False\n")
