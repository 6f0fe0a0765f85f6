"""What a name stands for at some point of a project, while its file is being read."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from problems.errors import FormatError
from problems.formulas.scope import Scope, declared
from problems.formulas.sorts import same_dimension
from problems.model import Given, Quantity, Step
from problems.projects.model import PROJECT, Stage, passed_on, qualified
from problems.units import Kind

_OPPOSITES = ({Kind.TEMPERATURE, Kind.DIFFERENCE}, {Kind.GAUGE, Kind.ABSOLUTE}, {Kind.ROTATION, Kind.ANGULAR_SPEED})


class Names:
    """For each name, the stages whose value it may hold: the latest, and those that show through when it is skipped."""

    def __init__(self, scope: Scope, givens: Iterable[Given]) -> None:
        self.scope = scope
        self._needs: dict[str, frozenset[str]] = {PROJECT: frozenset()}
        self._holders: dict[str, dict[str, Quantity]] = {}
        self._certain: set[str] = set()
        self._add(PROJECT, givens, is_certain=True)

    def __contains__(self, name: str) -> bool:
        return name in self._holders

    def is_certain(self, name: str) -> bool:
        return name in self._certain

    def add(self, stage: Stage) -> None:
        if qualified(stage.name, "") in (qualified(name, "") for name in self._needs):
            raise FormatError("this name is taken; set “name” or “suffix”", "имя занято; задайте «name» или «suffix»")
        self._needs[stage.name] = stage.needs | {stage.name}
        self._add(stage.name, map(stage.problem.quantity, passed_on(stage.problem)), stage.only_if is None)

    def needs(self, names: Iterable[str]) -> frozenset[str]:
        """Every stage that has to be solved to know the names."""
        return frozenset().union(*(self._needs[stage] for name in names for stage in self._holders.get(name, ())))

    def check_fit(self, given: Given) -> None:
        """Two problems may use one letter for different things, and then the value must not pass silently."""
        for stage, earlier in self._holders[given.name].items():
            if not _is_alike(earlier, given):
                raise FormatError(
                    f"“{stage}.{given.name}” is another kind of quantity; give a formula, or list the name in “draw”",
                    f"«{stage}.{given.name}» — величина другого рода; задайте формулу или укажите имя в «draw»",
                )

    def qualify(self, written: Any) -> Any:
        """Formulas with each `stage.name` as the plain name that the scope knows."""
        if isinstance(written, list):
            return [self.qualify(item) for item in written]
        if isinstance(written, dict) and "that" in written:
            return written | {"that": self.qualify(written["that"])}
        stages = "|".join(map(re.escape, sorted(self._needs, key=len, reverse=True)))
        return re.sub(rf"(?<![\w.])({stages})\.(\w+)", self._plain, written) if isinstance(written, str) else written

    def _plain(self, match: re.Match[str]) -> str:
        table = self.scope.row_tables.get(match[1]) or self.scope.tables.get(match[1])
        return match[0] if table and match[2] in table.columns else qualified(match[1], match[2])

    def _add(self, stage: str, quantities: Iterable[Quantity], is_certain: bool) -> None:
        names, rows = dict(self.scope.names), dict(self.scope.row_tables)
        for quantity in quantities:
            for name in (quantity.name, qualified(stage, quantity.name)):
                if is_certain and not (isinstance(quantity, Step) and quantity.only_if):
                    self._holders[name] = {}
                    self._certain.add(name)
                holders = self._holders.setdefault(name, {})
                holders[stage] = quantity
                options = _options(holders) if quantity.options else {}
                names[name] = declared(name, quantity.unit, options, quantity.value_kind.shape)
                rows.pop(name, None)
                if quantity.table:
                    rows[name] = quantity.table
        self.scope = replace(self.scope, names=names, row_tables=rows)


def _options(holders: Mapping[str, Quantity]) -> dict[str, Any]:
    return {option: label for quantity in holders.values() for option, label in quantity.options.items()}


def _is_alike(a: Quantity, b: Quantity) -> bool:
    if a.options or b.options:
        return not a.options.keys().isdisjoint(b.options)
    if (a.value_kind.name, a.value_kind.shape) != (b.value_kind.name, b.value_kind.shape):
        return False
    return same_dimension(a.unit.dimension, b.unit.dimension) and {a.unit.kind, b.unit.kind} not in _OPPOSITES
