"""A small sample course with a project: a tank is filled, perhaps cooled, and costed for two pumps."""

from problems.projects.loading import load_project
from problems.projects.source import ProjectSource

FILES = {
    "course.toml": 'title = "Sample"',
    "tables/pumps.toml": """
        columns = [{ name = "price" }]
        rows = [["small", "small", 10], ["large", "large", 25]]""",
    "problems/fill.toml": """
        title = "Fill"
        statement = "-"
        [given]
        volume = { unit = "m**3", from = 1, to = 50, step = 0.1, label = "Volume" }
        flow = { unit = "L/s", from = 1, to = 9, step = 0.1 }
        t = { unit = "degC", from = 20, to = 90, step = 1 }
        [[step]]
        name = "time"
        unit = "min"
        formula = "volume / flow"
        [[step]]
        name = "is_hot"
        yes_if = "t > 50 [degC]" """,
    "problems/cool.toml": """
        title = "Cool"
        statement = "-"
        draw_from = { project = "sample/tank" }
        [given]
        time = { unit = "h" }
        t = { unit = "degC" }
        pause = { unit = "min", from = 5, to = 30, step = 1 }
        [[step]]
        name = "total"
        unit = "min"
        formula = "time + pause" """,
    "problems/cost.toml": """
        title = "Cost"
        statement = "-"
        draw_from = { project = "sample/tank" }
        [given]
        pump = { table = "pumps" }
        duration = { unit = "min" }
        rate = { from = 1, to = 3, step = 0.1, choice = true }
        [[step]]
        name = "cost"
        formula = "pump.price + rate * duration / 1 [min]" """,
    "problems/compare.toml": """
        title = "Compare"
        statement = "-"
        [given]
        cost_small = { from = 1, to = 9 }
        cost_large = { from = 1, to = 9 }
        [[step]]
        name = "both"
        formula = "cost_small + cost_large" """,
    "variants/tank.csv": "variant,volume,t\n1,6 m**3,80 degC\n2,100 m**3,30 degC\n",
    "projects/tank.toml": """
        title = "Tank"
        variants = "tank"
        keep = ["fill.time < 300 [min]"]
        [given]
        volume = { from = 2, to = 40, step = 0.5 }
        flow = { value = 2 }
        [[stage]]
        problem = "sample/fill"
        [[stage]]
        problem = "cool"
        only_if = "is_hot == 'yes'"
        [[stage]]
        for_each = ["small", "large"]
        problem = "cost"
        suffix = "#"
        subtitle = "#"
        given = { pump = "#", duration = "cool.total if is_hot == 'yes' else time" }
        [[stage]]
        problem = "compare"
        given = { for_each = ["small", "large"], "cost_#" = "cost-#.cost" }""",
}


def tank(old="", new=""):
    """The project, with one change to its files."""
    assert any(old in text for text in FILES.values())
    return load_project(ProjectSource("sample/tank", {name: text.replace(old, new) for name, text in FILES.items()}))
