"""The first reading of a paper: the student went on with each value as typed, slips and all."""

from grader.marking.explaining import stopped_loop
from grader.marking.explaining.loops import Loop
from grader.marking.judging.step import judge
from grader.marking.judging.walk import Supposed, Walk
from grader.marking.paper import Paper
from grader.marking.spans import World


def walk_through(paper: Paper, supposed: Supposed) -> Walk:
    givens = {name: paper.reference[name] for name in paper.problem.givens}
    walk = Walk(paper, World(givens), World(givens.copy()), {}, {}, supposed)
    for name, (value, is_wrong, others) in paper.own_givens.items():
        walk.hold(name, (value, others), (givens.get(name), ()), frozenset([name] if is_wrong else []))
    for block in paper.problem.blocks:
        if block.assumed:
            loop = Loop(walk, block)
            best = loop.best_pass()
            walk = stopped_loop.proposal(loop, best) or best
        else:
            judge(walk, block.steps[0])
    return walk
