"""Reading and judging typed formulas, beside sympy's `simplify`: `python -m tests.benchmarks.formulas`.

Times are CPU time, the best of several rounds. sympy is given both formulas as ready expressions, and its cache is
cleared before each pair, as it would be of no help with a new answer.
"""

import json
import statistics
import time
from pathlib import Path

import sympy
from sympy.core.cache import clear_cache

from app.cli import check_keys
from app.cli.check import check_line
from grader.answers.formula import FormulaKey, Symbols, judge_formula, read_formula
from problems.formulas.nodes import FOUR_OPERATIONS, Arithmetic, Call, Constant, Name, Negate, Number

KINDS = Path(__file__).parents[1] / "grader" / "answers" / "kinds.jsonl"
ROUNDS = 5
SYMPY_FUNCTIONS = {"lg": lambda x: sympy.log(x, 10), "abs": sympy.Abs}


def filled(piece, end, start="", length=200):
    return start + piece * ((length - len(start + end)) // len(piece)) + end


# Each is as long or as deep as the limits allow. Those that equal the key cost most, since no point ends the search.
HARD_FORMULAS = [
    *(filled(piece, "x") for piece in ("x", "y-y+", "x/x*", "1e99-1e99+", "x^99-x^99+", "|y|-|y|+", "(", "x^", "sin")),
    *(f"{f}-{f}+" * 12 + "x" for f in ("sin x", "asin x", "ln(y)", "y^x", "√y", "atan y", "tan y", "erf y")),
    "acosh x-acosh x+" * 6 + "x",
    *(f"{f}-{f}+" * 4 + "x+1e-99-1e-99" for f in ("asin(asin(ln y))", "y^y^y^y", "tan(tan(√y))")),
    "+".join(["(sin(y)^2+cos(y)^2-1)"] * 8) + "+x",
    "√x^2+" + "√y√y-y+" * 11 + "0",
    "x+0*" + "y^999999999" * 17,
    "x" * 80,
    "|x^2+y+9|-|x^2+y+9|+" * 6 + "x",
    "|" + "x^2+y^2+" * 8 + "1|*0+x",
    "x" + "+y-y" * 39,
    "x" + "*y/y" * 38 + "+1e-300",
    "arsh " * 11 + "x",
    "arsh arsh arsh arsh arsh sh sh sh sh sh x",
    "9^9^9^9^9^9",
    "e^e^e^e^e^e^x",
    "sin(10^(10^9))",
    "atan(asin(e^(10^9)))",
]
HARD_LINES = [
    *(
        {"kind": "formula", "typed": typed, "expect": "x", "symbols": {"x": "", "y": ""}, "up_to": up_to}
        for typed in HARD_FORMULAS
        for up_to in (None, "constant", "factor")
    ),
    *(
        {"kind": kind, "typed": filled(piece, "1"), "expect": expect}
        for kind, expect in (
            ("complex", "1+1j m"),
            ("set", ["1 m"]),
            ("vector", ["1 m"] * 3),
            ("measurement", "1 ± 1 m"),
        )
        for piece in ("1+j+", "1 m + j", "1,", "(", "1±1 km;", "1=", "j", " ", "1 m+ ", "exp", "(1)")
    ),
    *(
        {"kind": kind, "typed": filled(piece, "1", length=1000), "expect": expect}
        for kind, expect in (("set", ["1 m"]), ("vector", ["1 m"] * 3), ("matrix", [["1 m"] * 6] * 6))
        for piece in (
            *("1+j+", "1 m + j", "1,", "1 ", "(", "1=", "x=", "j", "i", "1", " ", "\n", "(1)", "[1]", "\\frac{", "²"),
            *("1+j+" * 6 + "1 km;", "1+j+" * 18 + "1;", "1 m+" * 6 + "1 m;", "1 m+" * 48 + "1 m;"),
            "1±j+" + "j+" * 25 + "1;",
        )
    ),
]


def in_sympy(node, symbols):
    match node:
        case Name(name=name):
            return sympy.Symbol(name, **{"positive" if symbols.by_name[name].is_positive else "real": True})
        case Constant(name=name):
            return {"pi": sympy.pi, "e": sympy.E}[name]
        case Number(number=number):
            return sympy.Rational(repr(number))
        case Negate(operand=operand):
            return -in_sympy(operand, symbols)
        case Arithmetic(op=op, left=left, right=right):
            return FOUR_OPERATIONS.get(op, pow)(in_sympy(left, symbols), in_sympy(right, symbols))
        case Call(function=function, arguments=[argument]):
            return (SYMPY_FUNCTIONS.get(function) or getattr(sympy, function))(in_sympy(argument, symbols))


def milliseconds(work, *arguments, before=lambda: None):
    times = []
    for _ in range(ROUNDS):
        before()
        start = time.process_time()
        work(*arguments)
        times.append((time.process_time() - start) * 1000)
    return times


def with_ready_key(line, key):
    return judge_formula(read_formula(line["typed"], key.symbols, line["lang"]), key)


def with_new_key(line, key):
    return with_ready_key(line, FormulaKey(key.node, Symbols(key.symbols.own()), key.up_to))


def main():
    rows = []
    for line in map(json.loads, KINDS.read_text("utf-8").splitlines()):
        if line["kind"] == "formula" and line["verdict"] != "unreadable":
            key = check_keys.formula(line)
            typed = read_formula(line["typed"], key.symbols, line["lang"]).node
            a, b = (in_sympy(node, key.symbols) for node in (typed, key.node))
            theirs = min(milliseconds(lambda a, b: sympy.simplify(a - b), a, b, before=clear_cache))
            ours = (min(milliseconds(work, line, key)) for work in (with_ready_key, with_new_key))
            rows.append((theirs, *ours, a - b == 0))
    for title, chosen in (
        ("All pairs", rows),
        ("Pairs that do not cancel on sight", [row for row in rows if not row[3]]),
    ):
        print(f"{title} ({len(chosen)}), ms a pair:")
        for average in (statistics.mean, statistics.median):
            theirs, ready, new = (average(row[column] for row in chosen) for column in range(3))
            print(
                f"  {average.__name__}: simplify {theirs:.2f}; read and judge {ready:.3f} ({theirs / ready:.0f} times "
                f"faster); with the key prepared anew {new:.3f} ({theirs / new:.0f} times)"
            )
    timed = sorted(((milliseconds(check_line, line), n) for n, line in enumerate(HARD_LINES)), key=lambda t: -t[0][0])
    print(f"The slowest of {len(timed)} hard inputs, ms at first and at best:")
    for times, n in timed[:5]:
        line = HARD_LINES[n]
        print(f"  {times[0]:.1f}, {min(times):.1f}: {line['kind']} {line.get('up_to') or ''} {line['typed'][:40]}")


if __name__ == "__main__":
    main()
