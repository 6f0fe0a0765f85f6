"""The compiled solver beside sympy's `subs` and `evalf` on the same chain of steps.

python -m tests.benchmarks.solver
"""

import operator
import subprocess
import sys
import timeit

import sympy

from generators.variants import draw_group
from problems import catalogue
from problems.formulas.nodes import Arithmetic, Call, Name
from problems.solver import solve
from problems.values import read_givens

PROBLEM = "air-supply/compression-work"
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "**": operator.pow}
FUNCTIONS = {"ln": sympy.log, "exp": sympy.exp, "sqrt": sympy.sqrt}


def expression(node):
    if isinstance(node, Name):
        return sympy.Symbol(node.name)
    if isinstance(node, Arithmetic):
        return OPERATORS[node.op](expression(node.left), expression(node.right))
    if isinstance(node, Call):
        return FUNCTIONS[node.function](*map(expression, node.arguments))
    return sympy.Float(node.compile()({}))


def solve_by_sympy(chain, givens):
    values = {sympy.Symbol(name): value for name, value in givens.items()}
    for symbol, formula in chain:
        values[symbol] = formula.subs({name: values[name] for name in formula.free_symbols}).evalf()
    return {symbol.name: float(value) for symbol, value in values.items()}


def best_of(action, repeat):
    return min(timeit.repeat(action, number=1, repeat=repeat))


def main():
    problem = catalogue.load(PROBLEM)
    variants = [read_givens(problem, given) for given in draw_group(problem, 100, seed=1).variants]
    chain = [(sympy.Symbol(name), expression(step.formula.node)) for name, step in problem.steps.items()]
    for name, value in solve_by_sympy(chain, variants[0]).items():
        assert abs(value / solve(problem, variants[0])[name] - 1) < 1e-9

    def by_sympy():
        sympy.core.cache.clear_cache()  # or later rounds would only look the first one up
        return [solve_by_sympy(chain, givens) for givens in variants]

    ours = best_of(lambda: [solve(problem, givens) for givens in variants], 50) / len(variants)
    theirs = best_of(by_sympy, 3) / len(variants)
    print(f"{len(chain)} steps: {ours * 1e6:.1f} µs, sympy {theirs * 1e3:.2f} ms, ratio {theirs / ours:.0f}")

    def process(code):
        return best_of(lambda: subprocess.run([sys.executable, "-c", code], check=True, capture_output=True), 5)

    listing = process("from app.cli import main; main(['problems', '--json'])")
    imports = process("import sympy, pint")
    print(f"listing: {listing:.2f} s, importing sympy and pint {imports:.2f} s, ratio {listing / imports:.2f}")


if __name__ == "__main__":
    main()
