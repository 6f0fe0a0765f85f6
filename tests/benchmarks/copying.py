"""`python -m tests.benchmarks.copying`: how often copied and honest papers are flagged, in groups of 30 and 300."""

import argparse
import time
from collections import Counter
from random import Random

from generators.variants import draw_group
from grader.copying import Variants, is_stray
from grader.marking import mark_problem
from grader.simulation import Student, scaled, simulate
from problems import catalogue

# Factors that usual slips give; a slip of no name is drawn at random.
USUAL = (2, 0.5, 10, 0.1, 1000, 0.001, 1.163, 3.14, 9.81, 3600)
KINDS = {
    "honest, no slip": (False, 0),
    "honest, 1 slip": (False, 1),
    "honest, 3 slips": (False, 3),
    "copied from a right paper": (True, 0),
    "copied from a paper with 1 slip": (True, 1),
}


def student(problem, slips, random):
    steps = [problem.steps[name] for name in problem.results if not problem.steps[name].is_exact]
    factors = (random.choice(USUAL) if random.random() < 0.5 else random.uniform(0.6, 1.6) for _ in steps)
    slipped = random.sample(steps, min(slips, len(steps)))
    return Student(
        digits=random.choice((3, 4)),
        carries=random.choice(("typed", "full", "mixed")),
        usual_constants=random.random() < 0.5,
        slips={step.name: scaled(step, factor) for step, factor in zip(slipped, factors, strict=False)},
    )


def trial(problem, size, papers, seed=1):
    """For each kind of paper: how many were written and flagged, and how many flags named the right variant."""
    random, counts = Random(f"{problem.id}/{size}/{seed}"), Counter()
    givens = draw_group(problem, size, seed).variants
    started = time.perf_counter()
    variants = Variants(problem, givens)
    counts["seconds"] += time.perf_counter() - started
    for kind, (is_copied, slips) in KINDS.items():
        for _ in range(papers):
            own, other = random.sample(range(size), 2)
            worked_on = givens[other if is_copied else own]
            typed = simulate(problem, worked_on, student(problem, slips, random), "en", random.random())
            started = time.perf_counter()
            marks = mark_problem(problem, givens[own], typed, "en").steps
            marked = time.perf_counter()
            strays = [name for name, mark in marks.items() if is_stray(mark.verdict, mark.credit)]
            match = variants.source_of(own, {name: (text, "en") for name, text in typed.items()}, strays)
            counts["seconds"] += time.perf_counter() - marked
            counts["marking seconds"] += marked - started
            counts[kind, "papers"] += 1
            counts[kind, "flagged"] += match is not None
            counts[kind, "named"] += match is not None and givens[match.variant] == worked_on
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--papers", type=int, default=10, help="of each kind, for each problem and size")
    parser.add_argument("--course", default="", help="only problems whose id begins so")
    args = parser.parse_args()
    problems = [catalogue.load(entry.id) for entry in catalogue.entries() if entry.id.startswith(args.course)]
    for size in (30, 300):
        counts = sum((trial(problem, size, args.papers) for problem in problems), Counter())
        print(f"Groups of {size}, {len(problems)} problems")
        for kind, (is_copied, _) in KINDS.items():
            papers, flagged = counts[kind, "papers"], counts[kind, "flagged"]
            named = f"; the right variant named in {counts[kind, 'named']}" if is_copied else ""
            print(f"  {kind}: {flagged} of {papers} flagged ({flagged / papers:.1%}){named}")
        print(f"  time to compare, as a share of the time to mark: {counts['seconds'] / counts['marking seconds']:.2f}")


if __name__ == "__main__":
    main()
