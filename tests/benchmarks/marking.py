"""Marking beside plain pint, and how well slips are named: `python -m tests.benchmarks.marking`.

Times are CPU time, the best of several rounds, with the problem already loaded and its slips derived.
"""

import time
from dataclasses import replace
from random import Random

import pint

from grader.marking import mark_problem
from grader.marking.paper import _reference
from grader.simulation import simulate
from problems import catalogue
from tests.grader.marking.papers import filled_with, injected_slips, random_errors, variants
from tests.support.fairness import random_student, slip_at

PROBLEM = "plant-design/steam-pipe-insulation"
PAPERS = 160
ROUNDS = 5
UREG = pint.UnitRegistry()


def papers(problem, slips, random):
    """Each on its own variant, with a slip at each step in turn."""
    for number, given in enumerate(variants(PROBLEM, PAPERS)):
        step = problem.steps[problem.results[number % len(problem.results)]]
        student = replace(random_student(random), slips={step.name: slip_at(step, random)} if slips else {})
        yield given, simulate(problem, given, student, "en", number)


def with_pint(answers):
    return [abs(UREG.Quantity(text).to(unit).magnitude - 1.0) <= 0.01 for text, unit in answers]


def milliseconds(work, items):
    times = []
    for _ in range(ROUNDS):
        _reference.cache_clear()
        start = time.process_time()
        for item in items:
            work(item)
        times.append((time.process_time() - start) / len(items) * 1e3)
    return min(times)


def speed():
    problem, random = catalogue.load(PROBLEM), Random(1)
    # pint's parser refuses degC after a number, so temperatures are given to it in kelvins.
    units = [problem.steps[name].unit.text for name in problem.results]
    plain = [
        [(f"{random.uniform(1, 999):.4g} {unit.replace('degC', 'K')}", unit) for unit in units] for _ in range(PAPERS)
    ]
    baseline = milliseconds(with_pint, plain)
    print(f"pint, {len(units)} answers: {baseline:.2f} ms")
    for title, slips in (("no slip", False), ("one slip", True)):
        ours = milliseconds(lambda paper: mark_problem(problem, *paper, "en"), list(papers(problem, slips, random)))
        print(f"a whole paper, {title}: {ours:.2f} ms, {ours / baseline:.2f} of pint's time")


def rates():
    random, injected, errors, fillers = Random(1), [], [], {0: [], 1: []}
    for problem_id in catalogue.problem_ids():
        problem = catalogue.load(problem_id)
        for given in variants(problem_id):
            injected += injected_slips(problem, given, random)
            errors += random_errors(problem, given, random)
            for number, scores in fillers.items():
                scores.append(
                    mark_problem(problem, given, filled_with(problem, lambda n=number: n, random), "en").score
                )
    print(f"injected slips named rightly: {sum(a == b for a, b in injected) / len(injected):.1%} of {len(injected)}")
    print(f"random errors given a name: {sum(map(bool, errors)) / len(errors):.1%} of {len(errors)}")
    for number, scores in fillers.items():
        print(f"mean score of a paper of {number}s: {sum(scores) / len(scores):.1%}")


if __name__ == "__main__":
    speed()
    rates()
