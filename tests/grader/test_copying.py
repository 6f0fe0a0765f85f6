import pytest

from generators.variants import draw_group
from grader.copying import Variants
from grader.simulation import Student, simulate
from problems import catalogue
from tests.benchmarks.copying import trial

WALL = "plant-design/surface-temperature"


@pytest.mark.parametrize("size", [30, 300])
def test_copies_are_flagged_and_honest_papers_are_not(size):
    counts = trial(catalogue.load(WALL), size, papers=15)
    assert counts["copied from a right paper", "named"] >= 14
    assert [counts[f"honest, {slips}", "flagged"] for slips in ("no slip", "1 slip", "3 slips")] == [0, 0, 0]


def test_a_variant_that_two_students_share_is_their_own():
    problem = catalogue.load(WALL)
    [given] = draw_group(problem, 1, 1).variants
    typed = {name: (text, "en") for name, text in simulate(problem, given, Student(), "en", 1).items()}
    assert Variants(problem, [given, given]).source_of(0, typed, strays=problem.results) is None


def test_variants_join_later_and_all_who_share_the_source_are_named_unless_ignored():
    problem = catalogue.load(WALL)
    own, source, other = draw_group(problem, 3, 1).variants
    typed = {name: (text, "en") for name, text in simulate(problem, source, Student(), "en", 1).items()}
    variants = Variants(problem, [own])

    def named(*ignored):
        return [match.variant for match in variants.sources_of(0, typed, problem.results, ignored)]

    assert named() == []
    variants.add([source, other])
    variants.add([source])
    assert (named(), named(1), named(1, 3)) == ([1, 3], [3], [])
