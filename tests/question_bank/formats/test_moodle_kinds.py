import re

import pytest

from generators.variants import draw_group
from problems.errors import InputError
from problems.loading import load_problem
from problems.source import Source
from question_bank.formats.moodle.variants import export_problem
from tests.support.authoring import KINDS

KNOWN = """
format = 2
title = "Sample"
statement = "Take {a}."
given.a = { value = 3 }
step = [
  { name = "z", type = "complex", formula = "a + 4 * j", weight = 2 },
  { name = "v", type = "vector", size = 3, formula = "[a, 0, -10]" },
  { name = "m", type = "measurement", formula = "a ± 0.034" },
]
"""


def exported(text, asked=None):
    problem = load_problem(Source.single("sample", text))
    return export_problem(problem, draw_group(problem, 1, 1).variants, "en", asked)


def test_each_number_has_a_field_and_the_steps_keep_their_weights():
    fields = re.findall(r"\{(\d+):NUMERICAL:=([^}]*)\}", exported(KNOWN).data.decode())
    assert fields == [
        *(("6", "3:0.05"), ("6", "4:0.05")),
        *(("2", "3:0.03"), ("2", "0:0.01"), ("2", "-10:0.1")),
        *(("3", "3:0.005"), ("3", "0.034:0.005")),
    ]


@pytest.mark.parametrize(
    ("name", "lost"),
    [
        ("examples/matrix-eigenvalues", "“Characteristic polynomial” is left out"),
        ("reaction", "“eq” is left out"),
        ("vibration", "a field for each"),
        ("phasors", "formula is not asked for"),
        ("network", "given by the sign"),
    ],
)
def test_what_is_lost_is_said(name, lost):
    assert any(lost in loss.what.en for loss in exported(KINDS[name]).losses)


def test_a_problem_of_formulas_alone_is_refused():
    with pytest.raises(InputError, match="No step"):
        exported(KINDS["motion"], ["v_y"])
