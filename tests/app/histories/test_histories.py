"""Random histories of one assignment. `STEPMARK_HISTORIES=SEED:COUNT` runs COUNT of them under each set of rules."""

import os
from collections import Counter
from functools import partial

from hypothesis import HealthCheck, Phase, settings
from hypothesis.stateful import run_state_machine_as_test

from app.base import clock
from tests.app.histories.machine import OPERATIONS, RULES, SITUATIONS, Histories
from tests.app.histories.school import StillTime

# They are read now, because the fixtures hide such variables from the application.
SEED, _, COUNT = os.environ.get("STEPMARK_HISTORIES", "0").partition(":")
# A failure prints its whole history. Shrinking it would take hours.
SETTINGS = settings(
    max_examples=int(COUNT or 1),
    stateful_step_count=60 if COUNT else 30,
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.generate],
    report_multiple_bugs=False,
    suppress_health_check=list(HealthCheck),
)


def test_every_output_agrees_with_the_model_after_every_operation(app, monkeypatch):
    monkeypatch.setattr(clock, "datetime", StillTime)
    app.config["WTF_CSRF_ENABLED"] = False
    reached = Counter()
    for place, rules in enumerate(2 * RULES):
        missed = {*OPERATIONS, *SITUATIONS} - reached.keys()
        if place >= len(RULES) and not missed:
            break
        # The short run seeks out what it has not done yet, and looks at the pages less often than at the data.
        thrift = {} if COUNT else {"wanted": missed, "pages_every": 8}
        machine = partial(Histories, app, rules, f"{SEED}/{place}", reached, **thrift)
        run_state_machine_as_test(machine, settings=SETTINGS)
    print(f"{sum(reached[name] for name in OPERATIONS)} operations", dict(sorted(reached.items())))
    assert reached.keys() >= {*OPERATIONS, *SITUATIONS}, "raise the weight of what was never reached"
