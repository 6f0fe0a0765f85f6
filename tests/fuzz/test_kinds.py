"""Whatever an author writes with the compound kinds is refused with a cause, or can be dealt, stored and shown."""

import pytest
import tomli_w

from app.material.library.trial import draw_one, try_problem
from problems import limits
from problems.fields import parse_toml
from problems.formulas.calculus import ARGUMENTS
from problems.solver import solve
from problems.source import Source
from problems.values import read_givens, write_values
from problems.values.kinds import OPERATIONS
from tests.support.fuzzing import damaged_document, damaged_text, rounds, survives
from tests.support.kind_files import KIND_FILES

EXAMPLES = list(KIND_FILES.values())
GIVENS = {
    "a": {"from": -2, "to": 3, "step": 1},
    "z": {"type": "complex", "value": "3-4j"},
    "v": {"type": "vector", "size": 2, "from": -2, "to": 2, "step": 1},
    "M": {"type": "matrix", "size": [2, 2], "from": -2, "to": 2, "step": 1},
}
ATOMS = ["a", "a", "z", "v", "M", "x", "x", "j", "0", "2", "1e200", "set(a, 1)", "'H2'"]
SHAPES = [
    *(f"({{}} {sign} {{}})" for sign in "+-*/^±" * 3),
    *(f"{name}({arguments})" for name in OPERATIONS if name.isidentifier() for arguments in ("{}", "{}, {}")),
    *(f"{name}({arguments})" for name in ARGUMENTS for arguments in ("{}", "{}, x", "{}, x, {}")),
    *("[{}, {}]", "({})[1]", "({})[2, 1]", "-{}", "({} if a < {} else {})", "integrate({}, x, 0, {})"),
]
TYPES = [
    {},
    {"type": "phasor"},
    {"type": "vector", "size": 2},
    {"type": "matrix", "size": [2, 2]},
    {"type": "set", "complex": True},
    {"type": "measurement"},
    {"type": "formula", "symbols": ["x"]},
]


@pytest.fixture(autouse=True)
def _little_patience(monkeypatch):
    monkeypatch.setattr(limits, "ALGEBRA_CALLS", 1_000_000)
    monkeypatch.setattr("app.material.library.trial._MOST_DRAWS", 5)


def use(text):
    problem = try_problem(Source.single("sample/problem", text))
    write_values(problem, solve(problem, read_givens(problem, draw_one(problem))), problem.results)


def formula(random, depth):
    shape = random.choice(SHAPES if depth else ATOMS)
    return shape.format(*(formula(random, random.randrange(depth)) for _ in range(shape.count("{}"))))


def with_formula(text, keys):
    steps = [{"name": "y", "formula": text, **keys}]
    return tomli_w.dumps({"title": "T", "statement": "S", "variable": {"x": {}}, "given": GIVENS, "step": steps})


def test_random_formulas_of_every_type():
    texts = [formula(random, 2) for random in rounds(150)]
    assert any([survives(use, with_formula(text, keys)) for text in texts for keys in TYPES])  # noqa: C419


def test_damaged_chemical_equations():
    texts = [damaged_text(random, "K4[Fe(CN)6] + Ce^4+ -> K^+ + Fe(CN)6^3- + Ce^3+") for random in rounds(40)]
    assert not all([survives(use, with_formula(text, {"type": "reaction"})) for text in texts])  # noqa: C419


def test_damaged_examples():
    for random in rounds(60):
        survives(use, tomli_w.dumps(damaged_document(random, parse_toml(random.choice(EXAMPLES).read_bytes()))))
