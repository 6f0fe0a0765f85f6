"""The slips that people make, derived from a step's formula and units. A new rule is one file and one line here."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from grader.mistakes import (
    alternating,
    authors,
    celsius_kelvin,
    degrees_radians,
    dropped_factor,
    dropped_power,
    dropped_term,
    efficiency,
    fahrenheit_rankine,
    gauge_absolute,
    gravity,
    inverted,
    kcal_watt,
    log_base,
    mixed_up,
    percent_fraction,
    pi,
    radius_diameter,
    rounding_direction,
    sign,
    sine_cosine,
    table_row,
    time_unit,
    unit_scale,
    wrong_case,
)
from grader.mistakes.slip import Site, Slip
from grader.trees import meets_compound, settling
from problems.formulas.calculus import InLetters
from problems.model import Problem, Step

__all__ = ["Slip", "has_newer_slips", "misprints_of", "newer_slips_of", "slips_of"]

Rule = Callable[[Site], Iterable[Slip]]

# The likeliest first: where two rules give one number, the earlier is named.
RULES: tuple[Rule, ...] = (
    authors.slips,
    percent_fraction.slips,
    unit_scale.slips,
    time_unit.slips,
    fahrenheit_rankine.slips,
    celsius_kelvin.slips,
    mixed_up.kept_from_last_step,
    gauge_absolute.slips,
    kcal_watt.slips,
    degrees_radians.slips,
    sine_cosine.slips,
    efficiency.slips,
    alternating.line_for_phase,
    alternating.peak_for_rms,
    log_base.slips,
    gravity.slips,
    pi.slips,
    radius_diameter.slips,
    sign.slips,
    inverted.slips,
    wrong_case.slips,
    dropped_term.slips,
    dropped_power.slips,
    dropped_factor.slips,
    unit_scale.of_plain_units,
    table_row.slips,
    mixed_up.slips,
)
# A name can change a mark. So in a file of format 1, these only name what is still unnamed once the paper is marked.
_SINCE_FORMAT_2: tuple[Rule, ...] = (
    fahrenheit_rankine.slips,
    sine_cosine.slips,
    efficiency.slips,
    alternating.line_for_phase,
    alternating.peak_for_rms,
)
# A count or a size has so few values that most rules would hit one by chance.
_RULES_OF_SIZES: tuple[Rule, ...] = (authors.slips, rounding_direction.slips, unit_scale.of_result)
_MOST_OF_A_RULE = 60


@lru_cache(maxsize=2048)
def slips_of(problem: Problem, step: Step) -> tuple[Slip, ...]:
    # The slips in a formula's shape are looked for in its value: see `in_formula`.
    has_no_number = step.options or isinstance(step.formula.node, InLetters)
    rules = (authors.slips,) if has_no_number else _RULES_OF_SIZES if step.is_exact else RULES
    return _made(Site(problem, step), [rule for rule in rules if problem.format > 1 or rule not in _SINCE_FORMAT_2])


@lru_cache(maxsize=2048)
def newer_slips_of(problem: Problem, step: Step) -> tuple[Slip, ...]:
    """Those that `slips_of` leaves out for a file of format 1."""
    return () if step.is_exact else _made(Site(problem, step), _SINCE_FORMAT_2)


@lru_cache(maxsize=256)
def has_newer_slips(problem: Problem) -> bool:
    return problem.format == 1 and any(newer_slips_of(problem, step) for step in problem.steps.values())


@lru_cache(maxsize=8192)
def misprints_of(problem: Problem, step: Step) -> tuple[Slip, ...]:
    """The ways that the printed manual leads a student."""
    return _made(Site(problem, step), [authors.misprints])


def _made(site: Site, rules: Iterable[Rule]) -> tuple[Slip, ...]:
    slips = tuple(slip for rule in rules for slip in islice(rule(site), _MOST_OF_A_RULE))
    if not meets_compound(site.step):
        return slips
    return tuple(replace(slip, compute=settling(site.step, slip.compute)) for slip in slips)
