"""Reading and checking typed answers, beside plain pint: `python -m tests.benchmarks.reading`.

Times are CPU time, the best of several rounds. Start-up, which is mostly pint's on both sides, is left out.
"""

import contextlib
import io
import json
import random
import re
import tempfile
import time
from pathlib import Path

import pint

from app.cli import main as stepmark
from grader.reading import read_answer
from grader.tolerance import judge
from problems.units import parse_unit

TYPED = Path(__file__).parents[1] / "grader" / "reading" / "typed.jsonl"
ANSWERS = 4000
ROUNDS = 5
FIRST_DIGITS = re.compile(r"(?<![\w^.,])[1-9][0-9]*(?:([.,])[0-9]{1,2})?(?![0-9.,])")
UREG = pint.UnitRegistry()


def varied(cases, rng):
    """The cases with fresh numbers, so that remembering whole answers would not help."""

    def fresh(number):
        return f"{rng.randrange(1, 1000)}{number[1] or '.'}{rng.randrange(10, 100)}"

    return [case | {"typed": FIRST_DIGITS.sub(fresh, case["typed"], count=1)} for case in rng.choices(cases, k=ANSWERS)]


def with_pint(case):
    number, _, unit = case["expect"].partition(" ")
    try:
        return abs(UREG.Quantity(case["typed"]).to(unit).magnitude - float(number)) <= 0.01 * abs(float(number))
    except Exception:  # pint's parser raises many unrelated types
        return None


def with_stepmark(case):
    number, _, text = case["expect"].partition(" ")
    unit = parse_unit(text)
    return judge(read_answer(case["typed"], unit, case["lang"]), unit.to_si(float(number)), unit)


def microseconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return (time.process_time() - start) / ANSWERS * 1e6


def each(check, cases):
    for case in cases:
        check(case)


def through_command(path):
    with contextlib.redirect_stdout(io.StringIO()):
        assert stepmark(["check", str(path)]) == 0


def measure(title, cases, path):
    rng, rounds = random.Random(1), []
    for _ in range(ROUNDS):
        batch = varied(cases, rng)
        path.write_text("".join(json.dumps(case) + "\n" for case in batch), "utf-8")
        works = ((each, with_pint, batch), (each, with_stepmark, batch), (through_command, path))
        rounds.append([microseconds(*work) for work in works])
    plain, ours, command = map(min, zip(*rounds, strict=True))
    print(f"{title} ({len({case['typed'] for case in batch})} distinct of {ANSWERS}), µs an answer:")
    print(f"  pint {plain:.1f}")
    print(f"  read and check {ours:.1f} ({plain / ours:.1f} times faster)")
    print(f"  stepmark check {command:.1f} ({plain / command:.1f} times faster)")


def main():
    # pint would compute the huge powers in full.
    cases = [case for case in map(json.loads, TYPED.read_text("utf-8").splitlines()) if case["kind"] != "huge-exponent"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "answers.jsonl"
        measure("Answers that pint can convert", [case for case in cases if with_pint(case) is not None], path)
        measure("All kinds, on most of which pint gives up early", cases, path)


if __name__ == "__main__":
    main()
