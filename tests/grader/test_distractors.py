from collections import Counter
from itertools import combinations
from random import Random

import pytest

from grader.distractors import distractors
from grader.marking import mark_problem
from grader.marking.paper import reference
from grader.tolerance import agrees
from problems import catalogue
from problems.errors import InputError
from problems.text import LANGUAGES
from tests.grader.marking.papers import problem_of, variants

WALL = "plant-design/surface-temperature"
ODD = problem_of("""
given.x = { value = 3 }
table.t = { columns = [{ name = "d", unit = "mm" }], rows = [[10], [20], [32], [40], [50]] }
step = [
  { name = "zero", formula = "x - 3", absolute_tolerance = 0.1 },
  { name = "n", formula = "ceil(x / 2)", kind = "count" },
  { name = "d", formula = "next_size(t.d, x * 8 [mm])", unit = "mm", kind = "size" },
  { name = "wall", formula = "d / 20", unit = "mm", kind = "size" },
  { name = "big", yes_if = "x > 2", slip = [{ id = "reversed", yes_if = "x < 2", note = "Reversed." }] },
  { name = "never", formula = "x", only_if = "x > 5" },
]""")


@pytest.mark.parametrize("problem_id", catalogue.problem_ids())
def test_the_right_option_alone_earns_credit(problem_id):
    problem, given, random = catalogue.load(problem_id), variants(problem_id)[0], Random(problem_id)
    names = [name for name in problem.results if reference(problem, given)[name] is not None]
    if not (plain := [name for name in names if not problem.steps[name].value_kind.is_compound]):
        with pytest.raises(InputError, match="not one number"):
            distractors(problem, given, names[0], 4, 1)
        return
    name = random.choice(plain)
    offers, lang, step = distractors(problem, given, name, 4, 1), random.choice(LANGUAGES), problem.steps[name]
    shown = [offers.right, *offers.wrong]
    scores = [mark_problem(problem, given, {name: offer.text[lang]}, lang, asked=[name]).score for offer in shown]
    assert scores == [1] + [0] * len(offers.wrong)
    assert all(offer.feedback.en and offer.feedback.ru for offer in shown)
    if not step.is_exact:
        assert len(shown) == 4
        assert not any(agrees(a.value, b.value, step.unit) for a, b in combinations(shown, 2))


@pytest.mark.parametrize("name", ["q", "t_surf"])
def test_the_right_options_rank_is_evenly_spread_and_wrong_ones_come_of_slips(name):
    problem = catalogue.load(WALL)
    drawn = [distractors(problem, variants(WALL)[seed % 2], name, 4, seed) for seed in range(80)]
    ranks = Counter(sum(offer.value < offers.right.value for offer in offers.wrong) for offers in drawn)
    assert all(10 <= ranks[rank] <= 30 for rank in range(4))
    assert sum(bool(offer.mistake) for offers in drawn for offer in offers.wrong) >= 0.9 * 3 * len(drawn)


def test_counts_sizes_and_options_stay_believable():
    def wrong(name):
        return distractors(ODD, {}, name, 4, 0).wrong

    assert len(wrong("zero")) == len(wrong("wall")) == 3
    assert all(offer.value > 0 and offer.value.is_integer() for offer in wrong("n"))
    assert {offer.text.en for offer in wrong("d")} < {"10 mm", "20 mm", "40 mm", "50 mm"}
    assert [(offer.text.ru, offer.feedback.en) for offer in wrong("big")] == [("нет", "Reversed.")]


@pytest.mark.parametrize("name", ["never", "nothing"])
def test_a_step_that_the_variant_lacks_is_refused(name):
    with pytest.raises(InputError, match=name):
        distractors(ODD, {}, name, 4, 0)


def test_no_pair_mirrors_the_right_option_and_no_efficiency_passes_one():
    problem = problem_of('given.x = { value = 3 }\nstep = [{ name = "eta", label = "Efficiency", formula = "x / 10" }]')
    for seed in range(10):
        values = [offer.value for offer in distractors(problem, {}, "eta", 4, seed).wrong]
        assert all(0 < value <= 1 for value in values)
        assert all(a * b != pytest.approx(0.3**2, rel=0.01) for a, b in combinations(values, 2))
