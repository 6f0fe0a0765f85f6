"""A small sample project with a branch. The manual's variant 1 has a speed of 2 m/s, which is not too fast."""

from app.base.db import db
from app.projects.operations import set_project
from problems.projects.source import ProjectSource

_FLOW = """
title = "Flow"
statement = "A flow of {Q} passes through {A}."
[given]
Q = { unit = "L/s", from = 11, to = 28, step = 0.1 }
A = { unit = "m**2", value = 0.01 }
[[step]]
name = "v"
formula = "Q / A"
unit = "m/s"
[[step]]
name = "G"
formula = "Q * 1000 [kg/m**3]"
unit = "kg/s"
[[step]]
name = "fast"
options = { yes = "Too fast", no = "Slow enough" }
formula = "'yes' if v > 3 [m/s] else 'no'"
"""
_WIDEN = """
title = "Wider pipe"
statement = "The area is doubled where the speed was {v}."
[given]
v = { unit = "m/s", from = 3, to = 6 }
[[step]]
name = "v_new"
formula = "v / 2"
unit = "m/s"
"""
_POWER = """
title = "Power"
statement = "A flow of {G} at {v} loses {dp}."
require = ["v > 0 [m/s]"]
[given]
v = { unit = "m/s", from = 1, to = 3 }
G = { unit = "kg/s", from = 10, to = 30 }
dp = { unit = "kPa", value = 100 }
[[step]]
name = "q"
formula = "v * dp"
unit = "kW/m**2"
"""
_PROJECT = """
title = "Sample project"
variants = "sample"
[given]
Q = { from = 11, to = 28, step = 0.1 }
[[stage]]
problem = "flow"
[[stage]]
problem = "widen"
only_if = "fast == 'yes'"
[[stage]]
problem = "power"
given.v = "v_new if fast == 'yes' else flow.v"
"""

SAMPLE = ProjectSource(
    "sample/pipe",
    {
        "projects/pipe.toml": _PROJECT,
        "problems/flow.toml": _FLOW,
        "problems/widen.toml": _WIDEN,
        "problems/power.toml": _POWER,
        "variants/sample.csv": "variant,Q\n1,20 L/s\n2,25 L/s\n3,15 L/s\n4,12 L/s\n",
    },
)


def make_project(group, uses_manual=True, reveals=False):
    project = set_project(group, SAMPLE, uses_manual, reveals)
    db.session.commit()
    return project
